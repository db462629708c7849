// On the home page: the sessions for which this browser still holds entries of the person who is signed in.

import { waitingInBrowser } from "./outbox.js";

const reminder = document.getElementById("waiting-entries");
const own = waitingInBrowser().filter((cell) => cell.person === document.body.dataset.person);
for (const session of new Set(own.map((cell) => cell.session))) {
  const link = Object.assign(document.createElement("a"), { href: `${reminder.dataset.sessions}${session}/`, textContent: `S-${session}` });
  reminder.querySelector("[data-links]").append(link, " ");
  reminder.hidden = false;
}
