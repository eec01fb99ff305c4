// Every page works without this file. It adds copying, announcements and honest failures.
"use strict";

const on = (name, handler) => document.addEventListener(name, handler);
const say = (text) => { document.getElementById("said").textContent = text; };

// Safari before 15.4 does not say which button sent a form. Pressing Enter clicks one too.
let lastButton = null;
document.addEventListener("click", ({ target }) => { lastButton = target.closest("button"); }, true);
const submitterOf = (event) => event.submitter || (lastButton?.form === event.target ? lastButton : null);

// A reply marks what a screen reader should hear with data-say. htmx keeps the focus on an element
// whose id is still there; for any other case the reply marks where it goes with data-focus.
function forgetMarkers() {
  document.querySelectorAll("[data-say], [data-focus]").forEach(({ dataset }) => {
    delete dataset.say;
    delete dataset.focus;
  });
}
on("htmx:afterSettle", () => {
  const spoken = [...document.querySelectorAll("[data-say]")];
  if (spoken.length) say(spoken.map((el) => el.dataset.say || el.innerText).join(" "));
  document.querySelector("[data-focus]")?.focus();
  forgetMarkers();
});
forgetMarkers();

const toast = document.getElementById("toast");

// A poll must not redraw a tap that is still on its way.
const isBusy = (element) => element.matches("[data-polls]") && element.querySelector(".sending");
on("htmx:beforeRequest", (event) => {
  const { elt } = event.detail;
  if (isBusy(elt) || (document.hidden && elt.matches("[data-polls]"))) event.preventDefault();
});
on("htmx:beforeSwap", ({ detail }) => {
  if (isBusy(detail.target)) detail.shouldSwap = false;
});

on("htmx:afterRequest", ({ detail }) => {
  if (detail.requestConfig.elt.matches("[data-polls], [data-quietly]")) return;
  const failed = !detail.successful && !detail.xhr.getResponseHeader("HX-Redirect");
  toast.textContent = !failed ? "" : detail.xhr.status === 429 ? toast.dataset.tooMany : toast.dataset.failed;
});

async function copyFrom(field) {
  field.select();
  // Safari on iOS selects nothing without this.
  field.setSelectionRange(0, field.value.length);
  // The clipboard API is missing over plain HTTP, as on a home network, and may be denied elsewhere.
  if (!navigator.clipboard) return document.execCommand("copy");
  return navigator.clipboard.writeText(field.value).then(() => true, () => document.execCommand("copy"));
}

async function copy(button) {
  if (!await copyFrom(document.getElementById(button.dataset.copy))) return;
  button.dataset.label = button.dataset.label || button.textContent;
  say((button.textContent = button.dataset.copied));
  setTimeout(() => { button.textContent = button.dataset.label; }, 2000);
}

on("click", ({ target }) => {
  if (target.matches("[data-copy]")) copy(target);
  if (target.matches("[data-print]")) print();
  if (target === toast) toast.textContent = "";
  if (target.dataset?.hides) document.getElementById(target.dataset.hides).hidden = true;
});

// A file that is far too large is refused before it is sent.
on("change", ({ target }) => {
  if (target.type !== "file") return;
  target.setCustomValidity(target.files[0]?.size > 8 * 2 ** 20 ? toast.dataset.tooLarge : "");
  target.reportValidity();
});

// A whole-page form is sent once, however often it is pressed, and shows that it is working.
on("submit", (event) => {
  const form = event.target;
  // A field named "method" hides the property of that name.
  if (event.defaultPrevented || form.getAttribute("method") !== "post" || form.matches("[data-quietly]")) return;
  if (form.ariaBusy) return event.preventDefault();
  form.ariaBusy = "true";
  const button = submitterOf(event);
  if (button?.dataset.working) {
    button.dataset.label = button.textContent;
    button.classList.add("working");
    say((button.textContent = button.dataset.working));
  }
  setTimeout(release, 15000);
});
function release() {
  document.querySelectorAll("form[aria-busy]").forEach((form) => { form.ariaBusy = null; });
  document.querySelectorAll(".working").forEach((button) => {
    button.classList.remove("working");
    button.textContent = button.dataset.label;
  });
}
// A household's page that comes back from the browser's memory may be out of date.
addEventListener("pageshow", ({ persisted }) => {
  if (persisted && document.querySelector("[data-changes]")) location.reload();
  release();
});

// An app is resumed, not loaded, so a page about today may be yesterday's.
const FRESH_FOR = 5 * 60 * 1000, loadedAt = Date.now();
on("visibilitychange", () => {
  const isStale = document.querySelector("[data-of-today]") && Date.now() - loadedAt > FRESH_FOR;
  if (isStale && !document.hidden && navigator.onLine) location.reload();
});

const zones = document.querySelector("[data-guess-zone] select");
if (zones) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...zones.options].some((option) => option.value === zone)) zones.value = zone;
}
