// What every page shares. No number is computed here.
"use strict";

// "/" goes to the search field.
document.addEventListener("keydown", (event) => {
  const search = document.querySelector("input[type=search]");
  if (event.key === "/" && search && !event.target.closest("input, select, textarea, [contenteditable]")) {
    event.preventDefault();
    search.select();
    search.focus();
  }
});

// A refused form opens at its first fault.
{
  const fault = document.querySelector("form[method=post] [aria-invalid=true]");
  fault?.closest("details")?.setAttribute("open", "");
  fault?.focus();
}

// data-confirm, on a form or its button, asks first. data-guard warns before typed text is left behind.
{
  let unsaved = document.querySelector("form[data-guard] [role=alert]") !== null;
  document.addEventListener("input", (event) => {
    unsaved ||= event.target.closest("form[data-guard]") !== null;
  });
  document.addEventListener("submit", (event) => {
    const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
    if (question && !confirm(question)) event.preventDefault();
    if (!event.defaultPrevented) unsaved = false;
  });
  window.addEventListener("beforeunload", (event) => {
    if (unsaved) event.preventDefault();
  });
}

// A background request that fails must never look like one that worked.
{
  const toast = document.getElementById("request-failed");
  const show = (message) => toast && Object.assign(toast, { textContent: toast.dataset[message], hidden: false });
  document.addEventListener("htmx:sendError", () => show("offline"));
  document.addEventListener("htmx:responseError", (event) => {
    show(event.detail.xhr.status === 401 ? "signedOut" : "refused");
  });
  document.addEventListener("htmx:afterRequest", (event) => {
    if (toast && event.detail.successful) toast.hidden = true;
  });
}

// The keyboard must be able to reach a table that scrolls sideways.
function markScrollers() {
  for (const box of document.querySelectorAll(".scroll")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
}
markScrollers();
window.addEventListener("resize", markScrollers);
document.addEventListener("toggle", markScrollers, true);
document.addEventListener("htmx:afterSettle", markScrollers);

// A new lab starts in the browser's time zone.
for (const select of document.querySelectorAll("select[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...select.options].some((option) => option.value === zone)) select.value = zone;
}
