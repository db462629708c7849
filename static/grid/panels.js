// The parts of a session's page that load apart from its grids: what is missing, budgets, charts and curves.
// A panel is marked as outdated from the moment of an entry until it has been loaded for the version that the page shows.

import { Failure, get } from "./requests.js";
import { rowOf } from "./table.js";

const SLOW_AFTER = 400;

export class Panels {
  constructor(bench) {
    Object.assign(this, { bench, work: bench.work, asked: new WeakMap() });
    for (const type of ["pointerdown", "focusin"]) this.work.addEventListener(type, (event) => this.followRow(event));
    // A curve that waits for the worker asks for itself, through htmx.
    const outdateAround = (event) => event.target.closest("[data-panel]")?.toggleAttribute("data-outdated", true);
    for (const type of ["htmx:sendError", "htmx:responseError"]) this.work.addEventListener(type, outdateAround);
    this.work.addEventListener("htmx:beforeSwap", (event) => {
      const version = Number(event.detail.xhr.getResponseHeader("Session-Version"));
      if (!version || bench.shows(version)) return;
      event.detail.shouldSwap = false;
      outdateAround(event);
    });
  }

  // What is missing comes first, since asking for it also catches up with changes to the standards.
  get outdated() {
    return [...new Set(["#standing[data-outdated]", "[data-outdated]"].flatMap((each) => [...this.work.querySelectorAll(each)]))];
  }

  outdate(section) {
    for (const panel of [document.getElementById("standing"), ...section.querySelectorAll("[data-panel]")]) {
      panel.toggleAttribute("data-outdated", true);
    }
  }

  // The markup comes from the server, which has escaped all text in it.
  async load(panel) {
    const request = get(panel.dataset.panel + (panel.dataset.ofRow ? `?row=${panel.dataset.ofRow}` : ""));
    this.asked.set(panel, request);
    try {
      const { markup, version } = await request;
      if (this.asked.get(panel) !== request) return;
      if (!this.bench.shows(version)) return panel.toggleAttribute("data-outdated", true);
      panel.innerHTML = markup;
      htmx.process(panel);
      markScrollers();
      panel.toggleAttribute("data-outdated", Boolean(this.bench.draining || this.bench.trouble));
      panel.removeAttribute("data-failed");
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      for (const mark of ["data-outdated", "data-failed"]) panel.toggleAttribute(mark, true);
    }
  }

  // The budget below a grid is that of the row last clicked or typed in.
  followRow(event) {
    const row = rowOf(event.target);
    if (!row || row.matches(".current")) return;
    const panel = row.closest("[data-section]").querySelector("[data-budget]");
    row.parentElement.querySelector(":scope > .current")?.classList.remove("current");
    row.classList.add("current");
    panel.dataset.ofRow = row.dataset.row;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.load(panel), event.type === "pointerdown" ? 0 : SLOW_AFTER);
  }
}
