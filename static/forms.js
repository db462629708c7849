// What keeps a form's entries from being lost or doubled.
"use strict";

// A form acts once (labsite/pages/sending.py). The second click of a double click is dropped here already, since the
// browser would give up the first answer for it, which may show a secret once.
{
  const DOUBLE_CLICK_MS = 1000;
  const sentAt = new WeakMap();
  window.addEventListener("submit", (event) => {
    if (event.defaultPrevented || !event.target.elements.form_key) return;
    const control = event.submitter ?? event.target;
    if (performance.now() - sentAt.get(control) < DOUBLE_CLICK_MS) event.preventDefault();
    else sentAt.set(control, performance.now());
  });
  document.addEventListener("htmx:beforeOnLoad", (event) => {
    const next = event.detail.xhr.getResponseHeader("Next-Form-Key");
    const key = event.detail.elt.closest("form")?.elements.form_key;
    if (next && key) key.value = next;
  });
}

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
