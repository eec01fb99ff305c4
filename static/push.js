// Turning push messages on for this browser, or saying why that cannot be done.
"use strict";

(async () => {
  const form = document.getElementById("push");
  const show = (...states) => document.querySelectorAll("#push[data-when], #push [data-when]").forEach((part) => {
    part.hidden = !part.dataset.when.split(" ").some((state) => states.includes(state));
  });

  if (!isSecureContext) return show("insecure");
  // Only Safari on iOS has `standalone`, and only an installed site has push there.
  if (!("PushManager" in window)) return show(navigator.standalone === false ? "uninstalled" : "unsupported");
  if (Notification.permission === "denied") return show("denied");

  const subscribed = await (await navigator.serviceWorker.getRegistration())?.pushManager.getSubscription();
  const listed = [...document.querySelectorAll("[data-device]")].find((row) => row.dataset.device === subscribed?.toJSON().keys.p256dh);
  if (listed) listed.querySelector("small").hidden = false;
  show(listed ? "on" : "off");

  form.querySelector("button").onclick = async () => {
    // First, as Safari asks only in direct answer to a tap.
    if (await Notification.requestPermission() !== "granted") return show("denied", "refused");
    try {
      const { pushManager } = await startWorker();
      const subscribe = () => pushManager.subscribe({ userVisibleOnly: true, applicationServerKey: form.dataset.key });
      // One that was made for another key is in the way.
      const { endpoint, keys } = (await subscribe().catch(async (error) => {
        if (!await subscribed?.unsubscribe()) throw error;
        return subscribe();
      })).toJSON();
      for (const [name, value] of Object.entries({ endpoint, ...keys })) form.elements[name].value = value;
      form.requestSubmit();
    } catch {
      show("failed");
    }
  };
})();
