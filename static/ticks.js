// A list's ticks outlast its searches, sorting and pages. Those whose rows are out of sight are sent as hidden fields.
"use strict";

{
  const form = document.getElementById("chosen");
  const count = document.getElementById("ticked");
  const key = `ticks ${location.pathname}`;
  const boxes = () => [...document.querySelectorAll("input[type=checkbox][form=chosen]")];
  const cameFromHere = document.referrer && new URL(document.referrer).pathname === location.pathname;
  const returns = cameFromHere || performance.getEntriesByType("navigation")[0]?.type !== "navigate";
  const ticked = new Set(returns ? JSON.parse(sessionStorage.getItem(key)) : []);

  function show() {
    const unseen = new Set(ticked);
    for (const box of boxes()) box.checked = unseen.delete(box.value);
    const fields = [...unseen].map((value) => Object.assign(document.createElement("input"), { type: "hidden", name: "id", value }));
    form.querySelector("[data-unseen]").replaceChildren(...fields);
    count.querySelector("output").value = ticked.size;
    count.hidden = !ticked.size;
    sessionStorage.setItem(key, JSON.stringify([...ticked]));
  }

  document.addEventListener("change", ({ target }) => {
    if (target.form !== form) return;
    ticked[target.checked ? "add" : "delete"](target.value);
    show();
  });
  count.querySelector("button").addEventListener("click", () => {
    ticked.clear();
    show();
  });
  document.addEventListener("htmx:afterSwap", show);
  window.addEventListener("pageshow", show);
}
