// Suggestions while typing: an ARIA combobox on each search box. Without this script the box is a plain form.
"use strict";

{
  const PAUSE_MILLISECONDS = 120;
  const JAPANESE = /[\u3041-\u30fa\u3400-\u9fff]/;
  const words = document.currentScript.dataset;

  const element = (name, attributes, text = "") => {
    const made = document.createElement(name);
    for (const [attribute, value] of Object.entries(attributes)) made.setAttribute(attribute, value);
    made.textContent = text;
    return made;
  };

  const recordText = (text) => element("span", JAPANESE.test(text) ? { lang: "ja" } : {}, text);

  const option = (suggestion, id) => {
    const item = element("li", { id, role: "option", "aria-selected": "false", "data-url": new URL(suggestion.url).pathname });
    const kind = words[suggestion.series ? "series" : suggestion.type];
    const aside = [suggestion.variant && `← ${suggestion.variant}`, suggestion.description].filter(Boolean);
    item.append(recordText(suggestion.label), element("span", {}, kind));
    if (aside.length) item.append(recordText(aside.join(" · ")));
    return item;
  };

  document.querySelectorAll('.search-box input[name="q"]').forEach((input, number) => {
    const id = `suggestions-${number}`;
    const list = element("ul", { id, class: "suggestions", role: "listbox", "aria-label": words.name, hidden: "" });
    const status = element("span", { class: "suggestions-status", role: "status" });
    let active = -1;
    let composing = false;
    let timer, asking;

    input.closest(".search-box").append(list, status);
    input.autocomplete = "off";
    input.setAttribute("role", "combobox");
    input.setAttribute("aria-autocomplete", "list");
    input.setAttribute("aria-controls", id);
    input.setAttribute("aria-expanded", "false");

    const activate = (place) => {
      active = place;
      [...list.children].forEach((item, at) => item.setAttribute("aria-selected", at === place));
      if (place < 0) return input.removeAttribute("aria-activedescendant");
      input.setAttribute("aria-activedescendant", list.children[place].id);
      list.children[place].scrollIntoView({ block: "nearest" });
    };

    const show = (suggestions) => {
      list.replaceChildren(...suggestions.map((each, at) => option(each, `${id}-${at}`)));
      list.hidden = !suggestions.length;
      input.setAttribute("aria-expanded", !list.hidden);
      status.textContent = list.hidden ? "" : words.offered;
      activate(-1);
    };

    // An answer to an earlier text must never be shown.
    const forget = () => {
      clearTimeout(timer);
      asking?.abort();
    };

    const close = () => {
      forget();
      show([]);
    };

    const ask = async () => {
      const { signal } = (asking = new AbortController());
      let found = [];
      try {
        const response = await fetch(`${words.source}?${new URLSearchParams({ q: input.value })}`, { signal });
        if (response.ok) found = (await response.json()).suggestions;
      } catch {
        // Searching still works, so there is nothing to tell the patron.
      }
      if (!signal.aborted) show(found);
    };

    const changed = () => {
      if (composing) return;
      if (!input.value.trim()) return close();
      forget();
      activate(-1);
      timer = setTimeout(ask, PAUSE_MILLISECONDS);
    };

    input.addEventListener("compositionstart", () => {
      composing = true;
      close();
    });
    input.addEventListener("compositionend", () => {
      composing = false;
      changed();
    });
    input.addEventListener("input", changed);
    input.addEventListener("blur", close);
    input.form.addEventListener("submit", (event) => (composing ? event.preventDefault() : close()));

    input.addEventListener("keydown", (event) => {
      // Safari ends the composition before the Enter that confirms it, which only its key code gives away.
      if (composing || event.isComposing || event.keyCode === 229) return;
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (step && list.hidden) {
        changed();
      } else if (step) {
        const places = list.children.length + 1; // the box itself is one
        activate(((active + 1 + step + places) % places) - 1);
      } else if (event.key === "Enter" && active >= 0) {
        location.assign(list.children[active].dataset.url);
      } else if (event.key === "Escape" && !list.hidden) {
        close();
      } else {
        return;
      }
      event.preventDefault();
    });

    list.addEventListener("mousedown", (event) => event.preventDefault()); // the box keeps the focus
    list.addEventListener("click", (event) => {
      const chosen = event.target.closest("li");
      if (chosen) location.assign(chosen.dataset.url);
    });
  });
}
