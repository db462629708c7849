// A session's page. Its grids save themselves, one request at a time, and the panels below them follow.
// The page shows one version of the session, which moves on with its own entries. No number is computed here.

import { replaceWork } from "./catching_up.js";
import { Editor } from "./editor.js";
import { Notices } from "./notices.js";
import { Outbox, waitingInBrowser } from "./outbox.js";
import { Panels } from "./panels.js";
import { Failure, get } from "./requests.js";

const RETRY_AFTER = 2000;
const QUIET_FOR = 500;
const WATCH_EVERY = 4000;
const SIGN_IN_FAILURES = ["otherPerson", "signedOut"];

class Bench {
  constructor(element) {
    const [person, session] = [document.body.dataset.person, element.dataset.session];
    Object.assign(this, { element, texts: element.dataset, timer: 0, version: Number(element.dataset.version) });
    this.outbox = new Outbox(person, session, element.dataset.typist);
    this.notices = new Notices(element);
    this.work = document.getElementById("work");
    this.status = document.getElementById("saving");
    this.reasonField = document.getElementById("change-reason");
    this.panels = new Panels(this);
    this.startEditors();

    const others = waitingInBrowser().filter((cell) => cell.session === session && cell.person !== person);
    if (others.length) this.notices.show("others", "others", [...new Set(others.map((cell) => cell.typist))].join(", "));
    this.reasonField?.addEventListener("change", () => this.reasonGiven());
    window.addEventListener("online", () => this.changed());
    window.addEventListener("focus", () => this.watch());
    document.addEventListener("visibilitychange", () => this.watch());
    setInterval(() => this.watch(), WATCH_EVERY);
    window.addEventListener("beforeunload", (event) => this.waiting.length && !this.leaving && event.preventDefault());
    document.addEventListener("submit", (event) => this.holdBack(event), true);
    document.addEventListener("click", (event) => this.holdBack(event), true);
    if (!location.hash && !document.activeElement.matches("input")) this.editors[0]?.begin();
    for (const panel of this.panels.outdated) this.panels.load(panel);
    if (this.waiting.length) this.changed();
    this.showStatus();
  }

  startEditors() {
    this.editors = [...this.work.querySelectorAll("[data-section]:has([data-cells])")].map((section) => new Editor(section, this));
    this.showStranded();
  }

  get reason() {
    return this.reasonField?.value.trim() ?? "";
  }

  get waiting() {
    return this.editors.flatMap((editor) => editor.waiting).filter((cell) => !cell.stranded);
  }

  // An entry keeps the reason that stood in the field when it was typed. One that had none gets the next.
  reasonGiven() {
    for (const cell of this.waiting) {
      // A reason that is too long refuses the whole request.
      if (["reason", "session"].includes(cell.fault?.field)) this.outbox.put({ ...cell, reason: this.reason, fault: undefined });
      else if (!cell.reason) this.outbox.put({ ...cell, reason: this.reason });
    }
    this.changed();
  }

  reasonButton() {
    this.reasonField.closest("[hidden]")?.removeAttribute("hidden");
    return this.button("giveReason", () => this.reasonField.focus());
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
      for (let editor; (editor = this.editors.find((each) => each.ready.length)); ) {
        this.panels.outdate(editor.section);
        await editor.send();
        this.setTrouble(undefined);
        this.notices.clear("step");
      }
      this.timer = setTimeout(() => this.settle(), QUIET_FOR);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.setTrouble(error);
      this.timer = setTimeout(() => this.changed(), RETRY_AFTER);
    }
    this.showStatus();
  }

  // The panels are slower than rows, and would hold up the next reading on the server. So they wait for a pause in the
  // typing, and load one at a time for as long as it lasts.
  async settle() {
    const pause = this.timer;
    const isQuiet = () => !this.draining && this.timer === pause;
    if (!this.panels.outdated.length || this.settling === pause) return;
    this.settling = pause;
    for (const panel of this.panels.outdated) if (isQuiet() && !this.behind) await this.panels.load(panel);
    if (isQuiet() && this.behind && this.editors.length && !this.waiting.length) await this.catchUp(isQuiet);
    if (this.settling === pause) this.settling = undefined;
  }

  // Takes the answer to an entry. It names the new version only if nothing else has changed since the page's own.
  answered(answer) {
    if (answer.behind) this.setBehind(true);
    else this.version = answer.version ?? this.version;
  }

  // Whether the page shows this version. While an entry is on its way, a newer one may be that entry's own.
  shows(version) {
    if (version > this.version && !this.draining) this.setBehind(true);
    return version === this.version;
  }

  setBehind(behind) {
    this.behind = behind;
    this.notices.show("version", behind ? "behind" : "caughtUp");
    this.showStatus();
  }

  async catchUp(isQuiet) {
    const fresh = await get(location.pathname + location.search).catch(() => undefined);
    // Whoever is about to press a button decides on what the page shows now.
    const isDeciding = document.querySelector("[data-needs-saved] button:is(:hover, :focus)");
    const refocus = fresh && isQuiet() && !isDeciding && replaceWork(this.work, fresh.markup);
    if (!refocus) return;
    this.version = fresh.version;
    this.startEditors();
    refocus();
    this.setBehind(false);
    this.changed();
  }

  // Asks who is signed in, and which version the session has. A page that nobody types in never changes by itself.
  async watch() {
    if (document.hidden || this.watching || this.draining) return;
    this.watching = true;
    try {
      this.shows((await get(this.element.dataset.watch)).version);
      if (this.editors.some((editor) => editor.ready.length)) return;
      this.setTrouble(undefined);
      if (!this.behind && !this.draining) this.settle();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if ((this.editors.length || this.outbox.all().length) && SIGN_IN_FAILURES.includes(error.notice)) this.setTrouble(error);
    } finally {
      this.watching = false;
    }
  }

  // While someone else is signed in, nothing can be typed here, since it would wait under the name of the page's owner.
  setTrouble(failure) {
    if (!failure && !this.trouble) return;
    this.trouble = failure;
    if (failure) this.notices.show("connection", failure.notice, failure.message);
    else this.notices.clear("connection");
    if (!failure || SIGN_IN_FAILURES.includes(failure.notice)) {
      const controls = document.querySelectorAll("fieldset.until-started, #bench :is(input, button)");
      for (const control of controls) control.disabled = failure?.notice === "otherPerson";
    }
    this.showStatus();
  }

  // A step that leaves the page waits until all is saved. If something cannot be saved, only a link goes ahead.
  async holdBack(event) {
    const link = event.type === "click" && !event.ctrlKey && !event.metaKey && event.target.closest("a[href]");
    const form = event.type === "submit" && event.target.closest("[data-needs-saved]");
    // A notice's link signs in or reloads, and so leads back to the entries that wait.
    if (link && this.element.contains(link)) return (this.leaving = this.outbox.outlastsPage);
    if (form && !this.waiting.length) return this.complete(form);
    if (!(link || form) || !this.waiting.length) return;
    event.preventDefault();
    for (const cell of this.waiting) if (!cell.fault) this.outbox.put({ ...cell, ready: true });
    await this.changed();
    if (link) return location.assign(link.href);
    if (!this.waiting.length) return form.requestSubmit(event.submitter);
    if (!this.trouble) this.notices.show("step", "blocked");
    document.querySelector("[data-state=refused], form[data-entries] [aria-invalid=true]")?.focus();
  }

  // A step applies to the version that the page shows, and takes the page's reason along.
  complete(form) {
    form.elements.seen.value = this.version;
    if (form.elements.reason) form.elements.reason.value = this.reason;
  }

  showStatus() {
    this.work.classList.toggle("lagging", Boolean(this.trouble || this.behind));
    if (!this.status) return;
    const stuck = this.trouble || this.waiting.some((cell) => cell.fault);
    const [state, tone] = !this.waiting.length ? ["saved", "good"] : stuck ? ["unsaved", "bad"] : ["busy", "neutral"];
    if (this.status.textContent !== this.status.dataset[state]) this.status.textContent = this.status.dataset[state];
    this.status.className = `badge ${tone}`;
  }

  showStranded() {
    const open = new Set(this.editors.map((editor) => editor.id));
    const cells = this.outbox.all().filter((cell) => cell.stranded || !open.has(cell.section));
    const listed = cells.map((cell) => (cell.place ? `${cell.place}: ${cell.text}` : cell.text)).join("; ");
    if (cells.length) this.notices.show("stranded", "stranded", listed, () => cells.forEach((cell) => this.outbox.remove(cell)));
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

new Bench(document.getElementById("bench"));
