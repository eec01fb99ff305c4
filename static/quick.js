// Quick split stores nothing on the server, so the tab keeps a copy of the form for a reload.
"use strict";

addEventListener("load", () => {
  const form = document.querySelector("form.quick");
  const KEY = "quick-split";
  // Set while the visitor is away to change the language or to sign in.
  const LEAVING = "quick-split-leaving";
  const CONTROLS = ["kind", "people", "items", "scale", "method", "seed"];
  const inGrid = (name) => /^(layout$|mark-|tier-|rate-)/.test(name);

  const fields = (...more) => [...new FormData(form)].filter(([name]) => [...CONTROLS, ...more].includes(name) || inGrid(name));
  const save = () => sessionStorage.setItem(KEY, JSON.stringify(fields()));

  // A reply to an older state is dropped, so its redrawing undoes no later tap.
  const update = (delay) => saving.add({
    element: form, latest: true, loose: true, delay, url: form.getAttribute("action"),
    body: () => new URLSearchParams(fields("csrfmiddlewaretoken", "redraw")),
    draw(html) {
      saving.draw("#result", html, "innerHTML");
      save();
    },
  });

  // The marks wait in hidden fields until the server has drawn their grid again.
  const restore = (fields) => {
    const grid = document.getElementById("grid");
    const hidden = ([name, value]) => Object.assign(document.createElement("input"), { type: "hidden", name, value });
    grid.replaceChildren(...fields.filter(([name]) => inGrid(name)).map(hidden), hidden(["redraw", "1"]));
    for (const [name, value] of fields) if (!inGrid(name)) form.elements[name].value = value;
    update(0);
  };

  const returned = ["reload", "back_forward"].includes(performance.getEntriesByType("navigation")[0]?.type)
    || sessionStorage.getItem(LEAVING);
  sessionStorage.removeItem(LEAVING);
  const leave = () => sessionStorage.setItem(LEAVING, "1");
  document.querySelector(".languages form").addEventListener("submit", leave);
  document.querySelector("[data-comes-back]")?.addEventListener("click", leave);
  const saved = returned && sessionStorage.getItem(KEY);
  if (saved) restore(JSON.parse(saved));
  save();
  form.addEventListener("input", ({ target }) => {
    save();
    if (!target.closest("#sheet")) update(target.matches("textarea") ? 500 : 200);
  });
});
