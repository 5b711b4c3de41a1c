// Suggestions and shortcuts. Every page also works without this script.
"use strict";

// Suggestions under a search field, as an ARIA combobox.
function suggest(input) {
  const list = Object.assign(document.createElement("ul"), { id: "suggestions", hidden: true });
  list.setAttribute("role", "listbox");
  list.setAttribute("aria-label", input.dataset.label);
  input.after(list);
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);
  let active = -1, timer, request;

  function mark(index) {
    active = index;
    [...list.children].forEach((item, at) => item.setAttribute("aria-selected", at === index));
    if (index < 0) return input.removeAttribute("aria-activedescendant");
    input.setAttribute("aria-activedescendant", list.children[index].id);
    list.children[index].scrollIntoView({ block: "nearest" });
  }

  function option(entity, index) {
    const item = Object.assign(document.createElement("li"), { id: `suggestion-${index}` });
    item.setAttribute("role", "option");
    item.append(
      Object.assign(document.createElement("bdi"), { textContent: entity.name }),
      Object.assign(document.createElement("span"), { textContent: entity.description, className: "note" }),
    );
    const address = input.dataset.record.replace(/ID(?=$|\?)/, () => encodeURIComponent(entity.id));
    item.addEventListener("click", () => location.assign(address));
    return item;
  }

  function show(entities) {
    list.replaceChildren(...entities.map(option));
    list.hidden = !entities.length;
    input.setAttribute("aria-expanded", !list.hidden);
    mark(-1);
  }

  function cancel() {
    clearTimeout(timer);
    request?.abort();
  }

  async function ask() {
    const address = new URL(input.dataset.suggest, location.href);
    address.searchParams.set("prefix", input.value);
    request = new AbortController();
    try {
      show((await (await fetch(address, { signal: request.signal })).json()).result);
    } catch (error) {
      if (error.name !== "AbortError") show([]);
    }
  }

  input.addEventListener("input", () => {
    cancel();
    mark(-1);
    if (input.value.trim()) timer = setTimeout(ask, 120);
    else show([]);
  });
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (list.hidden || event.isComposing) return;
    // The field itself is the place before the first option and after the last.
    const places = list.children.length + 1;
    if (step) mark(((active + 1 + step + places) % places) - 1);
    else if (event.key === "Enter" && active >= 0) list.children[active].click();
    else if (event.key === "Escape") show([]);
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", () => {
    cancel();
    show([]);
  });
  // The field keeps the focus, or the list would be gone before the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  show([]);
}

document.querySelectorAll("input[data-suggest]").forEach(suggest);
document.querySelector("textarea")?.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) event.target.form.requestSubmit();
});

// Where several records share an address, the fragment says which one was meant.
if (document.querySelector("[data-fragments]") && location.hash) {
  const decoded = (text) => new URLSearchParams(`text=${text.replace(/[+&]/g, encodeURIComponent)}`).get("text");
  const items = [...document.querySelectorAll("[data-fragments] li")];
  const link = items.find((item) => decoded(item.id) === decoded(location.hash.slice(1)))?.querySelector("a");
  if (link) location.replace(link.href);
}
