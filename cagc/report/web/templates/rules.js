// The rule table: the rules as they were written, and as the features expand them.

function browseRules(data) {
  const KINDS = { explicit: "core", implicit: "implicit", lexical: "lexicon" };
  const rule = (text) => ({ text, searched: text.toLowerCase() });
  const written = data.written.map(([text, kind, line, count, expansions], index) => ({
    ...rule(text), kind: KINDS[kind], line: line || null, count, expansions, index,
  }));
  let expandedRules = null;

  function expanded() {
    let end = 0;
    return (expandedRules ??= data.parents.map((parent, index) => {
      const children = data.children.slice(end, (end += data.lengths[index]));
      const row = rule(`${data.symbols[parent]} -> ${children.map((c) => data.symbols[c]).join(" ")}`);
      row.probability = data.probabilities[index];
      row.count = data.counts[index];
      row.source = data.sources[index];
      return row;
    }));
  }

  const listing = new Listing("rule-list", 20, (query) => (row) => row.searched.includes(query));
  const choice = listing.part("select");
  const text = { title: "Rule", style: "rule", value: (row) => row.text };
  const count = numberColumn("Count", (row) => row.count, 2);
  const probability = {
    ...numberColumn("Probability", (row) => row.probability),
    cell: ({ probability: p }) => (p > 0 && p < 0.001 ? p.toExponential(2) : p.toPrecision(3)),
  };
  const oneRule = element("option", { hidden: "" }, "One rule's expansions");

  function expansionsButton(source) {
    if (!source.expansions) return "0";
    const button = element("button", { type: "button", title: "List them" }, formatNumber(source.expansions));
    button.addEventListener("click", () => {
      oneRule.selected = true;
      listing.search.value = "";
      showExpanded(expanded().filter((row) => row.source === source.index));
      choice.focus();
    });
    return button;
  }

  function showExpanded(rows) {
    listing.show([text, probability, count], rows, count);
  }

  function showWritten(rows) {
    const columns = [
      text,
      { title: "Kind", style: "", value: (row) => row.kind },
      numberColumn("Line", (row) => row.line, 0, false),
      { ...numberColumn("Expansions", (row) => row.expansions), cell: expansionsButton },
      count,
    ];
    listing.show(columns, rows, count);
  }

  if (!written.length) return showExpanded(expanded());
  const views = { "As written": () => showWritten(written) };
  for (const kind of new Set(written.map((row) => row.kind))) {
    views[`As written: ${kind}`] = () => showWritten(written.filter((row) => row.kind === kind));
  }
  views["Expanded"] = () => showExpanded(expanded());
  choice.append(...Object.keys(views).map((name) => element("option", {}, name)), oneRule);
  choice.hidden = false;
  choice.addEventListener("change", () => views[choice.value]());
  showWritten(written);
}

// A large grammar would hold up the top of the page, so the table waits until it comes near.
new IntersectionObserver(
  (entries, observer) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    observer.disconnect();
    browseRules(embedded("rule-data"));
  },
  { rootMargin: "600px" },
).observe(document.getElementById("rules"));
