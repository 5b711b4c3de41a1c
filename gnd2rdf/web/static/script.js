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

// The query editor: line numbers, the cursor at a syntax error, and only the parameters that the text has.
function edit(editor) {
  const lines = Object.assign(document.createElement("pre"), { className: "lines", ariaHidden: "true" });
  const fault = document.querySelector("[data-line]")?.dataset;
  const fields = [...editor.form.querySelectorAll(".parameter input")];
  const otherLanguage = document.querySelector("a[hreflang]");
  const asRun = otherLanguage.href;
  const isEdited = (field) => field.value !== field.defaultValue;
  editor.before(lines);

  function update() {
    const faulty = fault && !isEdited(editor) ? Number(fault.line) : 0;
    const numbers = editor.value.split("\n").map((_, at) => {
      const tag = at + 1 === faulty ? "mark" : "span";
      return Object.assign(document.createElement(tag), { textContent: `${at + 1}\n` });
    });
    lines.replaceChildren(...numbers);
    lines.scrollTop = editor.scrollTop;
    const variables = editor.value.replace(/^\s*#.*/gm, "").match(/(?<=[?$])[\p{L}\p{N}_]+/gu) ?? [];
    for (const field of fields) {
      field.closest("label").hidden = field.disabled = !variables.includes(field.name.slice("bind.".length));
      field.required = "required" in field.dataset;
    }
    // What was typed and not yet run goes along to the other language.
    const draft = new URLSearchParams(new FormData(editor.form));
    draft.set("lang", otherLanguage.hreflang);
    draft.set("run", "no");
    otherLanguage.href = [editor, ...fields].some(isEdited) ? `?${draft}` : asRun;
  }

  function showFault() {
    const texts = editor.value.split("\n");
    const line = Math.min(fault.line, texts.length);
    const before = [...texts[line - 1]].slice(0, fault.column - 1).join("");
    const place = [...texts.slice(0, line - 1), before].join("\n").length;
    editor.focus({ preventScroll: true });
    editor.setSelectionRange(place, place);
    // Browsers do not scroll to a cursor that a script has set.
    const style = getComputedStyle(editor);
    const pen = Object.assign(document.createElement("canvas").getContext("2d"), { font: style.font });
    editor.scrollTop = line * parseFloat(style.lineHeight) - editor.clientHeight / 2;
    editor.scrollLeft = pen.measureText(before).width - editor.clientWidth / 2;
  }

  editor.form.addEventListener("input", update);
  editor.addEventListener("scroll", () => (lines.scrollTop = editor.scrollTop));
  editor.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) editor.form.requestSubmit();
  });
  // By then the browser has restored what was typed, and has gone to the result.
  addEventListener("pageshow", () => {
    update();
    if (fault && !isEdited(editor)) setTimeout(showFault);
  });
  update();
}

document.querySelectorAll(".editor textarea").forEach(edit);

// A link to a term of the tree opens the term and the branches above it.
function revealTerm() {
  const term = document.querySelector(".tree") && document.getElementById(location.hash.slice(1));
  for (let branch = term?.closest("details"); branch; branch = branch.parentElement.closest("details")) branch.open = true;
  term?.scrollIntoView();
}
addEventListener("hashchange", revealTerm);
revealTerm();

// Where several records share an address, the fragment says which one was meant.
if (document.querySelector("[data-fragments]") && location.hash) {
  const decoded = (text) => new URLSearchParams(`text=${text.replace(/[+&]/g, encodeURIComponent)}`).get("text");
  const items = [...document.querySelectorAll("[data-fragments] li")];
  const link = items.find((item) => decoded(item.id) === decoded(location.hash.slice(1)))?.querySelector("a");
  if (link) location.replace(link.href);
}
