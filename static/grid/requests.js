// The grid's requests to the server, and why one failed.

const PATIENCE = 60_000;
const SENT_BY_A_PROXY = [502, 503, 504];

// `notice` names a notice in sessions/_bench.html. The message is the server's own explanation, if it gave one.
export class Failure extends Error {
  constructor(notice, explanation = "") {
    super(explanation);
    this.notice = notice;
  }
}

// The answer's JSON, which may be a refusal with a `detail`.
export async function post(address, body) {
  const reply = await send(address, { method: "POST", body });
  if (reply.status === 404) return { detail: "" };
  const answer = [200, 400, 409].includes(reply.status) && jsonIn(reply.text);
  if (!answer) throw failureOf(reply);
  return answer;
}

// A part of the page, and the version of the session that it shows.
export async function get(address) {
  const reply = await send(address, { cache: "no-store" });
  const version = Number(reply.headers.get("Session-Version"));
  if (!version) throw failureOf(reply);
  return { markup: reply.text, version };
}

async function send(address, options) {
  try {
    const response = await fetch(address, { ...options, headers: pageHeaders(), signal: AbortSignal.timeout(PATIENCE) });
    return { status: response.status, headers: response.headers, text: await response.text() };
  } catch {
    throw new Failure("offline");
  }
}

function failureOf({ status, headers, text }) {
  if (headers.has("Other-Person")) return new Failure("otherPerson");
  if (status === 401 || (status === 403 && !pageHeaders()["X-CSRFToken"])) return new Failure("signedOut");
  if (status === 500) return new Failure("failed");
  const explanation = explanationIn(text, headers.get("Content-Type") ?? "");
  if (explanation) return new Failure("refused", explanation);
  return new Failure(SENT_BY_A_PROXY.includes(status) ? "offline" : "failed");
}

// Etalon explains itself in JSON, in plain text, or in the first paragraph of an error page.
function explanationIn(text, type) {
  if (type.includes("json")) return jsonIn(text)?.detail;
  if (type.startsWith("text/plain")) return text.trim();
  return new DOMParser().parseFromString(text, "text/html").querySelector("main.plain .card p")?.textContent.trim();
}

function jsonIn(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
