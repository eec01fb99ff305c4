// Passing a reminder on to a member whom the site cannot reach. It builds on site.js.
"use strict";

// Returns "shared", "copied", "cancelled", or "" if the browser can do neither.
async function passOn(text, form) {
  try {
    if (navigator.share) return await navigator.share({ text }).then(() => "shared");
  } catch (error) {
    // The second is for a tap while the share sheet is open already.
    if (["AbortError", "InvalidStateError"].includes(error.name)) return "cancelled";
  }
  const field = Object.assign(document.createElement("textarea"), { value: text, readOnly: true, className: "unseen" });
  form.append(field);
  const copied = await copyFrom(field);
  field.remove();
  return copied ? "copied" : "";
}

// Sharing and copying need the tap itself, so they come before the form is sent. Capturing puts this
// ahead of the listener in site.js that marks a form as sent.
document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (!form.dataset.passesOn) return;
  event.preventDefault();
  if (form.ariaBusy) return;
  const result = await passOn(form.dataset.passesOn, form);
  if (result === "cancelled") return;
  form.elements.passed_on.value = result;
  form.ariaBusy = "true";
  form.submit();
  setTimeout(release, 15000);
}, true);
