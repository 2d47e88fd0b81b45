// Feedback and the slider reorder the results in place. Without this, the same forms load the page again.
const TOAST_MS = 4000, SLIDE_MS = 450;
let latest = 0, toastTimer;

const hits = () => [...document.querySelectorAll(".hit[data-id]")];

function tell(message) {
  const toast = document.getElementById("toast");
  toast.textContent = message;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => toast.replaceChildren(), TOAST_MS);
}

function slide(tops) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  for (const hit of hits()) {
    const top = tops.get(hit.dataset.id), distance = top - hit.getBoundingClientRect().top;
    const frames = top === undefined ? { opacity: [0, 1] } : { translate: [`0 ${distance}px`, "0 0"] };
    if (distance !== 0) hit.animate(frames, { duration: SLIDE_MS, easing: "ease-in-out" });
  }
}

function replaceResults(page, control) {
  const tops = new Map(hits().map((hit) => [hit.dataset.id, hit.getBoundingClientRect().top]));
  const id = control.closest(".hit")?.dataset.id, scrolled = scrollY;
  for (const { id, open } of document.querySelectorAll("details[id]")) page.getElementById(id)?.toggleAttribute("open", open);
  page.getElementById("adjust")?.toggleAttribute("checked", document.getElementById("adjust").checked);
  for (const part of ["found", "kept"]) document.getElementById(part).replaceWith(page.getElementById(part));
  scrollTo(scrollX, scrolled);
  const scope = hits().find((hit) => hit.dataset.id === id) ?? document.querySelector(".personalization");
  (scope?.querySelector(`[data-part="${control.dataset.part}"]`) ?? scope?.querySelector("a"))?.focus({ preventScroll: true });
  slide(tops);
}

async function refresh(control, address, options) {
  const turn = ++latest;
  try {
    const response = await fetch(address, { headers: { Accept: "text/html" }, ...options });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (turn !== latest) return;
    tell(page.querySelector(".problem p, .flash")?.textContent ?? "");
    if (!page.getElementById("found")) return;
    replaceResults(page, control);
    history.replaceState(null, "", response.url);
  } catch {
    tell("The server could not be reached. Try again.");
  }
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.closest(".feedback")) return;
  event.preventDefault();
  refresh(event.submitter, form.action, { method: "POST", body: new URLSearchParams(new FormData(form, event.submitter)) });
});

document.addEventListener("input", ({ target }) => {
  if (target.matches(".level input")) target.form.querySelector("output").value = `${Math.round(target.value * 100)}%`;
});

document.addEventListener("change", ({ target }) => {
  if (target.matches(".level input")) refresh(target, `${target.form.action}?${new URLSearchParams(new FormData(target.form))}`);
});

const openMenus = () => document.querySelectorAll(".menu[open], .bookmark[open]");

document.addEventListener("click", (event) => {
  for (const menu of openMenus()) if (!menu.contains(event.target)) menu.open = false;
  const link = event.target.closest(".switch a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  refresh(link, link.href);
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  for (const menu of openMenus()) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});
