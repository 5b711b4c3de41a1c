// The search of a static site. `siteData` comes from records.js; see static_site/search_data.py.
"use strict";

const PAGE_SIZE = 50;

// The words of a query, each as its spellings, folded as the names in the index are.
function wordsOf(text) {
  const characters = [...text.replaceAll("´", "'").normalize("NFKC")];
  const spelt = (which) =>
    characters.map((each) => siteData.folding[each]?.at(which) ?? each).join("").split(" ").filter(Boolean);
  const [plain, other] = [spelt(0), spelt(-1)];
  const words = plain.map((word, at) => [word, other[at] ?? word]);
  const opensWithArticle = siteData.articles.includes(plain[0]) && !text.trim().split(/\s/)[0].includes(".");
  if (words.length > 1 && opensWithArticle) return words.slice(1);
  const endsInArticle = siteData.articles.includes(plain.at(-1)) && /,\s*[^\s.]+\s*$/.test(text);
  return words.length > 1 && endsInArticle ? words.slice(0, -1) : words;
}

// How well a name fits, the lower the better: by whole words, by their beginnings, or with creator and dates.
function fit(words, nameWords, otherWords) {
  const name = ` ${nameWords} `;
  const within = (text, end) => (word) => word.some((spelling) => text.includes(` ${spelling}${end}`));
  if (words.every(within(name, " "))) return 0;
  if (words.every(within(name, ""))) return 1;
  return words.some(within(name, " ")) && words.every(within(`${name}${otherWords} `, " ")) ? 2 : Infinity;
}

// An id in any spelling, without its prefix. An old number of PND, GKD or SWD is one only with it.
const bare = (id) => id.toLowerCase().replace(/[\s-]/g, "");
const numberIn = (text) => text.trim().replace(/(\/about|\/|\.(html|json))$/, "").split(/[/#:=)]/).at(-1).trim();
const idIn = (text) => bare(/^\s*\(DE-588[abc]\)/i.test(text) ? text : numberIn(text));
const retired = (id) => siteData.retired.find(([number]) => bare(number) === id);

// As `has_valid_check_digit` in model/identifiers.py.
function hasValidCheckDigit(number) {
  const digits = [...number.slice(0, -1).replace("-", "")].reverse();
  const total = digits.reduce((sum, digit, at) => sum + digit * (at + 2), 0) % 11;
  return number.at(-1).toUpperCase() === "0123456789X"[number.includes("-") ? total : (11 - total) % 11];
}

function search(text) {
  const id = idIn(text);
  const successor = retired(id)?.[2];
  // A record's own id comes first among its ids, and wins over another's IDN.
  const isOwnId = Boolean(retired(id)) || siteData.records.some((record) => bare(record[6][0] ?? "") === id);
  const named = (href, ids) => href === successor || ids.slice(0, isOwnId ? 1 : ids.length).map(bare).includes(id);
  // "E-Mail" also finds "Email".
  const ways = [...new Set([text, text.replace(/(?<=\p{L})[-.](?=\p{L})/gu, "")])].map(wordsOf);
  const hits = [];
  for (const [href, name, type, details, shownId, otherWords, ids, names] of siteData.records) {
    let best = !text.trim() || (id && named(href, ids)) ? { rank: -1 } : null;
    for (const [matched, kind, nameWords] of ways[0].length ? names : []) {
      const level = Math.min(...ways.map((words) => fit(words, nameWords, otherWords)));
      if (level === Infinity) continue;
      const rank = level * 1000 + nameWords.split(" ").length * 2 + Boolean(matched);
      if (!best || rank < best.rank) best = { rank, matched, kind };
    }
    if (best) hits.push({ href, name, type, details, shownId, ...best });
  }
  return hits.sort((one, other) => one.rank - other.rank);
}

function element(tag, properties, ...content) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...content);
  return made;
}

const isolated = (text) => element("bdi", {}, text);
const number = (count) => count.toLocaleString(document.documentElement.lang);

function listItem(hit) {
  const type = document.querySelector(`[data-type="${hit.type}"]`).dataset.label;
  const matched = hit.matched ? [`${hit.kind}: `, element("mark", {}, isolated(hit.matched)), " · "] : [];
  return element(
    "li",
    {},
    element("a", { href: hit.href }, isolated(hit.name)),
    " ",
    element("span", { className: "type" }, type),
    hit.details ? element("p", {}, isolated(hit.details)) : "",
    element("p", { className: "note" }, ...matched, element("span", { className: "id" }, hit.shownId)),
  );
}

function showFilter(hits, text, chosen) {
  for (const item of document.querySelectorAll("[data-type]")) {
    const { type } = item.dataset;
    const count = hits.filter((hit) => !type || hit.type === type).length;
    item.hidden = !count && type !== chosen;
    item.firstElementChild.href = `?${new URLSearchParams({ q: text, type })}`;
    if (type === chosen) item.firstElementChild.setAttribute("aria-current", "true");
    item.querySelector("span").textContent = number(count);
  }
}

// What became of the text, if it is an id that is not current.
function showNotice(text, foundAny) {
  const notice = document.querySelector("[role=note]");
  const number = numberIn(text);
  const pieces = retired(idIn(text))?.[1];
  if (pieces) {
    notice.append(...pieces.map(([words, href]) => (href ? element("a", { href }, isolated(words)) : words)));
  } else if (!foundAny && /^(\d{8,9}|\d{1,8}-)[\dX]$/i.test(number)) {
    notice.append(notice.dataset[hasValidCheckDigit(number) ? "unknown" : "checkDigit"].replace("{}", number));
  }
  notice.hidden = !notice.textContent;
  return !notice.hidden;
}

function showResults() {
  const parameters = new URLSearchParams(location.search);
  const [text, chosen] = ["q", "type"].map((name) => parameters.get(name) ?? "");
  const all = search(text);
  const hits = all.filter((hit) => !chosen || hit.type === chosen);
  const [heading, status, list, more] = ["h1", "[role=status]", ".hits", "#more"].map((selector) =>
    document.querySelector(selector),
  );
  document.querySelector("input[name=q]").value = text;
  if (text.trim()) heading.replaceChildren(`${heading.dataset.results} `, element("q", {}, isolated(text)));
  const counted = (count) => `${number(count)} ${count === 1 ? status.dataset.one : status.dataset.many}`;
  const noneOfType = [...document.querySelectorAll("[data-type]")].find((item) => item.dataset.type === chosen);
  const isExplained = showNotice(text, all.length > 0);
  if (hits.length) status.append(counted(hits.length));
  else if (all.length) {
    const href = `?${new URLSearchParams({ q: text })}`;
    const others = element("a", { href }, `${status.dataset.otherTypes} ${counted(all.length)}`);
    status.append(noneOfType?.dataset.none ?? "", " ", others);
  } else if (!isExplained) status.append(status.dataset.none);
  more.onclick = () => {
    list.append(...hits.slice(list.children.length, list.children.length + PAGE_SIZE).map(listItem));
    more.hidden = list.children.length === hits.length;
  };
  more.onclick();
  showFilter(all, text, chosen);
  document.querySelector(".results").hidden = false;
}

showResults();
