// Opens the class tree in place, and offers concepts for a correction. The links and forms work without this.
(() => {
  function enhance(root) {
    for (const opener of root.querySelectorAll("a.opener")) {
      opener.setAttribute("role", "button");
      opener.setAttribute("aria-expanded", "false");
    }
    return root;
  }

  async function rowsAt(link) {
    const address = new URL(link.href);
    address.searchParams.set("part", "true");
    link.setAttribute("aria-busy", "true");
    try {
      const response = await fetch(address);
      if (!response.ok) throw new Error(response.statusText);
      const template = document.createElement("template");
      template.innerHTML = await response.text();
      return enhance(template.content);
    } finally {
      link.removeAttribute("aria-busy");
    }
  }

  async function toggle(opener) {
    const item = opener.closest("li");
    let list = item.querySelector(".tree");
    if (list) list.hidden = !list.hidden;
    else {
      list = Object.assign(document.createElement("ul"), { className: "tree" });
      list.append(await rowsAt(opener));
      item.append(list);
    }
    opener.setAttribute("aria-expanded", String(!list.hidden));
  }

  async function showMore(link) {
    const rows = await rowsAt(link);
    const first = rows.querySelector("a");
    link.closest("li").replaceWith(rows);
    first?.focus();
  }

  enhance(document);
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a.opener, .tree .more a");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (!link.hasAttribute("aria-busy")) (link.matches(".opener") ? toggle : showMore)(link).catch(() => location.assign(link.href));
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === " " && event.target.matches("a.opener")) {
      event.preventDefault();
      event.target.click();
    }
  });

  const openers = document.querySelectorAll("a.opener");
  if (openers.length === 1 && !location.search) openers[0].click(); // a lone root is no choice

  const drawing = document.querySelector(".drawing");
  if (drawing) drawing.scrollLeft = (drawing.scrollWidth - drawing.clientWidth) / 2;

  const meaning = document.querySelector("[data-suggest]");
  meaning?.addEventListener("input", async () => {
    const typed = meaning.value;
    const response = await fetch(`${meaning.dataset.suggest}?${new URLSearchParams({ q: typed })}`).catch(() => null);
    const { suggestions = [] } = response?.ok ? await response.json() : {};
    if (typed !== meaning.value) return;
    meaning.list.replaceChildren(...suggestions.map(({ iri, matched, kind }) => new Option(kind ? `${matched} (${kind})` : matched, iri)));
  });
})();
