// What has been typed and not yet acknowledged by the server. It lives in localStorage, so it outlasts the page.
// An outbox is one person's, for one session. Nobody else's page reads from it or removes anything.

// Everybody's entries, each with its `person` and `session`.
export function waitingInBrowser() {
  try {
    return Object.keys(localStorage).flatMap((name) => {
      const [, person, session] = name.match(/^etalon:(\d+):(\d+):/) ?? [];
      return person ? [{ ...JSON.parse(localStorage.getItem(name)), name, person, session }] : [];
    });
  } catch {
    // Without storage the page still warns before it is left.
    return [];
  }
}

export class Outbox {
  // `typist` is the person's name, by which the next one at this computer is told whose entries wait.
  constructor(person, session, typist) {
    // Each tab stores under a name of its own, so that two of them never write over one another.
    Object.assign(this, { typist, prefix: `etalon:${person}:${session}:`, tab: Math.random().toString(36).slice(2) });
    Object.assign(this, { cells: new Map(), outlastsPage: true });
    const found = waitingInBrowser().filter((cell) => cell.name.startsWith(this.prefix));
    for (const cell of found.sort((a, b) => a.at - b.at)) this.adopt(cell);
  }

  // Of two texts for one cell the later is taken, and the earlier is shown as one that was never saved.
  adopt(cell) {
    const earlier = this.get(cell);
    if (earlier?.text === cell.text) this.remove(earlier);
    else if (earlier) this.cells.set(earlier.name, { ...earlier, stranded: true, alias: earlier.name });
    this.cells.set(this.key(cell), cell);
  }

  key({ alias, section, row, column, repeat }) {
    return alias ?? `${this.prefix}${section}:${row}:${column}:${repeat}`;
  }

  get(cell) {
    return this.cells.get(this.key(cell));
  }

  // `ready` is false while the cell is still being typed in.
  put(cell) {
    const [earlier, name] = [this.get(cell), `${this.key(cell)}:${this.tab}`];
    const kept = { at: performance.timeOrigin + performance.now() + this.cells.size / 1000, ...cell, name, typist: this.typist };
    this.cells.set(this.key(cell), kept);
    try {
      // A fault is found again on sending, except where the cell must not be sent until a person has looked at it.
      localStorage.setItem(name, JSON.stringify({ ...kept, fault: undefined, ready: kept.ready && kept.fault?.field !== "row" }));
      if (earlier && earlier.name !== name) this.unstore(earlier);
    } catch {
      this.outlastsPage = false;
    }
  }

  remove(cell) {
    const kept = this.get(cell);
    this.cells.delete(this.key(cell));
    if (kept) this.unstore(kept);
  }

  // The tab that an entry was adopted from may have stored a newer text since, which stays.
  unstore({ name, text }) {
    try {
      if (name.endsWith(`:${this.tab}`) || JSON.parse(localStorage.getItem(name))?.text === text) localStorage.removeItem(name);
    } catch {}
  }

  all() {
    return [...this.cells.values()];
  }
}
