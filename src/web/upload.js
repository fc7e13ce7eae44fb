// Sends the form without leaving the page, so that the chosen files are still there for the next step.
const form = document.getElementById("upload");

function say(text) {
  document.getElementById("problem-").textContent = text;
}

async function send(address, body) {
  const response = await fetch(address, { method: "POST", body });
  const name = response.headers.get("Content-Disposition")?.match(/filename="(.+)"/)?.[1];
  if (name) {
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
    // The warnings and the ledger beside a download must be those of the same files and options.
    body.delete("download");
    return send(address, body);
  }
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const focused = document.activeElement.closest("#answer") && document.activeElement.id;
  for (const part of page.querySelectorAll("[data-swap]")) {
    document.getElementById(part.id)?.replaceChildren(...part.childNodes);
  }
  const problem = form.querySelector(".problem:not(:empty)");
  // A problem must not hide in a closed section.
  problem?.closest("details")?.setAttribute("open", "");
  const next = problem?.parentElement.querySelector("input, select, textarea") ?? document.getElementById(focused || "answer");
  next?.focus({ preventScroll: Boolean(focused) });
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const body = new FormData(form, event.submitter);
  form.querySelectorAll(".problem").forEach((problem) => problem.replaceChildren());
  if ([...body.values()].reduce((sum, value) => sum + (value.size ?? 0), 0) > form.dataset.limit) {
    return say("The files are larger than the limit. Split them, or compress them with gzip.");
  }
  form.setAttribute("aria-busy", "true");
  try {
    await send(event.submitter?.getAttribute("formaction") ?? form.getAttribute("action"), body);
  } catch {
    document.getElementById("answer").replaceChildren();
    say("The files could not be sent. Is the server still running, and are they unchanged since you chose them?");
  }
  form.removeAttribute("aria-busy");
});

// An answer must not outlast the files that it is about.
form.addEventListener("change", ({ target }) => {
  if (target.type === "file") document.getElementById("answer").replaceChildren();
});

// Enter in a filter means "filter", and not the form's first button.
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches(".filter input")) {
    event.preventDefault();
    document.getElementById("filter").click();
  }
});

// A button in an answer leads to a field, and may fill it.
form.addEventListener("click", ({ target }) => {
  const field = target.dataset.field && document.getElementById(target.dataset.field);
  if (!field) return;
  field.value = target.dataset.text ?? field.value;
  field.closest("details").open = true;
  field.focus();
});
