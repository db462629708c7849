// Moving through a grid by keyboard.

import { inputsOf, isReading, rowOf, rowsOf } from "./table.js";

// Readings taken together are typed together: the first of each series, then the second of each.
function readingsInOrder(row) {
  return inputsOf(row).filter(isReading).sort((a, b) => a.dataset.repeat - b.dataset.repeat);
}

// The order in which Enter visits the cells. It ends in the blank row, so nothing is typed over: at a reading, which
// waits for a nominal value and so never becomes a point, or at the nominal value if points are being added.
function tour(table, byRun, from) {
  const rows = rowsOf(table).filter((row) => row === rowOf(from) || inputsOf(row).some((input) => input.value));
  const stops = rows.flatMap((row) => [...inputsOf(row).slice(1).filter((input) => !isReading(input)), ...readingsInOrder(row)]);
  if (byRun) stops.sort((a, b) => a.dataset.repeat - b.dataset.repeat);
  const blank = rowsOf(table).at(-1);
  const isAdding = "added" in rowOf(from).dataset && inputsOf(rowOf(from))[0].value;
  return [...stops, isAdding ? inputsOf(blank)[0] : readingsInOrder(blank)[0]];
}

// Past any readings that were typed first and wait for it.
function afterNominal(row) {
  return inputsOf(row).slice(1).find((input) => !input.dataset.state) ?? inputsOf(row)[1];
}

function vertically(table, input, step) {
  const series = isReading(input) ? "repeat" : "column";
  const same = [...table.querySelectorAll("input")].filter((each) => each.dataset[series] === input.dataset[series]);
  return same[same.indexOf(input) + step];
}

function sideways(input, step) {
  const atEdge = step < 0 ? input.selectionStart === 0 : input.selectionEnd === input.value.length;
  const line = [...input.closest("tr").querySelectorAll("input")];
  return atEdge ? line[line.indexOf(input) + step] : undefined;
}

export function nextCell(table, event, byRun) {
  const input = event.target;
  const step = event.shiftKey ? -1 : 1;
  if (event.isComposing || event.ctrlKey || event.altKey || event.metaKey) return undefined;
  if (event.key === "Enter" || (event.key === "Tab" && input.dataset.column !== "nominal")) {
    if (input.dataset.column === "nominal") return input.value ? afterNominal(rowOf(input)) : input;
    const stops = tour(table, byRun && event.key === "Enter", input);
    return stops[stops.indexOf(input) + step];
  }
  if (event.shiftKey) return undefined;
  return {
    ArrowUp: () => vertically(table, input, -1),
    ArrowDown: () => vertically(table, input, 1),
    ArrowLeft: () => sideways(input, -1),
    ArrowRight: () => sideways(input, 1),
  }[event.key]?.();
}
