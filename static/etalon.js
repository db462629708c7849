// What every page shares. No number is computed here.
"use strict";

// A page's requests name the person who opened it, and the server refuses them under anybody else's sign-in
// (labsite/pages/same_person.py). So they can take the newest CSRF token, and work on once that person is back.
function pageHeaders() {
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
  return { "X-CSRFToken": token, "Opened-By": document.body.dataset.person ?? "", "HX-Request": "true" };
}
document.addEventListener("htmx:configRequest", (event) => {
  if (!document.body.dataset.person) return;
  Object.assign(event.detail.headers, pageHeaders());
  event.detail.formData.delete("csrfmiddlewaretoken");
});
document.addEventListener("submit", (event) => {
  const { opened_by: person, csrfmiddlewaretoken: token } = event.target.elements;
  if (person && token) token.value = pageHeaders()["X-CSRFToken"] || token.value;
});

// "/" goes to the search of the whole lab. The arrows walk through what it finds, and Escape leaves.
document.addEventListener("keydown", (event) => {
  const search = document.getElementById("everywhere");
  if (!search || event.isComposing || event.metaKey || (event.ctrlKey && !event.altKey)) return;
  // A field that only waits for a scanner does not count as being typed in.
  const typing = event.target.closest("input:not(#serial:placeholder-shown), select, textarea, [contenteditable]");
  if (event.key === "/" && !typing) {
    event.preventDefault();
    search.select();
    search.focus();
  } else if (search.form.contains(event.target)) {
    const stops = [search, ...search.form.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops.at((stops.indexOf(event.target) + step) % stops.length).focus();
    }
    if (event.key === "Escape") event.target.blur();
  }
});

// Safari gives a clicked link no focus, so the suggestions would close under the pointer.
document.getElementById("suggestions")?.addEventListener("mousedown", (event) => event.preventDefault());

// data-outdates names a form that must not be sent once this one has been changed.
document.addEventListener("input", (event) => {
  const outdated = document.getElementById(event.target.form?.dataset.outdates);
  for (const button of outdated?.querySelectorAll("button") ?? []) button.disabled = true;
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
  document.addEventListener("click", (event) => {
    if (event.target.closest("a[data-returns]")) unsaved = false;
  });
  window.addEventListener("beforeunload", (event) => {
    if (unsaved) event.preventDefault();
  });
}

// data-returns marks a link whose page leads back to this form. What has been typed goes along, and so is not lost.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-returns]");
  if (!link) return;
  const typed = new URLSearchParams(location.search);
  for (const [name, value] of new FormData(link.closest("form"))) {
    if (value && !["csrfmiddlewaretoken", "form_key", "opened_by", "seen"].includes(name)) typed.set(name, value);
  }
  link.search = new URLSearchParams({ next: `${location.pathname}?${typed}` });
});

// A background request that fails must never look like one that worked.
{
  const toast = document.getElementById("request-failed");
  const show = (message) => toast && Object.assign(toast, { textContent: toast.dataset[message], hidden: false });
  document.addEventListener("htmx:sendError", () => show("offline"));
  document.addEventListener("htmx:responseError", (event) => {
    const { xhr } = event.detail;
    show(xhr.status === 401 ? "signedOut" : xhr.status >= 500 ? "failed" : "refused");
    // Such as a full disk, which the server names.
    if (toast && xhr.getResponseHeader("Etalon-Condition")) toast.textContent = JSON.parse(xhr.responseText).detail;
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

// The server draws charts to suit the screen (labsite/templatetags/charts.py).
{
  const narrow = matchMedia("(max-width: 36rem)");
  const tell = () => (document.cookie = `screen=${narrow.matches ? "narrow" : "wide"}; path=/; samesite=lax`);
  tell();
  narrow.addEventListener("change", tell);
  window.addEventListener("focus", tell);
}

// A new lab starts in the browser's time zone.
for (const select of document.querySelectorAll("select[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...select.options].some((option) => option.value === zone)) select.value = zone;
}

// Rows: a [data-rows] holds a [data-list] of [data-row]s and a <template> for one more.
{
  let added = 0;
  const cellsOf = (row) => [...row.querySelectorAll("input:not([type=hidden]), select")];
  const rowsOf = (box) => [...box.querySelectorAll("[data-row]")];
  const announce = (element) => element.dispatchEvent(new Event("input", { bubbles: true }));

  function addRow(box) {
    const list = box.querySelector("[data-list]");
    const key = `n${Date.now().toString(36)}${added++}`;
    list.insertAdjacentHTML("beforeend", box.querySelector("template").innerHTML.replaceAll("__key__", key));
    return list.lastElementChild;
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-add-row], [data-remove-row]");
    if (!button) return;
    const box = button.closest("[data-rows]");
    if ("addRow" in button.dataset) {
      const row = addRow(box);
      if ("open" in row) row.open = true;
      announce(row);
      cellsOf(row)[0].focus();
    } else {
      const row = button.closest("[data-row]");
      const next = row.nextElementSibling?.querySelector("summary, input:not([type=hidden])");
      (next ?? box.querySelector("[data-add-row]")).focus();
      row.remove();
      announce(box);
    }
  });

  // Enter goes down the column, as in a spreadsheet, and does not send a half-typed table.
  document.addEventListener("keydown", (event) => {
    const row = event.target.closest("table.rows [data-row]");
    if (event.key !== "Enter" || event.isComposing || !row || !event.target.matches("input")) return;
    event.preventDefault();
    const below = row.nextElementSibling ?? addRow(row.closest("[data-rows]"));
    cellsOf(below)[cellsOf(row).indexOf(event.target)].focus();
  });

  // A block from a spreadsheet fills the cells to the right and below. The table grows; nothing is cut off.
  document.addEventListener("paste", (event) => {
    const start = event.target.closest?.("table.rows [data-row]");
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!start || !/[\t\r\n]/.test(text)) return;
    event.preventDefault();
    const box = start.closest("[data-rows]");
    const column = cellsOf(start).indexOf(event.target);
    const block = text.split(/\r\n|\r|\n/).map((line) => line.split("\t"));
    const room = cellsOf(start).length - column;
    const tooWide = block.some((line) => line.slice(room).some((value) => value.trim()));
    box.querySelector("[data-too-wide]").hidden = !tooWide;
    if (tooWide) return;
    // A [data-long-paste] takes a block of more rows than that into its text, which stays quick at any length.
    const long = box.closest("[data-long-paste]");
    if (long && block.length > Number(long.dataset.longPaste)) {
      const area = long.querySelector("textarea");
      const lines = block.map((line) => "\t".repeat(column) + line.join("\t"));
      area.value = [area.value.trimEnd(), ...lines].filter(Boolean).join("\n");
      area.closest("details").open = true;
      area.focus();
      return announce(area);
    }
    const rows = rowsOf(box).slice(rowsOf(box).indexOf(start));
    block.forEach((line, down) => {
      const cells = cellsOf(rows[down] ?? addRow(box)).slice(column);
      line.slice(0, room).forEach((value, across) => setCell(cells[across], value.trim()));
    });
    announce(event.target);
  });

  // A choice that is not on the list is kept too, so that the server can say what is wrong with it.
  function setCell(cell, value) {
    if (cell.options && ![...cell.options].some((option) => option.value === value)) cell.add(new Option(value, value));
    cell.value = value;
  }
}

// data-when="form=set table|kind=other" shows a part only while one of the conditions holds. A field that is hidden
// itself meets none. Within a [data-prefix], names are that row's. A part with a fault in it always shows.
function showWhatApplies() {
  for (const part of document.querySelectorAll("[data-when]")) {
    const prefix = part.closest("[data-prefix]")?.dataset.prefix ?? "";
    const applies = part.dataset.when.split("|").some((condition) => {
      const [name, values] = condition.split("=");
      const field = part.closest("form").elements[prefix + name];
      const chosen = field instanceof RadioNodeList ? [...field].filter((each) => each.checked) : [field];
      return chosen.some((each) => values.split(" ").includes(each.value)) && !field.closest?.("[data-when][hidden]");
    });
    part.hidden = !applies && !part.querySelector("[aria-invalid=true]");
  }
}
showWhatApplies();
document.addEventListener("input", (event) => {
  if (event.target.matches("select, [type=radio], [type=checkbox], [data-row]")) showWhatApplies();
});
