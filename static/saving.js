// One queue for every tap that is sent without leaving the page. The page shows the tap at once.
// Taps go one at a time and in order, are tried again while the line is down, and say so if they fail.
//
// A job has an `element`, a `url`, a function for its `body`, and one to `draw` the reply. It may have:
//   latest   only the element's last job counts: it replaces those waiting, and older replies are dropped
//   delay    milliseconds to wait for a later one
//   refused  what to do when the server says no; without it, the element stays marked as failed
//   loose    it stores nothing, so leaving the page need not wait for it
//   kept     it is kept on the device until it has gone, so any later page can send it
"use strict";

const saving = (() => {
  const MOST_SERVER_FAULTS = 3;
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
  // Signing out clears a member's taps. The kitchen screen is never signed in, and keeps its own.
  if (document.body.dataset.signedOut) {
    Object.keys(readKept()).filter((url) => !url.includes("/kitchen/")).forEach((url) => keep(url, undefined));
  }

  const unsaved = () => jobs.filter((job) => !job.loose);

  function add(job) {
    if (job.latest) jobs = jobs.filter((other) => other === sending || other.element !== job.element);
    const kept = job.kept && keep(job.url, String(job.body()));
    jobs.push({ ...job, kept, due: Date.now() + (job.delay ?? 0) });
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

  async function send(job) {
    let reply = null, text = "";
    const controller = new AbortController(), deadline = setTimeout(() => controller.abort(), 30000);
    try {
      const headers = { "HX-Request": "true", "HX-Current-URL": location.href };
      reply = await fetch(job.url, { method: "POST", body: job.body(), headers, signal: controller.signal });
      text = await reply.text();
    } catch {
      reply = null;
    }
    clearTimeout(deadline);
    sending = null;
    if (!jobs.includes(job)) return next();
    if (reply && reply.status !== 429 && reply.status < 500) forget(job);
    if (reply?.headers.has("HX-Redirect")) {
      jobs = [];
      return location.assign(reply.headers.get("HX-Redirect"));
    }
    if (reply?.headers.has("HX-Refresh")) {
      jobs = [];
      return location.reload();
    }
    const busy = reply?.status === 429;
    if (!reply || busy || (reply.status >= 500 && failures < MOST_SERVER_FAULTS)) return wait(job, busy);
    if (failures) toast.textContent = "";
    failures = 0;
    jobs.shift();
    const overtaken = jobs.some((other) => other.element === job.element);
    job.element.classList.toggle("sending", overtaken);
    job.element.classList.remove("failed");
    try {
      if (!(job.latest && overtaken)) reply.ok ? job.draw(text) : refuse(job, reply, text);
    } finally {
      if (!jobs.length) document.dispatchEvent(new Event("saved"));
      next();
    }
  }

  function wait(job, busy) {
    job.due = Date.now() + Math.min(3000 * 2 ** failures++, 30000);
    afterwards = null;
    jobs.forEach((waiting) => fail(waiting.element, busy ? toast.dataset.tooMany : toast.dataset.waiting));
    next();
  }

  function refuse(job, reply, text) {
    const plain = reply.headers.get("Content-Type")?.startsWith("text/plain");
    const reason = plain ? text : toast.dataset.failed;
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
    if (unsaved().some((job) => !job.kept) || document.querySelector("[data-saves].failed")) event.preventDefault();
  });

  // Before a whole form is sent. It carries its own unsent fields, so those need not wait for the line.
  function beforeSubmit(event) {
    const form = event.target, submitter = submitterOf(event);
    if (hold(event, () => (submitter || form.querySelector("button")).click())) return;
    jobs = jobs.filter((job) => !form.contains(job.element));
    form.querySelectorAll(".failed").forEach((element) => element.classList.remove("failed"));
  }

  const draw = (target, html, swapStyle = "outerHTML") => htmx.swap(target, html, { swapStyle, settleDelay: 0, swapDelay: 0 });

  return { add, draw, beforeSubmit, readKept };
})();
