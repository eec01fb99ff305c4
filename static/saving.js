// One queue for every tap that is sent without leaving the page. The page shows the tap at once.
// Taps go one at a time and in order, are tried again while the line is down, and say so if they fail.
//
// A job has an `element`, a `url`, a function for its `body`, and one to `draw` the reply. It may have:
//   latest   only the element's last job counts: it replaces those waiting, and older replies are dropped
//   delay    milliseconds to wait for a later one
//   refused  what to do when the server says no; without it, the element stays marked as failed
//   loose    it stores nothing, so leaving the page need not wait for it
//   kept     it is kept on the device until the site has answered it, so any later page can send it
//   about    what it is, for the message if it fails
"use strict";

const saving = (() => {
  const MOST_SERVER_FAULTS = 3;
  const LONGEST_WAIT = 30000;
  const toast = document.getElementById("toast");
  const lastJobs = new WeakMap();
  let jobs = [], sending = null, timer = null, failures = 0, afterwards = null;

  // The bodies of the kept jobs, by their addresses. Private browsing may refuse to store them.
  const KEPT = "unsent";
  function readKept() {
    try {
      return JSON.parse(localStorage.getItem(KEPT)) || {};
    } catch {
      return {};
    }
  }
  function keep(url, body) {
    const all = { ...readKept(), [url]: body };
    try {
      localStorage.setItem(KEPT, JSON.stringify(all));
      return true;
    } catch {
      return false;
    }
  }
  function forget(job) {
    if (job.kept && readKept()[job.url] === String(job.body())) keep(job.url, undefined);
  }
  // The kitchen screen is never signed in. A member's taps wait while they are signed out, as a
  // session can end by itself, and are cleared when they sign out on purpose.
  const isMembers = (url) => !url.includes("/kitchen/");
  on("submit", (event) => {
    if (event.defaultPrevented || !event.target.querySelector("[data-signs-out]")) return;
    Object.keys(readKept()).filter(isMembers).forEach((url) => keep(url, undefined));
  });

  // Returns the kept taps that this page can send and is not sending, as [url, body] pairs.
  function unsent() {
    const canSend = (url) => !(document.body.dataset.signedOut && isMembers(url));
    return Object.entries(readKept()).filter(([url]) => canSend(url) && !jobs.some((job) => job.url === url));
  }

  // A kept tap says how long it has waited, so that it counts for the day on which it was made.
  // It may be older than the CSRF token, which changes at each sign-in.
  function bodyToSend(job) {
    if (!job.kept) return job.body();
    const body = new URLSearchParams(job.body());
    const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1];
    if (token) body.set("csrfmiddlewaretoken", token);
    if (body.has("tapped")) body.set("waited", Math.floor((Date.now() - body.get("tapped")) / 1000));
    return body;
  }

  const unsaved = () => jobs.filter((job) => !job.loose);

  function add(job) {
    if (job.latest) jobs = jobs.filter((other) => other === sending || other.element !== job.element);
    const stored = job.kept && keep(job.url, String(job.body()));
    jobs.push({ ...job, stored, due: Date.now() + (job.delay ?? 0) });
    lastJobs.set(job.element, job);
    job.element.classList.add("sending");
    next();
  }

  function next() {
    clearTimeout(timer);
    if (sending) return;
    if (jobs.length && jobs[0].due > Date.now()) timer = setTimeout(next, jobs[0].due - Date.now());
    else if (jobs.length) send((sending = jobs[0]));
    else if (afterwards) {
      const leave = afterwards;
      afterwards = null;
      leave();
    }
  }

  // Returns the reply and its text. The reply is null if none came.
  async function post(job) {
    const controller = new AbortController();
    const deadline = setTimeout(() => controller.abort(), 30000);
    const { signal } = controller;
    try {
      const headers = { "HX-Request": "true", "HX-Current-URL": location.href };
      const reply = await fetch(job.url, { method: "POST", body: bodyToSend(job), headers, signal });
      const text = await reply.text();
      // The CSRF cookie may be gone. Any page sets a new one, for the next attempt.
      if (job.kept && reply.status === 403 && !isAnswer(reply)) await fetch("/", { signal });
      return { reply, text };
    } catch {
      return { reply: null, text: "" };
    } finally {
      clearTimeout(deadline);
    }
  }

  // Returns whether the site itself has carried the tap out or refused it. A proxy's page, a stale
  // CSRF token and a fault of the server say nothing about the tap.
  function isAnswer(reply) {
    return reply.headers.has("Site-Answer") && reply.status !== 429 && reply.status < 500;
  }

  async function send(job) {
    const { reply, text } = await post(job);
    sending = null;
    if (!jobs.includes(job)) return next();
    if (!reply || reply.status === 429) return wait(job, Boolean(reply));
    if (reply.headers.has("HX-Redirect")) {
      jobs = [];
      return location.assign(reply.headers.get("HX-Redirect"));
    }
    if (reply.headers.has("HX-Refresh") && !job.kept) {
      jobs = [];
      return location.reload();
    }
    const answered = isAnswer(reply);
    const mayWorkLater = reply.status >= 500 || (job.kept && !answered);
    if (mayWorkLater && failures < MOST_SERVER_FAULTS) return wait(job, false);
    if (answered) forget(job);
    if (failures && toast.textContent !== refusals) toast.textContent = "";
    failures = 0;
    jobs.shift();
    const overtaken = jobs.some((other) => other.element === job.element);
    job.element.classList.toggle("sending", overtaken);
    job.element.classList.remove("failed");
    try {
      if (job.latest && overtaken) return;
      if (answered && reply.ok) job.draw(text);
      else if (job.kept && !answered) setAside(job);
      else refuse(job, reply, text);
    } finally {
      if (!jobs.length) document.dispatchEvent(new Event("saved"));
      next();
    }
  }

  function wait(job, busy) {
    job.due = Date.now() + Math.min(3000 * 2 ** failures++, LONGEST_WAIT);
    afterwards = null;
    jobs.forEach((waiting) => fail(waiting.element, busy ? toast.dataset.tooMany : toast.dataset.waiting));
    next();
  }

  // A kept tap that goes on failing leaves the queue for a while, so that it holds up no other.
  function setAside(job) {
    afterwards = null;
    fail(job.element, toast.dataset.waiting);
    setTimeout(() => document.dispatchEvent(new Event("resend")), LONGEST_WAIT);
  }

  // The refusals of named taps add up in the toast, since several old ones may fail at once.
  let refusals = null;
  function refuse(job, reply, text) {
    const plain = isAnswer(reply) && reply.headers.get("Content-Type")?.startsWith("text/plain");
    let reason = plain ? text : toast.dataset.failed;
    if (job.about) {
      const earlier = toast.textContent === refusals ? refusals : "";
      const notSaved = toast.dataset.notSaved.replace("{}", () => job.about);
      reason = refusals = [earlier, notSaved, plain ? text : ""].join(" ").trim();
    }
    afterwards = null;
    job.refused ? job.refused(reason) : fail(job.element, reason);
  }

  // An element with a .failure inside shows that, with its button. Any other uses the toast.
  function fail(element, reason) {
    const own = element.querySelector(".failure");
    element.classList.add("failed");
    own ? say(own.innerText) : (toast.textContent = reason);
  }

  function retry(element) {
    if (element && !jobs.some((job) => job.element === element)) return add(lastJobs.get(element));
    if (jobs.length) jobs[0].due = 0;
    next();
  }

  // Leaving waits for taps that are on their way. Gives whether it has to.
  function hold(event, leave) {
    if (!unsaved().length || failures) return false;
    event.preventDefault();
    afterwards = leave;
    return true;
  }

  on("click", (event) => {
    const link = event.target.closest("a[href]:not([hx-get])");
    if (link && !event.ctrlKey && !event.metaKey) hold(event, () => link.click());
    if (event.target.matches("[data-retry]")) retry(event.target.closest(".failed"));
  });
  addEventListener("online", () => retry());
  addEventListener("beforeunload", (event) => {
    if (unsaved().some((job) => !job.stored) || document.querySelector("[data-saves].failed")) event.preventDefault();
  });

  // Before a whole form is sent. It carries its own unsent fields, so those need not wait for the line.
  function beforeSubmit(event) {
    const form = event.target, submitter = submitterOf(event);
    if (hold(event, () => (submitter || form.querySelector("button")).click())) return;
    jobs = jobs.filter((job) => !form.contains(job.element));
    form.querySelectorAll(".failed").forEach((element) => element.classList.remove("failed"));
  }

  const draw = (target, html, swapStyle = "outerHTML") => htmx.swap(target, html, { swapStyle, settleDelay: 0, swapDelay: 0 });

  return { add, draw, beforeSubmit, unsent };
})();
