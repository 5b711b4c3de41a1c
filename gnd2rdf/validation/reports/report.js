// Keeps the filter in the address, so that it survives a reload, and lists the ids that it shows.
const form = document.querySelector("form");
const selects = [...form.querySelectorAll("select")];
const ids = document.querySelector(".ids");
const [list, button, output] = ["textarea", "button", "output"].map(name => ids.querySelector(name));
// A rule's number changes from report to report; its id does not.
const keyOf = option => option.dataset.key ?? option.value;

function listIds() {
  const shown = selector => [...document.querySelectorAll(selector)].filter(one => one.getClientRects().length);
  const found = new Set(shown("[data-id]").map(row => row.dataset.id));
  list.value = [...found].map(id => `${id}\n`).join("");
  ids.querySelector("span").textContent = found.size;
  ids.querySelector(".soft").hidden = !shown(".rest").length;
  output.value = "";
}

function update() {
  listIds();
  const chosen = selects.filter(select => select.value).map(select => [select.name, keyOf(select.selectedOptions[0])]);
  const address = new URL(location);
  address.search = new URLSearchParams(chosen);
  history.replaceState(null, "", address);
}

for (const select of selects) {
  const key = new URLSearchParams(location.search).get(select.name);
  select.value = [...select.options].find(option => keyOf(option) === key)?.value ?? "";
}
form.addEventListener("change", update);
// The event comes before the form is reset.
form.addEventListener("reset", () => setTimeout(update));
button.addEventListener("click", () => {
  list.select();
  // navigator.clipboard is absent on a page that is served without TLS.
  if (document.execCommand("copy")) output.value = button.dataset.done;
});
ids.hidden = false;
listIds();
