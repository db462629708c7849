// The conditions, checks and pooled deviations above a section's grid. Each saves itself, as a cell does.

import { post } from "./requests.js";

// They wait in the outbox as the cells of a row of this name.
export const ENTRIES = "entries";

// A pooled deviation and its degrees of freedom are one statement.
const statementOf = (name) => name.replace(/(pooled\..*)\.(sd|dof)$/, "$1");

export class Entries {
  constructor(section, bench) {
    Object.assign(this, { bench, outbox: bench.outbox, id: section.dataset.section });
    this.form = section.querySelector("form[data-entries]");
    this.form.reset();
    this.names = new Set([...this.form.querySelectorAll("input:not([type=hidden])")].map((input) => input.name));
    // What this page last knew the server to have.
    this.seen = Object.fromEntries([...this.names].map((name) => [name, this.form.elements[name].value]));
    for (const cell of this.waiting) {
      if (this.names.has(cell.column)) this.fill(cell.column, cell.text);
      this.outbox.put({ ...cell, ready: true, stranded: !this.names.has(cell.column) });
    }

    this.form.addEventListener("input", (event) => this.typed(event.target, event.target.type === "radio"));
    this.form.addEventListener("change", (event) => this.typed(event.target, true));
    this.form.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !event.target.matches("input")) return;
      event.preventDefault();
      const inputs = [...section.querySelectorAll("form[data-entries] input:not([type=hidden]), td.reading input")];
      inputs.slice(inputs.indexOf(event.target) + 1).find((input) => input.checkVisibility())?.focus();
    });
  }

  get waiting() {
    return this.outbox.all().filter((cell) => cell.section === this.id && cell.row === ENTRIES && !cell.stranded);
  }

  fill(name, text) {
    for (const input of this.form.querySelectorAll(`[name="${CSS.escape(name)}"]`)) {
      if (input.type === "radio") input.checked = input.value === text;
      else input.value = text;
    }
  }

  typed(input, ready) {
    for (const column of [...this.names].filter((name) => statementOf(name) === statementOf(input.name))) {
      const cell = { section: this.id, row: ENTRIES, column, repeat: 0 };
      const was = this.outbox.get(cell)?.was ?? this.seen[column];
      const place = input.closest(".field").querySelector("legend, label").textContent;
      this.outbox.put({ ...cell, text: this.form.elements[column].value, was, ready, reason: this.bench.reason, place });
    }
    this.bench.changed();
  }

  async send(cells, reason) {
    for (const statement of Map.groupBy(cells, (cell) => statementOf(cell.column)).values()) {
      const fields = statement.flatMap(({ column, text, was }) => [[column, text], [`was:${column}`, was]]);
      const answer = await post(this.form.dataset.entries, new URLSearchParams([...fields, ["reason", reason], ["seen", this.bench.version]]));
      this.bench.answered(answer);
      statement.forEach((cell) => this.acknowledge(cell, answer));
      this.showFaults();
    }
  }

  acknowledge(sent, answer) {
    const detail = answer.faults?.join(" ") ?? (answer.detail || this.bench.texts.removed);
    const [now, stored] = [this.outbox.get(sent), answer.stored?.[sent.column]];
    const field = this.form.elements[sent.column];
    if (field.tagName) field.ariaInvalid = detail ? "true" : null;
    if (!detail) this.seen[sent.column] = stored;
    if (now?.text !== sent.text) {
      if (now && !detail) this.outbox.put({ ...now, was: stored });
    } else if (detail) {
      this.outbox.put({ ...now, fault: { detail, field: answer.field, theirs: answer.conflict ? stored : undefined } });
    } else {
      this.outbox.remove(now);
    }
  }

  showFaults() {
    const faulty = Map.groupBy(this.waiting.filter((cell) => cell.fault), (cell) => statementOf(cell.column));
    const notes = [...faulty.values()].map((cells) => {
      const note = Object.assign(document.createElement("p"), { className: "error", textContent: cells[0].fault.detail });
      if (cells[0].fault.field === "reason") note.append(" ", this.bench.reasonButton());
      if (cells[0].fault.theirs == null) return note;
      const choice = (name, textOf) => this.bench.button(name, () => this.settle(cells, textOf));
      note.append(" ", choice("keep", (cell) => cell.text), " ", choice("take", (cell) => cell.fault.theirs));
      return note;
    });
    const box = this.form.querySelector("[data-faults]");
    box.replaceChildren(...notes);
    box.hidden = !notes.length;
  }

  settle(cells, textOf) {
    for (const cell of cells) {
      this.fill(cell.column, textOf(cell));
      this.outbox.put({ ...cell, text: textOf(cell), was: cell.fault.theirs, fault: undefined });
    }
    this.showFaults();
    this.bench.changed();
  }
}
