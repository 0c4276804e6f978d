import { afterPause } from "./support.js";

/** Type-ahead through a datalist, which the browser itself makes accessible. */
export function enhanceSuggestions() {
  const list = Object.assign(document.createElement("datalist"), { id: "suggestions" });
  document.body.append(list);

  async function suggest(input) {
    const asked = input.value;
    const address = new URL(input.dataset.suggest, location);
    address.searchParams.set("q", asked);
    const answer = await fetch(address, { headers: { Accept: "application/json" } });
    const found = answer.ok ? await answer.json() : [];
    if (input.value === asked && input === document.activeElement) {
      list.replaceChildren(...found.map((text) => new Option("", text)));
    }
  }

  const suggestSoon = afterPause(150, suggest);
  document.addEventListener("focusin", ({ target }) => {
    if (target.dataset?.suggest) {
      list.replaceChildren();
      target.setAttribute("list", list.id);
      suggest(target);
    }
  });
  document.addEventListener("input", ({ target }) => {
    if (target.dataset.suggest) suggestSoon(target);
  });
}
