// An installed app keeps a copy of its member's turns, which the service worker shows offline.
"use strict";

async function startWorker() {
  await navigator.serviceWorker.register(document.body.dataset.worker);
  return navigator.serviceWorker.ready;
}

if ("serviceWorker" in navigator) {
  // worker.js has the same two names.
  const CACHE = "offline", PAGE = "/offline";
  const { offline, signedOut } = document.body.dataset;

  const keep = async () => {
    const url = offline ?? (await caches.match(PAGE))?.url;
    if (!url) return;
    const page = await fetch(url, { redirect: "manual" });
    // They have left that household.
    if (page.status === 404) return caches.delete(CACHE);
    if (!page.ok) return;
    const cache = await caches.open(CACHE);
    const copy = new DOMParser().parseFromString(await page.clone().text(), "text/html");
    const files = [...copy.querySelectorAll("link[rel=stylesheet], link[rel=icon], [src]")].map((file) => file.src ?? file.href);
    await cache.addAll([...new Set(files)]);
    await cache.put(PAGE, page);
    for (const { url } of await cache.keys()) if (!url.endsWith(PAGE) && !files.includes(url)) await cache.delete(url);
    await startWorker();
  };

  if (signedOut) {
    caches.delete(CACHE);
    navigator.serviceWorker.getRegistration().then((worker) => worker?.unregister());
  } else if (navigator.standalone || matchMedia("(display-mode: standalone)").matches) {
    // With no connection the last copy stays.
    const refresh = () => keep().catch(() => {});
    refresh();
    on("saved", refresh);
  }
}

const kept = document.querySelector("[data-zone]");
if (kept) {
  const format = new Intl.DateTimeFormat("en-US", { timeZone: kept.dataset.zone, year: "numeric", month: "2-digit", day: "2-digit" });
  const parts = Object.fromEntries(format.formatToParts(new Date()).map(({ type, value }) => [type, value]));
  const today = `${parts.year}-${parts.month}-${parts.day}`;
  const section = kept.querySelector(`[data-day="${today}"]`);
  section?.querySelector(".tag").removeAttribute("hidden");
  if (section && section !== kept.firstElementChild) kept.prepend(section);
}
