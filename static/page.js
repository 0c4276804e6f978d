// Every page works without these. They only make it quicker to use.
import { enhanceCalendars } from "./calendar.js";
import { enhanceList } from "./list.js";
import { enhanceSheet } from "./sheet.js";
import { enhanceSuggestions } from "./suggest.js";

enhanceCalendars();
enhanceSuggestions();
document.querySelectorAll("[data-list]:has(table)").forEach(enhanceList);
document.querySelectorAll("[data-sheet]").forEach(enhanceSheet);
document.querySelector(".error-summary")?.focus();
document.querySelector("[data-select-all]")?.select();

// A reload must not announce the same success again.
const address = new URL(location);
if (address.searchParams.has("done")) {
  address.searchParams.delete("done");
  history.replaceState(null, "", address);
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("[data-line]");
  if (link) {
    event.preventDefault();
    selectLine(document.querySelector(link.hash), Number(link.dataset.line));
  }
});

function selectLine(textarea, number) {
  const lines = textarea.value.split("\n");
  const start = lines.slice(0, number - 1).reduce((length, line) => length + line.length + 1, 0);
  textarea.focus();
  textarea.setSelectionRange(start, start + (lines[number - 1] ?? "").length);
  textarea.scrollTop = Math.max(0, number - 5) * parseFloat(getComputedStyle(textarea).lineHeight);
}
