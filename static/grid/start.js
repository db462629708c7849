// A session's page. Its grids save themselves, one request at a time, and the panels below them follow.
// No number is computed here.

import { Editor } from "./editor.js";
import { Outbox, Unreachable } from "./outbox.js";
import { rowOf } from "./table.js";

const RETRY_AFTER = 2000;
const QUIET_FOR = 500;
const SLOW_AFTER = 400;

class Bench {
  constructor(element) {
    Object.assign(this, { element, texts: element.dataset, outbox: new Outbox(element.dataset.store) });
    this.status = document.getElementById("saving");
    this.unsettled = new Set();
    const sections = this.texts.editable ? [...document.querySelectorAll("[data-section]")] : [];
    this.editors = sections.map((section) => new Editor(section, this));
    this.showStranded();
    if (!this.texts.editable) return;

    document.getElementById("change-reason")?.addEventListener("change", () => {
      this.editors.forEach((editor) => editor.retry((cell) => cell.fault.field === "reason"));
      this.changed();
    });
    window.addEventListener("online", () => this.changed());
    window.addEventListener("beforeunload", (event) => this.waiting.length && event.preventDefault());
    document.addEventListener("submit", (event) => this.holdBack(event), true);
    document.addEventListener("click", (event) => this.holdBack(event), true);
    if (!location.hash && !document.activeElement.matches("input")) this.editors[0]?.begin();
    this.changed();
  }

  get reason() {
    return document.getElementById("change-reason")?.value ?? "";
  }

  get waiting() {
    return this.editors.flatMap((editor) => editor.waiting).filter((cell) => !cell.stranded);
  }

  changed() {
    this.draining ??= this.drain().finally(() => (this.draining = undefined));
    this.showStatus();
    return this.draining;
  }

  async drain() {
    clearTimeout(this.timer);
    await Promise.resolve();
    try {
      for (let busy = true; busy; ) {
        busy = false;
        for (const editor of this.editors) {
          if (!(await editor.send())) continue;
          busy = true;
          this.unsettled.add(editor);
          if (this.trouble || this.said === "blocked") this.say((this.trouble = undefined));
        }
      }
      this.timer = setTimeout(() => this.settle(), QUIET_FOR);
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
      this.say((this.trouble = error.message));
      this.timer = setTimeout(() => this.changed(), RETRY_AFTER);
    }
    this.showStatus();
  }

  // The panels are slower than rows, and would hold up the next reading on the server. So they wait for a pause in the
  // typing, and load one at a time for as long as it lasts. What is missing comes first, since it also catches up with
  // changes to the standards.
  async settle() {
    const pause = this.timer;
    const panels = [...this.unsettled].flatMap(({ section }) => [budgets.get(section), () => showAnalysis(section)]);
    for (const show of panels.length ? [showStanding, ...panels] : []) {
      await show();
      if (this.draining || this.timer !== pause) return;
    }
    this.unsettled.clear();
  }

  // A step that leaves the page waits until all is saved. If something cannot be saved, only a link goes ahead.
  async holdBack(event) {
    const link = event.type === "click" && !event.ctrlKey && !event.metaKey && event.target.closest("a[href]");
    const form = event.type === "submit" && event.target.closest("[data-needs-saved]");
    if (!(link || form) || !this.waiting.length) return;
    event.preventDefault();
    for (const cell of this.waiting) if (!cell.fault) this.outbox.put({ ...cell, ready: true });
    await this.changed();
    if (link) return location.assign(link.href);
    if (!this.waiting.length) return form.requestSubmit(event.submitter);
    this.say(this.trouble ?? "blocked");
    document.querySelector("[data-state=refused], form[data-entries] [aria-invalid=true]")?.focus();
  }

  showStatus() {
    const stuck = this.trouble || this.waiting.some((cell) => cell.fault);
    const [state, tone] = !this.waiting.length ? ["saved", "good"] : stuck ? ["unsaved", "bad"] : ["busy", "neutral"];
    if (this.status.textContent !== this.status.dataset[state]) this.status.textContent = this.status.dataset[state];
    this.status.className = `badge ${tone}`;
  }

  showStranded() {
    const open = new Set(this.editors.map((editor) => editor.id));
    const cells = this.outbox.all().filter((cell) => cell.stranded || !open.has(cell.section));
    if (!cells.length) return;
    this.say("stranded");
    const discard = this.button("discard", () => {
      cells.forEach((cell) => this.outbox.remove(cell));
      this.say(undefined);
    });
    document.getElementById("bench-message").append(` ${cells.map((cell) => cell.text).join("; ")}`, discard);
  }

  say(name) {
    this.said = name;
    this.element.hidden = !name;
    document.getElementById("bench-message").textContent = this.texts[name] ?? "";
    if (!name) this.showStranded();
  }

  button(name, action) {
    const button = Object.assign(document.createElement("button"), { type: "button", className: "small" });
    button.textContent = this.texts[name];
    button.addEventListener("click", action);
    return button;
  }

  remember(name, value) {
    try {
      localStorage.setItem(`etalon-${name}`, value);
    } catch {}
  }

  remembered(name) {
    try {
      return localStorage.getItem(`etalon-${name}`);
    } catch {
      return null;
    }
  }
}

// A panel that cannot be reached stays as it is.
const reload = (address, target, swap) => htmx.ajax("GET", address, { source: target, target, swap }).catch(() => {});

function showStanding() {
  const panel = document.getElementById("standing");
  return reload(panel.dataset.standing, panel, "outerHTML");
}

function showAnalysis(section) {
  const panel = section.querySelector("[data-analysis]");
  return reload(panel.dataset.analysis, panel, "innerHTML");
}

// The budget below a grid is that of the row last clicked or typed in.
function followRows(section) {
  const panel = section.querySelector("[data-budget]");
  let current, timer, asked;
  const load = async () => {
    const address = (asked = `${panel.dataset.budget}?row=${current?.dataset.row ?? ""}`);
    const response = await fetch(address, { headers: { "HX-Request": "true" } }).catch(() => undefined);
    const markup = response?.ok && (await response.text());
    if (markup && address === asked) panel.innerHTML = markup;
  };
  const choose = (event) => {
    const row = rowOf(event.target);
    if (!row || row === current) return;
    current?.classList.remove("current");
    (current = row).classList.add("current");
    clearTimeout(timer);
    timer = setTimeout(load, event.type === "pointerdown" ? 0 : SLOW_AFTER);
  };
  section.addEventListener("pointerdown", choose);
  section.addEventListener("focusin", choose);
  return load;
}

const budgets = new Map([...document.querySelectorAll("[data-section]")].map((section) => [section, followRows(section)]));
const element = document.getElementById("bench");
if (element) new Bench(element);
