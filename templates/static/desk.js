// Says that slow forms are at work, and shows the progress of a document upload.
(() => {
  const byId = (id) => document.getElementById(id);

  document.addEventListener("submit", (event) => {
    byId("waiting").textContent = event.target.dataset.waiting ?? "";
  });
  addEventListener("pageshow", () => (byId("waiting").textContent = ""));

  for (const address of document.querySelectorAll(".address")) address.addEventListener("focus", () => address.select());

  for (const form of document.querySelectorAll("[data-max-mb]")) {
    form.addEventListener("change", ({ target }) => {
      if (!target.files) return;
      const megabytes = [...target.files].reduce((sum, file) => sum + file.size, 0) / 2 ** 20;
      const advice = `This server takes ${form.dataset.maxMb} MB at once. Compress or split the file, or use the command line.`;
      target.setCustomValidity(megabytes > form.dataset.maxMb ? advice : "");
      target.reportValidity();
    });
  }

  function showProgress({ stage, done, total }) {
    byId("progress").hidden = false;
    byId("progress").firstElementChild.textContent = total ? `${stage}: ${Math.floor((100 * done) / total)}%` : `${stage}…`;
    if (total) byId("bar").value = done / total;
    else byId("bar").removeAttribute("value");
  }

  function lastLine(text) {
    try {
      return JSON.parse(text.split("\n").at(-2));
    } catch {
      return {}; // no whole line yet, or a proxy's error page
    }
  }

  byId("documents")?.addEventListener("submit", (event) => {
    event.preventDefault();
    const form = event.target;
    const button = form.querySelector("button");
    const request = new XMLHttpRequest(); // fetch cannot tell how much was sent
    request.open("POST", form.action);
    request.setRequestHeader("Accept", "application/x-ndjson");
    request.setRequestHeader("X-CSRF-Token", form.elements.csrf_token.value);
    request.upload.onprogress = ({ loaded, total }) => showProgress({ stage: "Uploading", done: loaded, total });
    request.onprogress = () => {
      const step = lastLine(request.responseText);
      if (step.stage) showProgress(step);
    };
    request.onloadend = () => {
      const { message, status, count } = lastLine(request.responseText);
      const lost = "The connection was lost. The import may still finish: reload this page to see the count.";
      byId("progress").hidden = true;
      button.disabled = false;
      Object.assign(byId("outcome"), { hidden: false, textContent: message ?? lost });
      byId("outcome").classList.toggle("problem", status !== 200);
      if (status === 200) {
        byId("count").textContent = count;
        form.reset();
      }
    };
    request.send(new FormData(form));
    button.disabled = byId("outcome").hidden = true;
    showProgress({ stage: "Uploading" });
  });
})();
