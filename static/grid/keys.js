// Moving through a grid by keyboard, and pasting into it.

import { MOST_REPEATS, MOST_ROWS, addRow, ensureRepeats, inputsOf, isReading, linesOf, rowOf, rowsOf } from "./table.js";

// Readings taken together are typed together: the first of each series, then the second of each.
function readingsInOrder(row) {
  return inputsOf(row).filter(isReading).sort((a, b) => a.dataset.repeat - b.dataset.repeat);
}

// The order in which Enter visits the cells. It ends at the nominal value of the blank row, so nothing is typed over.
function tour(table, byRun, from) {
  const rows = rowsOf(table).filter((row) => row === rowOf(from) || inputsOf(row).some((input) => input.value));
  const stops = rows.flatMap((row) => [...inputsOf(row).slice(1).filter((input) => !isReading(input)), ...readingsInOrder(row)]);
  if (byRun) stops.sort((a, b) => a.dataset.repeat - b.dataset.repeat);
  return [...stops, inputsOf(rowsOf(table).at(-1))[0]];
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
    if (input.dataset.column === "nominal") return input.value ? inputsOf(rowOf(input))[1] : input;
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

export function blockOf(text) {
  const trimmed = text.replace(/[\r\n]+$/, "");
  if (!/[\t\r\n]/.test(trimmed)) return undefined;
  return trimmed.split(/\r\n|\r|\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
}

// The inputs that a block goes into, with their texts. The grid grows to hold it; past its limits, nothing is pasted.
export function placeBlock(table, start, block) {
  const series = linesOf(rowOf(start)).length;
  const lines = () => rowsOf(table).flatMap(linesOf);
  const first = lines().indexOf(start.closest("tr"));
  const leading = [...start.closest("tr").querySelectorAll("input")].filter((input) => !isReading(input));
  const before = leading.slice(isReading(start) ? leading.length : leading.indexOf(start));
  const firstRepeat = Math.max(1, Number(start.dataset.repeat));
  const width = Math.max(...block.map((line) => line.findLastIndex(Boolean) + 1));
  // Nominal values alone are one a point, however many series a point has.
  const stride = width <= before.length ? series : 1;
  const repeats = firstRepeat - 1 + width - before.length;
  const rows = Math.ceil((first + (block.length - 1) * stride + 1) / series);
  if (repeats > MOST_REPEATS || rows > MOST_ROWS) return undefined;
  ensureRepeats(table, repeats);
  while (rowsOf(table).length < rows) addRow(table);
  const all = lines();
  return block.flatMap((texts, down) => {
    const line = all[first + down * stride];
    const shared = before.map((model) => inputsOf(rowOf(line)).find((input) => input.dataset.column === model.dataset.column));
    const inputs = [...shared, ...[...line.querySelectorAll("td.reading input")].slice(firstRepeat - 1)];
    return texts.map((text, across) => [inputs[across], text]).filter(([input, text]) => input && (text || isReading(input)));
  });
}
