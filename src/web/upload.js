// Sends the form without leaving the page, so that the chosen files are still there for a download or a second try.
const form = document.getElementById("upload");

function say(id, text) {
  document.getElementById(id).textContent = text;
}

async function show(response) {
  const name = response.headers.get("Content-Disposition")?.match(/filename="(.+)"/)?.[1];
  if (name) {
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
    return;
  }
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const part of page.querySelectorAll("[data-swap]")) {
    document.getElementById(part.id).replaceChildren(...part.childNodes);
  }
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const body = new FormData(form, event.submitter);
  form.querySelectorAll(".problem").forEach((problem) => problem.replaceChildren());
  if ([...body.values()].reduce((sum, value) => sum + (value.size ?? 0), 0) > form.dataset.limit) {
    say("problem-orders", "The files are larger than the limit. The command rulebook replay has no such limit.");
    return;
  }
  form.setAttribute("aria-busy", "true");
  try {
    await show(await fetch(form.action, { method: "POST", body }));
  } catch {
    say("problem-", "The files could not be sent. Is the server still running, and are they unchanged since you chose them?");
  }
  form.removeAttribute("aria-busy");
});
