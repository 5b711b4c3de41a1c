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

function search(text) {
  const bare = (id) => id.toLowerCase().replace(/[\s-]/g, "");
  const id = bare(text.trim().replace(/\/$/, "").split(/[/#:=)]/).at(-1));
  // "E-Mail" also finds "Email".
  const ways = [...new Set([text, text.replace(/(?<=\p{L})[-.](?=\p{L})/gu, "")])].map(wordsOf);
  const hits = [];
  for (const [href, name, type, details, shownId, otherWords, ids, names] of siteData.records) {
    let best = !text.trim() || (id && ids.some((each) => bare(each) === id)) ? { rank: -1 } : null;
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
  const noun = hits.length === 1 ? status.dataset.one : status.dataset.many;
  status.textContent = hits.length ? `${number(hits.length)} ${noun}` : status.dataset.none;
  more.onclick = () => {
    list.append(...hits.slice(list.children.length, list.children.length + PAGE_SIZE).map(listItem));
    more.hidden = list.children.length === hits.length;
  };
  more.onclick();
  showFilter(all, text, chosen);
  document.querySelector(".results").hidden = false;
}

showResults();
