// What has been typed and not yet acknowledged by the server. It lives in localStorage, so it outlasts the page.

export class Outbox {
  constructor(prefix) {
    this.prefix = prefix;
    this.cells = new Map();
    try {
      const stored = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
      const cells = stored.map((key) => JSON.parse(localStorage.getItem(key)));
      for (const cell of cells.sort((a, b) => a.at - b.at)) this.cells.set(this.key(cell), { ...cell, ready: true });
    } catch {
      // Without storage the page still warns before it is left.
    }
  }

  key({ section, row, column, repeat }) {
    return `${this.prefix}${section}:${row}:${column}:${repeat}`;
  }

  get(cell) {
    return this.cells.get(this.key(cell));
  }

  // `ready` is false while the cell is still being typed in.
  put(cell) {
    const kept = { at: performance.timeOrigin + performance.now() + this.cells.size / 1000, ...cell };
    this.cells.set(this.key(cell), kept);
    try {
      localStorage.setItem(this.key(cell), JSON.stringify({ ...kept, fault: undefined }));
    } catch {}
  }

  remove(cell) {
    this.cells.delete(this.key(cell));
    try {
      localStorage.removeItem(this.key(cell));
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
