// Puts the session as it is now in place of what the page shows, without disturbing whoever is typing.

import { cellOf, findInput, inputsOf, rowOf, rowsOf } from "./table.js";

// Gives nothing, and changes nothing, if the next keys would land on something that the typist has not seen.
// Else it gives a function that restores the focus, once the new grids have been started.
export function replaceWork(work, markup) {
  const fresh = Object.assign(document.createElement("div"), { innerHTML: markup });
  if (!fresh.querySelector("[data-cells]")) return undefined;
  const focused = work.contains(document.activeElement) && document.activeElement.matches("input") && document.activeElement;
  if (focused && !isNewRow(focused) && meaningOf(focused) !== meaningOf(twinIn(fresh, focused))) return undefined;
  if (focused && !fresh.querySelector(`#${focused.closest("[data-section]").id}`)) return undefined;

  // The old panels hold their place, marked as outdated, so that the page does not jump.
  for (const panel of fresh.querySelectorAll("[data-panel][data-outdated]")) {
    panel.append(...(work.querySelector(`[data-panel="${panel.dataset.panel}"]`)?.childNodes ?? []));
  }
  for (const details of work.querySelectorAll("details[id][open]")) fresh.querySelector(`#${details.id}`)?.setAttribute("open", "");
  const selection = focused && focused.type !== "radio" && [focused.selectionStart, focused.selectionEnd];
  work.replaceChildren(...fresh.children);
  htmx.process(work);
  return () => {
    const twin = focused && twinIn(work, focused);
    if (twin) twin.focus({ preventScroll: true });
    if (twin && selection) twin.setSelectionRange(...selection);
  };
}

const isNewRow = (input) => Boolean(rowOf(input)) && !inputsOf(rowOf(input))[0].value;

// What the input holds, and at which nominal value.
function meaningOf(input) {
  return input && [input.value, input.checked, rowOf(input) && inputsOf(rowOf(input))[0].value].join("\n");
}

function twinIn(root, input) {
  if (!rowOf(input)) return root.querySelector(`#${CSS.escape(input.id)}`);
  const table = root.querySelector(`#${input.closest("[data-section]").id} table.grid`);
  const row = table && (isNewRow(input) ? rowsOf(table).at(-1) : rowOf(input)).dataset.row;
  return table && findInput(table, { ...cellOf(input), row });
}
