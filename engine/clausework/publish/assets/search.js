// Takes the place of mkdocs's search, whose worker cannot start on a page opened as a file.
document.addEventListener("DOMContentLoaded", function () {
  const input = document.getElementById("mkdocs-search-query");
  const results = document.getElementById("mkdocs-search-results");
  if (!input || !results) return;
  const root = base_url.replace(/\/?$/, "/");
  let entries = null;

  const plain = (markup) => new DOMParser().parseFromString(markup, "text/html").body.textContent;
  const fold = (text) => text.toLowerCase().replace(/[_,]/g, " ").replace(/\s+/g, " ");

  window.clauseworkSearch = function (docs) {
    const titles = new Map(docs.map((doc) => [doc.location, doc.title]));
    const folderOf = (page) => page.replace(/[^/]*$/, "index.html");
    entries = docs
      // A page is found through its sections.
      .filter((doc) => doc.location.includes("#"))
      .map((doc) => {
        const page = doc.location.split("#")[0];
        const path = [page.includes("/") && titles.get(folderOf(page)), titles.get(page)];
        const context = [...new Set(path)].filter((t) => t && !doc.title.includes(t)).join(" › ");
        return { ...doc, context, head: fold(doc.title), around: fold(context), body: fold(doc.text) };
      });
    show();
  };

  // A whole word counts most, and a title more than the text below it.
  function score(entry, terms) {
    let total = 0;
    for (const { term, whole } of terms) {
      const inText = whole.test(entry.body) ? 3 : entry.body.includes(term) ? 1 : 0;
      const inTitle = whole.test(entry.head) ? 30 : entry.head.includes(term) ? 10 : 0;
      const found = inTitle + inText + (entry.around.includes(term) ? 4 : 0);
      if (!found) return 0;
      total += found;
    }
    // An equation or a page comes before what only mentions it.
    return total + (/#(eq-|top$)/.test(entry.location) ? 8 : 0) + 1 / (2 + entry.head.length);
  }

  function add(parent, tag, text) {
    return Object.assign(parent.appendChild(document.createElement(tag)), { textContent: text });
  }

  function show() {
    const words = input.value.split(/\s+/).map((word) => fold(word).replace(/^[([]|[)\]]$/g, ""));
    const terms = words.filter(Boolean).map((term) => {
      const literal = term.replace(/[.*+?^${}()|[\]\\/]/g, "\\$&");
      return { term, whole: new RegExp(`(?<![\\p{L}\\d.])${literal}(?![\\p{L}\\d]|\\.\\d)`, "u") };
    });
    results.replaceChildren();
    if (!entries || !terms.length) return;
    const scored = entries.map((entry) => [score(entry, terms), entry]).filter(([points]) => points);
    for (const [, entry] of scored.sort((a, b) => b[0] - a[0]).slice(0, 30)) {
      const article = add(results, "article", "");
      const link = add(add(article, "h3", ""), "a", plain(entry.title));
      link.href = root + entry.location;
      if (entry.context) add(article, "small", plain(entry.context));
      const start = Math.max(0, entry.body.indexOf(terms[0].term) - 60);
      add(article, "p", (start ? "… " : "") + entry.text.slice(start, start + 180));
    }
    if (!scored.length) add(results, "p", results.dataset.noResultsText);
  }

  input.addEventListener("input", show);
  input.form.addEventListener("submit", (event) => {
    event.preventDefault();
    results.querySelector("a")?.click();
  });
  const load = () => (add(document.head, "script", "").src = root + "search/search_index.js");
  input.value = new URLSearchParams(location.search).get("q") ?? "";
  if (input.value) load();
  else input.addEventListener("focus", load, { once: true });
});
