// One section's grid: each cell saves itself, and the server's answer is put into its row.

import { Entries, ENTRIES } from "./entries.js";
import { nextCell } from "./keys.js";
import { arePlain, asTable, blockOf, headingsOf, placeBlock } from "./pasting.js";
import { post } from "./requests.js";
import { addRow, cellOf, ensureRepeats, findInput, fitWidth, inputsOf, keepBlankRow, rowOf, rowsOf } from "./table.js";

const NO_OUTCOME = { figures: [], notes: "", marks: {}, partial: false };
const isNominal = (cell) => cell.column === "nominal" && !cell.repeat;

export class Editor {
  constructor(section, bench) {
    Object.assign(this, { section, bench, outbox: bench.outbox, id: section.dataset.section });
    this.table = section.querySelector("table.grid");
    this.entries = new Entries(section, bench);
    this.order = section.querySelector("[data-order]");
    this.order.value = bench.remembered("order") ?? "row";
    this.order.addEventListener("change", () => bench.remember("order", this.order.value));

    for (const input of this.table.querySelectorAll("input")) input.value = input.defaultValue;
    this.restore();
    keepBlankRow(this.table);
    fitWidth(this.table, [...this.table.querySelectorAll("input")]);

    this.table.addEventListener("input", (event) => this.typed([event.target], false));
    this.table.addEventListener("focusout", (event) => event.target.matches("input") && this.commit(event.target));
    this.table.addEventListener("keydown", (event) => event.target.matches("input") && this.key(event));
    this.table.addEventListener("paste", (event) => this.paste(event));
    section.querySelector("fieldset.until-started").disabled = false;
  }

  get waiting() {
    return this.outbox.all().filter((cell) => cell.section === this.id);
  }

  get ready() {
    const waiting = this.waiting.filter((cell) => !cell.stranded);
    const canGo = (cell) => cell.ready && !cell.fault;
    // A row goes in with its nominal value, or waits.
    const held = new Set(waiting.filter((cell) => isNominal(cell) && !canGo(cell)).map((cell) => cell.row));
    return waiting.filter((cell) => canGo(cell) && !held.has(cell.row));
  }

  // In a section without readings, at the first thing that it asks for.
  begin() {
    const readings = [...this.table.querySelectorAll("td.reading input")];
    if (readings.some((input) => input.value)) return;
    const asked = [...this.section.querySelectorAll("form[data-entries] > .fields input, table.grid input")];
    asked.find((input) => (input.type === "radio" ? !input.form.elements[input.name].value : !input.value && !input.placeholder))?.focus();
  }

  restore() {
    for (const cell of this.waiting.filter((each) => !each.stranded && each.row !== ENTRIES)) {
      ensureRepeats(this.table, cell.repeat);
      if (!rowsOf(this.table).some((row) => row.dataset.row === cell.row)) addRow(this.table, cell.row);
      const input = findInput(this.table, cell);
      if (input) input.value = cell.text;
      if (!input) this.outbox.put({ ...cell, stranded: true });
      else if (!cell.ready) this.outbox.put({ ...cell, fault: { field: "unfinished", detail: this.bench.texts.unfinished } });
    }
    rowsOf(this.table).forEach((row) => this.show(row));
  }

  cellOf(input) {
    return { section: this.id, ...cellOf(input) };
  }

  typed(inputs, pasted) {
    const { reason } = this.bench;
    for (const input of inputs) {
      const cell = this.cellOf(input);
      const earlier = this.outbox.get(cell);
      // Once a text may have reached the server, going back to the old one is a change like any other.
      const sent = earlier?.sent || earlier?.ready;
      const place = `${inputsOf(rowOf(input))[0].value} ${input.ariaLabel}`.trim();
      // The server needs all of a paste's nominal values, to tell their directions.
      if (input.value === input.defaultValue && !sent && !(pasted && isNominal(cell))) this.outbox.remove(cell);
      else this.outbox.put({ ...cell, text: input.value, was: earlier?.was ?? input.defaultValue, ready: pasted, pasted: pasted || earlier?.pasted, sent, reason, place });
    }
    new Set(inputs.map(rowOf)).forEach((row) => this.show(row));
    keepBlankRow(this.table);
    fitWidth(this.table, inputs);
    this.bench.changed();
  }

  commit(input, confirmed = false) {
    const cell = this.outbox.get(this.cellOf(input));
    if (cell && !cell.ready && (confirmed || !cell.fault)) this.outbox.put({ ...cell, ready: true, fault: undefined });
    this.bench.changed();
  }

  key(event) {
    if (event.key === "Escape") return this.giveUp(event.target);
    const next = nextCell(this.table, event, this.order.value === "run");
    if (event.key === "Enter") this.commit(event.target, true);
    if (next || event.key === "Enter") event.preventDefault();
    next?.focus();
    next?.select();
  }

  paste(event) {
    const block = blockOf(event.clipboardData.getData("text/plain"));
    if (!block || !event.target.matches("input")) return;
    event.preventDefault();
    const headings = headingsOf(block);
    if (headings.length && !arePlain(headings, this.table, event.target)) return this.preview(asTable(block, headings, this.table, event.target));
    const placed = placeBlock(this.table, event.target, block.slice(headings.length));
    if (!placed) return this.bench.notices.show("step", "tooWide");
    if (headings.length) this.bench.notices.show("paste", "headings", headings.flat().filter(Boolean).join(", "));
    else this.bench.notices.clear("paste");
    for (const [input, text] of placed) input.value = text;
    this.typed(placed.map(([input]) => input), true);
  }

  // Sends a table the way of a file, so that what its headings say is read and shown before anything is entered.
  preview(text) {
    const [form, files] = [this.section.querySelector("form[data-pasted]"), new DataTransfer()];
    files.items.add(new File([text], form.dataset.pasted));
    form.elements.file.files = files.files;
    form.requestSubmit();
  }

  // Sends what is ready, once, as far as it has one reason.
  async send() {
    const [[reason, first]] = Map.groupBy(this.ready, (cell) => cell.reason || this.bench.reason);
    const rows = new Set(first.map((cell) => cell.row));
    const ready = [...new Set([...first, ...this.ready.filter((cell) => isNominal(cell) && rows.has(cell.row))])];
    await this.entries.send(ready.filter((cell) => cell.row === ENTRIES), reason);
    // Even without cells, since the answer brings the rows that follow from the entries.
    await this.sendCells(ready.filter((cell) => cell.row !== ENTRIES), reason);
  }

  async sendCells(cells, reason) {
    const heads = new Map(rowsOf(this.table).map((row) => [row.dataset.row, inputsOf(row)[0].defaultValue]));
    const body = {
      cells: cells.map(({ row, column, repeat, text, was, pasted }) => ({ row, column, repeat, text, was, pasted, nominal: heads.get(row) })),
      reason,
      version: this.bench.version,
      layout: this.table.dataset.layout,
    };
    const answer = await post(this.table.dataset.cells, JSON.stringify(body));
    this.bench.answered(answer);
    const refused = { field: "session", detail: answer.detail || this.bench.texts.removed };
    cells.forEach((cell, index) => this.acknowledge(cell, answer.cells?.[index] ?? refused));
    this.table.dataset.layout = answer.layout ?? "";
    const touched = new Set(cells.map((cell) => cell.row));
    for (const row of rowsOf(this.table)) {
      // On a page that is behind, new results would stand beside old readings.
      const outcome = answer.behind ? touched.has(row.dataset.row) && NO_OUTCOME : answer.rows?.[row.dataset.row];
      if (outcome) setOutcome(row, outcome);
      if (outcome || touched.has(row.dataset.row)) this.show(row);
    }
  }

  acknowledge(sent, answer) {
    const input = findInput(this.table, sent);
    const now = this.outbox.get(sent);
    const typedSince = now && now.text !== sent.text;
    if (answer.detail) {
      if (now && !typedSince) this.outbox.put({ ...now, fault: answer });
      return;
    }
    const shown = input.value;
    input.defaultValue = answer.text;
    if (answer.text !== sent.was) input.parentElement.classList.remove("excluded");
    if (typedSince) {
      this.outbox.put({ ...now, was: answer.text });
    } else {
      this.outbox.remove(sent);
      if (shown !== answer.text) input.value = answer.text;
    }
    // Readings that waited for their row's nominal value can go now.
    if (sent.column === "nominal") this.retry((cell) => cell.row === sent.row && cell.fault.field === "point");
  }

  retry(test) {
    for (const cell of this.waiting) if (cell.fault && test(cell)) this.outbox.put({ ...cell, fault: undefined });
  }

  // Gives up what was typed in a cell, for the text that the server has. If that is in doubt, the server is asked.
  giveUp(input) {
    const cell = this.outbox.get(this.cellOf(input));
    if (!cell) return;
    const text = (input.value = input.defaultValue = cell.fault?.theirs ?? input.defaultValue);
    const inDoubt = cell.fault ? cell.fault.theirs != null : cell.sent || cell.ready;
    if (inDoubt) this.outbox.put({ ...cell, text, was: text, ready: true, fault: undefined });
    else this.outbox.remove(cell);
    // What was entered beside the nominal value that is given up does not belong under the old one, unless a person says so.
    const beside = isNominal(cell) && text ? this.waiting.filter((each) => each.row === cell.row && !isNominal(each)) : [];
    for (const each of beside) this.outbox.put({ ...each, ready: false, fault: { field: "unfinished", detail: this.bench.texts.otherNominal } });
    this.show(rowOf(input));
    this.bench.changed();
  }

  show(row) {
    const notes = new Map();
    for (const input of inputsOf(row)) {
      const cell = this.outbox.get(this.cellOf(input));
      if (cell) input.dataset.state = cell.fault ? "refused" : "unsaved";
      else delete input.dataset.state;
      input.ariaInvalid = cell?.fault || (!cell && input.dataset.mark === "fault") ? "true" : null;
      if (cell?.fault) notes.set(cell.fault.theirs == null ? cell.fault.detail : input, this.note(input, cell));
    }
    row.classList.toggle("unsaved", Boolean(row.querySelector("[data-state]")));
    const box = row.querySelector("[data-faults]");
    const list = [...notes.values()];
    if (box.textContent !== list.map((note) => note.textContent).join("")) box.replaceChildren(...list);
  }

  note(input, cell) {
    const note = Object.assign(document.createElement("p"), { className: "error", textContent: cell.fault.detail });
    const { theirs, field, removal } = cell.fault;
    if (field === "reason") note.append(this.bench.reasonButton());
    if (removal) {
      const remove = async () => {
        this.giveUp(input);
        await this.bench.changed();
        location.assign(removal);
      };
      note.append(this.bench.button("remove", remove));
    }
    if (theirs != null) {
      const resend = (text) => {
        input.defaultValue = theirs;
        input.value = text;
        this.outbox.put({ ...cell, text, was: theirs, fault: undefined });
        this.show(rowOf(input));
        this.bench.changed();
        input.focus();
      };
      note.append(this.bench.button("keep", () => resend(cell.text)), this.bench.button("take", () => resend(theirs)));
    }
    return note;
  }
}

// The markup comes from the server, which has escaped all text in it.
function setOutcome(row, outcome) {
  row.querySelectorAll("td.figure").forEach((cell, index) => (cell.innerHTML = outcome.figures[index] ?? ""));
  row.querySelector("[data-notes]").innerHTML = outcome.notes;
  if ("label" in outcome) row.querySelector("td.label").textContent = outcome.label;
  row.classList.toggle("partial", outcome.partial);
  for (const input of inputsOf(row)) {
    const { column, repeat } = input.dataset;
    const mark = outcome.marks[repeat === "0" ? column : `${column}.${repeat}`];
    if (mark) input.dataset.mark = mark;
    else delete input.dataset.mark;
  }
}
