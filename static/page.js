// Progressive enhancement: every page also works without these scripts.
import { enhanceDiagram } from "./diagram.js";
import { enhanceCalendars } from "./calendar.js";
import { enhanceList } from "./list.js";
import { enhancePasskeyButton } from "./passkey.js";
import { enhanceSheet } from "./sheet.js";
import { enhanceSuggestions } from "./suggest.js";

enhanceCalendars();
enhanceSuggestions();
document.querySelectorAll("[data-list]:has(table)").forEach(enhanceList);
document.querySelectorAll("[data-sheet]").forEach(enhanceSheet);
document.querySelectorAll("[data-diagram]").forEach(enhanceDiagram);
document.querySelectorAll("[data-passkey]").forEach(enhancePasskeyButton);
document.querySelector(".error-summary")?.focus();
document.querySelector("[data-select-all]")?.select();

// Warn before leaving a page that holds form text which is saved nowhere else, other than by posting it.
let posting = false;
document.addEventListener("submit", (event) => { posting = !event.defaultPrevented; });
addEventListener("beforeunload", (event) => {
  if (!posting && document.querySelector("[data-unpublished=true]")) event.preventDefault();
});

// A reload must not announce the same success again.
const address = new URL(location);
if (address.searchParams.has("done")) {
  address.searchParams.delete("done");
  history.replaceState(null, "", address);
}


