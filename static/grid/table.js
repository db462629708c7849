// The shape of a readings grid: finding its cells, and growing it. A row is a <tbody>, one for each point.

export const MOST_REPEATS = 100;
export const MOST_ROWS = 500;

export const rowOf = (element) => element.closest("tbody[data-row]");
export const rowsOf = (table) => [...table.tBodies];
export const inputsOf = (row) => [...row.querySelectorAll("input")];
export const isReading = (input) => input.dataset.repeat !== "0";
export const repeatsOf = (table) => table.querySelector("th.readings").colSpan;
export const linesOf = (row) => [...row.rows].filter((line) => !line.matches(".notes"));

export function cellOf(input) {
  return { row: rowOf(input).dataset.row, column: input.dataset.column, repeat: Number(input.dataset.repeat) };
}

export function findInput(table, { row, column, repeat }) {
  const body = rowsOf(table).find((each) => each.dataset.row === row);
  return body && inputsOf(body).find((input) => input.dataset.column === column && input.dataset.repeat === String(repeat));
}

// The server knows a new row by this key from then on. It starts with a letter, unlike a point's id.
export function addRow(table, key = `n${Date.now().toString(36)}${Math.random().toString(36).slice(2, 10)}`) {
  const row = table.closest("section").querySelector("template").content.querySelector("tbody").cloneNode(true);
  Object.assign(row.dataset, { row: key, added: "" });
  table.append(row);
  widen(row, repeatsOf(table));
  return row;
}

export function keepBlankRow(table) {
  const last = rowsOf(table).at(-1);
  if (!last || inputsOf(last).some((input) => input.value)) addRow(table);
}

export function ensureRepeats(table, repeats) {
  if (repeats <= repeatsOf(table)) return;
  table.querySelector("th.readings").colSpan = repeats;
  for (const row of rowsOf(table)) widen(row, repeats);
}

// All cells are as wide as the longest number, so that none hides a digit.
export function fitWidth(table, inputs) {
  const longest = Math.max(Number(table.dataset.longest ?? 5), ...inputs.map((input) => input.value.length));
  table.dataset.longest = Math.min(longest, 24);
  table.style.setProperty("--cell", `${Number(table.dataset.longest) + 2.5}ch`);
}

function widen(row, repeats) {
  for (const line of linesOf(row)) {
    const cells = line.querySelectorAll("td.reading");
    let last = cells[cells.length - 1];
    for (let repeat = cells.length + 1; repeat <= repeats; repeat++) {
      const model = last.querySelector("input");
      const input = Object.assign(document.createElement("input"), { autocomplete: "off" });
      Object.assign(input.dataset, { column: model.dataset.column, repeat });
      input.ariaLabel = model.ariaLabel.replace(/\d+$/, repeat);
      const cell = Object.assign(document.createElement("td"), { className: "num reading" });
      cell.append(input);
      last.after(cell);
      last = cell;
    }
  }
}
