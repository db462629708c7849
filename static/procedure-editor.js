// The procedure editor's conveniences. The server checks the definition and computes the trial budget.
"use strict";

{
  const editor = document.getElementById("editor");

  // Each input's heading, and the symbols that other fields suggest, follow what is typed.
  function echo() {
    for (const place of editor.querySelectorAll("[data-echo]")) {
      const field = editor.elements[place.closest("[data-prefix]").dataset.prefix + place.dataset.echo];
      place.textContent = field.selectedOptions?.[0]?.text ?? (field.value || place.dataset.empty || "");
    }
    const symbols = [...editor.querySelectorAll("[data-echo=name]")].map((place) => place.textContent);
    document.getElementById("input-names").replaceChildren(...symbols.filter(Boolean).map((name) => new Option(name)));
  }
  echo();
  editor.addEventListener("input", (event) => {
    if (event.target.list?.id !== "input-names") echo();
  });

  editor.addEventListener("click", (event) => {
    const link = event.target.closest("[data-go-to-field]");
    const field = link && document.getElementById(link.getAttribute("href").slice(1));
    if (!field) return;
    event.preventDefault();
    field.closest("details")?.setAttribute("open", "");
    field.focus();
  });

  // While someone types a trial figure, those fields stay in place and only their suggestions change.
  document.addEventListener("htmx:oobBeforeSwap", (event) => {
    if (!event.detail.target.contains(document.activeElement)) return;
    event.detail.shouldSwap = false;
    for (const fresh of event.detail.fragment.querySelectorAll("input")) {
      document.getElementById(fresh.id)?.setAttribute("placeholder", fresh.placeholder);
    }
  });

  editor.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.closest("#trial-values")) event.preventDefault();
  });
}
