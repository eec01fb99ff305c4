// The times screen: common values a tap away, and a weekly total that follows the typing.
"use strict";

{
  const form = document.getElementById("times");
  const total = document.getElementById("total");
  const field = (row) => row.querySelector("[type=text]");

  const update = () => {
    let sum = 0;
    for (const row of form.querySelectorAll(".time")) {
      const { value, defaultValue } = field(row);
      // The server also reads "1h30". Until it has, such a row counts as it did.
      sum += row.dataset.turns * (Number(value) || Number(defaultValue) || 0);
      row.querySelectorAll("button").forEach((button) => { button.ariaPressed = button.value === value; });
    }
    const [h, m] = [Math.floor(Math.round(sum) / 60), Math.round(sum) % 60];
    const pattern = total.dataset[h ? (m ? "both" : "hours") : "minutes"];
    total.value = pattern.replace("{h}", h).replace("{m}", String(m).padStart(h ? 2 : 1, "0"));
  };

  for (const row of form.querySelectorAll(".time")) {
    const common = document.getElementById("common").content.firstElementChild.cloneNode(true);
    common.ariaLabel = common.ariaLabel.replace("{chore}", () => row.querySelector("bdi").textContent);
    row.querySelector(".minutes").after(common);
  }
  form.addEventListener("input", update);
  form.addEventListener("click", ({ target }) => {
    if (!target.matches(".common button")) return;
    field(target.closest(".time")).value = target.value;
    update();
  });
  update();
}
