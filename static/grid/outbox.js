// What has been typed and not yet acknowledged by the server. It lives in localStorage, so it outlasts the page.

export class Outbox {
  constructor(prefix) {
    // Each tab stores under a name of its own, so that two of them never write over one another.
    Object.assign(this, { prefix, tab: Math.random().toString(36).slice(2), cells: new Map() });
    try {
      const names = Object.keys(localStorage).filter((name) => name.startsWith(prefix));
      const found = names.map((name) => ({ ...JSON.parse(localStorage.getItem(name)), name }));
      for (const cell of found.sort((a, b) => a.at - b.at)) this.adopt(cell);
    } catch {
      // Without storage the page still warns before it is left.
    }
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
    const kept = { at: performance.timeOrigin + performance.now() + this.cells.size / 1000, ...cell, name };
    this.cells.set(this.key(cell), kept);
    try {
      // A fault is found again on sending, except where the cell must not be sent until a person has looked at it.
      localStorage.setItem(name, JSON.stringify({ ...kept, fault: undefined, ready: kept.ready && kept.fault?.field !== "row" }));
      if (earlier && earlier.name !== name) localStorage.removeItem(earlier.name);
    } catch {}
  }

  remove(cell) {
    const name = this.get(cell)?.name;
    this.cells.delete(this.key(cell));
    try {
      localStorage.removeItem(name);
    } catch {}
  }

  all() {
    return [...this.cells.values()];
  }
}

export class Unreachable extends Error {}

// The token is read afresh each time, since signing in again in another tab replaces it.
export async function post(address, body) {
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
  const headers = { "X-CSRFToken": token, "HX-Request": "true" };
  let response;
  try {
    response = await fetch(address, { method: "POST", headers, body, signal: AbortSignal.timeout(60_000) });
    if (response.ok || response.status === 409 || response.status === 400) return await response.json();
  } catch {}
  if (response?.status === 404) return { detail: "" };
  throw new Unreachable([401, 403].includes(response?.status) ? "signedOut" : "offline");
}
