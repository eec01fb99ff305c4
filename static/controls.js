// The controls that save through the queue in saving.js. Each is also a plain form.
"use strict";

function fields(form, submitter) {
  const body = new URLSearchParams(new FormData(form));
  if (submitter?.name) body.set(submitter.name, submitter.value);
  return body;
}
const tell = (reason) => { document.getElementById("toast").textContent = reason; };

// A mark or a rate. Its "was-" field says what the server has, for when the whole form is sent.
on("change", ({ target }) => {
  const element = target.closest("[data-saves]");
  if (!element) return;
  const was = element.querySelector("[name^='was-']");
  const body = { [target.name]: target.value, csrfmiddlewaretoken: target.form.csrfmiddlewaretoken.value };
  was.value = "unknown";
  saving.add({
    element, latest: true, url: element.dataset.saves, body: () => new URLSearchParams(body),
    draw(html) {
      was.value = body[target.name];
      saving.draw(element.dataset.target, html);
    },
  });
});

const DOUBLE_TAP = 400;
const lastTaps = new Map();

function tick(form, button) {
  const now = performance.now();
  if (now - (lastTaps.get(button.id) ?? -DOUBLE_TAP) < DOUBLE_TAP) return;
  lastTaps.set(button.id, now);
  sendTick(form, fields(form, button), Date.now());
}

function sendTick(form, body, tapped) {
  const element = form.closest("li"), button = form.querySelector(".tick");
  const show = (done) => {
    button.setAttribute("aria-pressed", done);
    button.name = done ? "undo" : "done";
  };
  element.dataset.saved = element.dataset.saved || button.getAttribute("aria-pressed");
  show(body.has("done"));
  // The turn's name is kept with the tick, for a later page that does not show the turn.
  const about = form.dataset.ticks;
  body.set("about", about);
  if (tapped) body.set("tapped", tapped);
  saving.add({
    element, latest: true, kept: true, about, url: form.action, body: () => body,
    draw: (html) => saving.draw(element, html),
    refused(reason) {
      show(element.dataset.saved === "true");
      tell(reason);
    },
  });
}

// Ticks that an earlier page could not send. One whose turn is on this page shows there at once.
function resendTicks() {
  for (const [url, text] of saving.unsent()) {
    const body = new URLSearchParams(text);
    const form = [...document.querySelectorAll("[data-ticks]")].find((form) => form.action === url);
    if (form) {
      sendTick(form, fields(form, { name: body.has("done") ? "done" : "undo", value: "" }), body.get("tapped"));
    } else {
      const element = document.createElement("div");
      saving.add({ element, kept: true, about: body.get("about"), url, body: () => body, draw() {}, refused: tell });
    }
  }
}
resendTicks();
on("resend", resendTicks);

// The form is free for the next chore at once, and no reply touches it. One that is refused stays
// in view, and goes back into the form as soon as that is empty.
function addChore(form) {
  const body = fields(form), name = form.elements.name;
  const element = document.getElementById("pending-chore").content.firstElementChild.cloneNode(true);
  element.querySelector("bdi").textContent = name.value;
  document.getElementById("pending").append(element);
  form.querySelectorAll(".errorlist").forEach((error) => error.remove());
  form.reset();
  name.focus();
  const putBack = () => {
    for (const field of form.elements) {
      if (field.type === "checkbox") field.checked = body.getAll(field.name).includes(field.value);
      else if (field.name && field.type !== "hidden") field.value = body.get(field.name) ?? "";
    }
    form.prepend(element.querySelector(".errorlist"));
    element.remove();
    name.focus();
  };
  saving.add({
    element, url: form.action, body: () => body,
    draw(html) {
      // Redrawing would close a chore that is being edited, and lose what was typed in it.
      if (document.querySelector("#chore-list [data-edits]")) element.querySelector("small").textContent = element.dataset.added;
      else {
        saving.draw("#chore-list", html);
        element.remove();
      }
    },
    refused(reason) {
      const error = Object.assign(document.createElement("p"), { className: "errorlist", role: "alert", textContent: reason });
      element.querySelector("small").replaceWith(error);
      Object.assign(element.querySelector("[data-put-back]"), { hidden: false, onclick: putBack });
      if (!name.value) putBack();
    },
  });
}

// A button whose reply redraws part of the page. The form is read when its turn comes, so each tap
// builds on the reply to the one before.
function press(form, button) {
  const { name, value, dataset } = button;
  button.classList.add("pressed");
  // A tap on a part that is about to be replaced would be undone.
  const frozen = dataset.queued ? [...form.querySelectorAll("fieldset, [data-saves]")] : [];
  frozen.forEach((part) => { part.inert = true; });
  saving.add({
    element: form, url: form.getAttribute("action") ?? location.href,
    body: () => fields(document.getElementById(form.id), { name, value }),
    draw(html) {
      button.classList.remove("pressed");
      saving.draw(`#${form.id}`, html, dataset.queued || "none");
    },
    refused(reason) {
      button.classList.remove("pressed");
      frozen.forEach((part) => { part.inert = false; });
      tell(reason);
    },
  });
}

document.addEventListener("submit", (event) => {
  const form = event.target, submitter = submitterOf(event);
  const handler = form.matches("[data-ticks]") ? tick
    : form.matches("[data-adds]") ? addChore
    : submitter?.closest("[data-queued]") ? press : null;
  if (handler) {
    event.preventDefault();
    handler(form, submitter);
  } else if (!form.matches("[hx-post]")) saving.beforeSubmit(event);
}, true);
