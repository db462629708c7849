// What keeps a form's entries from being lost.
"use strict";

// A page's forms are saved one at a time. Sending one asks first if another has a chosen file, or is data-guard and typed in.
{
  const question = document.currentScript.dataset.otherForm;
  const typedIn = new Set();
  document.addEventListener("input", ({ target }) => {
    if (target.type === "file" || target.form?.matches("[data-guard]")) typedIn.add(target.form);
  });
  const ask = (event) => {
    const others = [...typedIn].filter((form) => form?.isConnected && form !== event.target);
    if (event.target.method !== "post" || !others.length || confirm(question)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  document.addEventListener("submit", ask, true);
}

// The search of a long list may have made a choice (labsite/pages/long_select.py).
document.addEventListener("htmx:afterSwap", ({ target }) => {
  if (target.matches("select")) target.dispatchEvent(new Event("change", { bubbles: true }));
});
