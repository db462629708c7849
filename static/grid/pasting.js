// Pasting a block of cells into a grid.

import { MOST_REPEATS, MOST_ROWS, addRow, ensureRepeats, inputsOf, isReading, linesOf, rowOf, rowsOf } from "./table.js";

export function blockOf(text) {
  const trimmed = text.replace(/[\r\n]+$/, "");
  if (!/[\t\r\n]/.test(trimmed)) return undefined;
  return trimmed.split(/\r\n|\r|\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
}

// The lines of words above the first line of numbers. A balance's "N 100 g" is no heading, since all its lines are alike.
export function headingsOf(block) {
  const hasFigure = (line) => /^[-+−–]?\s*[.,]?\d/.test(line[0]) || line.some((cell) => /\d[.,]\d/.test(cell));
  const above = block.slice(0, Math.max(0, block.findIndex(hasFigure)));
  return above.some((line) => line.some((cell) => /\p{L}/u.test(cell))) ? above : [];
}

// Whether the headings say only what the grid's own do. Any other may name another unit, or a mean among the readings.
export function arePlain(headings, table, start) {
  const words = (text) => text.split(/[\s\d()[\],.:#]+/).filter((word) => word && word !== "/");
  const fit = (text, known) => words(text).every((word) => word === table.dataset.unit || words(known.toLowerCase()).includes(word.toLowerCase()));
  const { nominalWords, readingWords } = table.dataset;
  if (!readingWords) return false;
  return headings.every((line) => line.every((text, across) => fit(text, across || isReading(start) ? readingWords : nominalWords)));
}

// The block as a table of its own. Readings alone get the nominal values of the rows that they would have gone into.
export function asTable(block, headings, table, start) {
  const nominal = table.dataset.nominalWords.split(" ")[0];
  const lacksNominals = isReading(start) && !headings.some(([first]) => first.toLowerCase().includes(nominal.toLowerCase()));
  const rows = rowsOf(table).slice(rowsOf(table).indexOf(rowOf(start)));
  const heads = [nominal, ...headings.slice(1).map(() => ""), ...rows.map((row) => inputsOf(row)[0].value)];
  return block.map((line, down) => (lacksNominals ? [heads[down] ?? "", ...line] : line).join("\t")).join("\n");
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
    // Readings of the point that stood here must not stay beside those of the one that takes its place.
    const head = inputs[0].dataset.column === "nominal" && width > before.length && (texts[0] || block[down - (down % series)][0]);
    const isAnother = head && parseFloat(head.replace(",", ".").replace("−", "-")) !== parseFloat(inputs[0].defaultValue);
    const placed = inputs.map((input, across) => [input, texts[across] ?? (isAnother && input.value ? "" : undefined)]);
    // Among rows that bring their nominal values, one that lacks it is refused for that, and so waits.
    const lacksNominal = inputs[0].dataset.column === "nominal" && !head && texts.some(Boolean) && block.some(([text]) => text);
    return placed.filter(([input, text], across) => text || (text === "" && (isReading(input) || (lacksNominal && !across))));
  });
}
