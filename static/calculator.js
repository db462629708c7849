// A result must never stand beside inputs that it was not computed from.
"use strict";

document.addEventListener("input", (event) => {
  if (event.target.name !== "document") document.getElementById("result")?.setAttribute("data-stale", "");
});
