// A changed role redraws the whole step. A wide table stays where it was scrolled to, and open options stay open.
"use strict";
{
  let left = 0;
  let open = false;
  const parts = () => [document.getElementById("mapping-table"), document.querySelector("#step details")];
  document.addEventListener("htmx:beforeSwap", () => {
    const [table, options] = parts();
    [left, open] = [table?.scrollLeft ?? 0, options?.open ?? false];
  });
  document.addEventListener("htmx:afterSwap", () => {
    const [table, options] = parts();
    if (table) table.scrollLeft = left;
    if (options) options.open = open;
  });
}
