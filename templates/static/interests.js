// Completes the name of an interest. Each suggestion is a button that pins it.
(() => {
  const form = document.getElementById("find");
  const input = document.getElementById("name");
  const list = document.querySelector("#completions ul");
  const status = document.querySelector("#completions [role=status]");
  let timer;

  function itemOf({ iri, label, kind, documents }) {
    const item = document.createElement("li");
    const button = Object.assign(document.createElement("button"), { name: "concept", value: iri, textContent: label });
    const detail = [kind, `${documents.toLocaleString("en")} document${documents === 1 ? "" : "s"}`].filter(Boolean);
    button.append(Object.assign(document.createElement("small"), { textContent: detail.join(" · ") }));
    item.append(button);
    return item;
  }

  function show(suggestions) {
    list.replaceChildren(...suggestions.map(itemOf));
    list.hidden = !suggestions.length;
    status.textContent = suggestions.length ? `${suggestions.length} suggested. The down arrow goes to them.` : "";
  }

  async function complete() {
    const q = input.value;
    if (!q.trim()) return show([]);
    // Where this fails, "Find" still works.
    const reply = await fetch(`${form.dataset.suggest}?${new URLSearchParams({ q, limit: 6 })}`).catch(() => null);
    const suggestions = reply?.ok ? (await reply.json()).suggestions : [];
    if (q === input.value) show(suggestions);
  }

  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(complete, 120);
  });

  form.parentElement.addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      show([]);
      input.focus();
    }
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || list.hidden) return;
    event.preventDefault();
    const stops = [input, ...list.querySelectorAll("button")];
    stops.at((stops.indexOf(event.target) + step) % stops.length).focus();
  });
})();
