// The service worker: it shows push messages, and the kept turns when the site cannot be reached.
"use strict";

// installed.js fills the cache.
const PAGE = "/offline";
// A weak line can hang for minutes before it fails.
const PATIENCE = 8000;
const HOME = /^\/(h\/\d+\/turns\/)?$/;

addEventListener("install", () => skipWaiting());
addEventListener("activate", (event) => event.waitUntil(clients.claim()));

addEventListener("fetch", (event) => {
  const { request } = event, { pathname } = new URL(request.url);
  if (request.method !== "GET") return;
  if (request.mode === "navigate") event.respondWith(open(request, HOME.test(pathname)));
  else if (pathname.startsWith("{% get_static_prefix %}")) {
    event.respondWith(caches.match(request, { ignoreVary: true }).then((file) => file ?? fetch(request)));
  }
});

async function open(request, isHome) {
  const kept = await caches.match(PAGE, { ignoreVary: true });
  if (!kept) return fetch(request);
  // 502 to 504 come from a proxy whose site is down.
  const live = fetch(request).then((page) => (isHome && page.status >= 502 ? kept : page), () => kept);
  return isHome ? Promise.race([live, new Promise((done) => setTimeout(done, PATIENCE, kept))]) : live;
}

addEventListener("push", (event) => {
  const { title, body, url } = event.data.json();
  event.waitUntil(registration.showNotification(title, { body, data: url, icon: "{% static 'icon-192.png' %}" }));
});

addEventListener("pushsubscriptionchange", (event) => event.waitUntil(renew(event.newSubscription)));

async function renew(subscription) {
  const url = "{% url 'renew_device' %}";
  const { key, csrfmiddlewaretoken } = await (await fetch(url)).json();
  const options = { userVisibleOnly: true, applicationServerKey: key };
  const made = subscription ?? await registration.pushManager.subscribe(options);
  const { endpoint, keys } = made.toJSON();
  await fetch(url, { method: "POST", body: new URLSearchParams({ csrfmiddlewaretoken, endpoint, ...keys }) });
}

addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(clients.openWindow(event.notification.data));
});
