// Typing into a long form sends nothing, so tell the server now and then that someone is at work.
"use strict";
{
  const address = document.currentScript.dataset.address;
  let told = Date.now();
  const tell = () => {
    if (Date.now() - told < 120_000) return;
    told = Date.now();
    fetch(address, { method: "POST", headers: pageHeaders() }).catch(() => {});
  };
  document.addEventListener("keydown", tell);
  document.addEventListener("pointerdown", tell);
}
