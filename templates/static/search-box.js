// Concept completion for the search box, after the ARIA combobox pattern.
const PAUSE_MS = 80;
const box = document.getElementById("words");
const list = document.getElementById("suggestions");
let active = -1, timer, pending;

box.autocomplete = "off";
box.setAttribute("role", "combobox");
box.setAttribute("aria-autocomplete", "list");
box.setAttribute("aria-controls", list.id);
show([]);

function show(suggestions) {
  list.replaceChildren(...suggestions.map(option));
  list.hidden = !suggestions.length;
  box.setAttribute("aria-expanded", !list.hidden);
  activate(-1);
}

function option({ text, label, matched, kind, documents }, place) {
  const item = document.createElement("li"), note = document.createElement("small");
  const count = `${documents.toLocaleString("en")} document${documents === 1 ? "" : "s"}`;
  note.textContent = [matched !== label && label, kind, documents && count].filter(Boolean).join(" · ");
  item.id = `suggestion-${place}`;
  item.dataset.text = text;
  item.setAttribute("role", "option");
  item.append(text, " ", note);
  return item;
}

function activate(place) {
  active = place;
  [...list.children].forEach((item, other) => item.setAttribute("aria-selected", other === place));
  if (place < 0) box.removeAttribute("aria-activedescendant");
  else box.setAttribute("aria-activedescendant", list.children[place].id);
}

function cancel() {
  clearTimeout(timer);
  pending?.abort();
}

function close() {
  cancel();
  show([]);
}

async function complete() {
  pending = new AbortController();
  const address = `${box.dataset.suggest}?${new URLSearchParams({ q: box.value, limit: 7 })}`;
  try {
    const response = await fetch(address, { signal: pending.signal });
    show(response.ok ? (await response.json()).suggestions : []);
  } catch (error) {
    if (error.name !== "AbortError") show([]); // searching works without suggestions
  }
}

function choose(item) {
  box.value = item.dataset.text;
  close();
  box.form.requestSubmit();
}

box.addEventListener("input", () => {
  cancel();
  activate(-1);
  if (box.value.trim().length < 2) show([]);
  else timer = setTimeout(complete, PAUSE_MS);
});

box.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key], places = list.children.length + 1;
  if (event.isComposing) return;
  if (step && list.hidden) complete();
  else if (step) activate(((active + 1 + step + places) % places) - 1);
  else if (event.key === "Enter" && active >= 0) choose(list.children[active]);
  else if (event.key === "Escape" && !list.hidden) close();
  else return;
  event.preventDefault();
});

box.addEventListener("blur", close);
list.addEventListener("mousedown", (event) => event.preventDefault()); // the box keeps the focus
list.addEventListener("click", (event) => {
  const item = event.target.closest("li");
  if (item) choose(item);
});
