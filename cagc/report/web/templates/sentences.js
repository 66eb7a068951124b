// The browser of sentences, and the list of AUTO's rules that leads into it.

const MARKS = ["plain", "wrong", "crossing", "missing"]; // as in page_data.py

// Unpack a tree from its four numbers a bracket.
function bracketsOf(flat, labels) {
  const brackets = [];
  for (let at = 0; at < flat.length; at += 4) {
    const [start, end, label, mark] = flat.slice(at, at + 4);
    brackets.push({ start, end, label: labels[label], mark: MARKS[mark] });
  }
  return brackets;
}

function categoryOf(label) {
  return label.split("[")[0];
}

// Fill both lists from the page's data, and handle their links and keys.
function browseSentences({ systems, labels, rows, f1, rules: blamed, makers }) {
  const trees = document.getElementById("trees");
  const grammar = systems.length - 1;
  rows.forEach((row, index) => {
    row.number = index + 1;
    row.text = row.words.join(" ");
    const pairs = row.words.map((word, at) => `${word}/${row.tags[at]}`);
    row.searched = [row.text, row.tags.join(" "), pairs.join(" ")].join("\n").toLowerCase();
  });

  const rules = blamed.map(([name, place, made, cases]) => ({ name, place, made, cases }));
  const ruleQuery = (rule) => `rule:${rule.name} ${rule.place}`;
  let mistakes = []; // the mistakes of the rule that is being searched for

  // Turn a search into a test of a sentence.
  function matcher(query) {
    if (query.startsWith("rule:")) {
      const isNamed = (rule) => [`rule:${rule.name}`, ruleQuery(rule)].some((q) => q.toLowerCase() === query);
      mistakes = rules.filter(isNamed).flatMap((rule) => rule.cases);
      return (row) => mistakes.some(([sentence]) => sentence === row.number - 1);
    }
    const [, kind, category] = query.match(/^(crossing|wrong|missing):(.*)/) ?? [];
    if (!kind) return (row) => row.searched.includes(query);
    const marks = kind === "wrong" ? ["wrong", "crossing"] : [kind];
    const names = (label) => ["", label, categoryOf(label), categoryOf(label).split(/[-=]/)[0]];
    const fits = ({ label, mark }) => marks.includes(mark) && names(label.toLowerCase()).includes(category);
    return (row) => bracketsOf(row.trees[kind === "missing" ? 0 : grammar] ?? [], labels).some(fits);
  }

  function summary(tree, scores) {
    if (!tree) return "no parse";
    if (!scores) return "";
    return `${f1} ${formatNumber(scores[0], 1)}, ${scores[1]} crossing${scores[1] === 1 ? "" : "s"}`;
  }

  // Show the trees of the selected sentence, if there is one.
  function draw(row) {
    trees.hidden = !row;
    if (!row) return;
    const link = element("a", { href: `#sentence-${row.number}` }, `Sentence ${row.number}`);
    trees.querySelector("figcaption").replaceChildren(link, element("span", {}, row.text));
    const drawn = systems.map((name, at) => ({
      name,
      summary: summary(row.trees[at], row.scores[at]),
      brackets: row.trees[at] && bracketsOf(row.trees[at], labels),
    }));
    const auto = drawn.find(({ name }) => name === "AUTO");
    auto?.brackets?.forEach((bracket, at) => {
      const rule = rules[makers[row.number - 1]?.[at]];
      if (rule) Object.assign(bracket, { note: `${rule.name}, ${rule.place}`, onClick: () => showRule(rule) });
    });
    const isOfRule = listing.search.value.trim().toLowerCase().startsWith("rule:");
    const own = isOfRule ? mistakes.filter(([sentence]) => sentence === row.number - 1) : [];
    const spans = own.map(([, start, end]) => [start, end]);
    // The tree that is being asked about stands next to the gold one.
    if (grammar > 1 && !isOfRule) drawn.push(...drawn.splice(1, 1));
    const drawing = drawTrees(row.words, row.tags, drawn, getComputedStyle(trees).fontFamily, spans);
    trees.querySelector(".scroll").replaceChildren(drawing);
  }

  const score = (system, which) => (row) => row.scores[system]?.[which] ?? null;
  const columns = [
    numberColumn("No.", (row) => row.number, 0, false),
    { title: "Sentence", style: "sentence", value: (row) => row.text },
    numberColumn("Tokens", (row) => row.words.length),
  ];
  if (grammar > 0) {
    columns.push(numberColumn(f1, score(grammar, 0), 1, false));
    columns.push(numberColumn("Crossings", score(grammar, 1)));
  }
  if (grammar > 1) columns.push(numberColumn(`${f1} of AUTO`, score(1, 0), 1, false));
  const listing = new Listing("sentence-list", 8, matcher, draw);
  listing.show(columns, rows, columns[0]);

  let ruleListing = null;
  if (rules.length) {
    const named = (query) => (rule) => `${rule.name} ${rule.place}`.toLowerCase().includes(query);
    const link = (rule) =>
      rule.cases.length ? element("a", { href: "#sentences", "data-search": ruleQuery(rule) }, rule.name) : rule.name;
    const wrong = numberColumn("Wrong", (rule) => rule.cases.length);
    ruleListing = new Listing("blame-list", 10, named);
    ruleListing.show(
      [
        { title: "Rule", style: "rule", value: (rule) => rule.name, cell: link },
        { title: "Where", style: "", value: (rule) => rule.place },
        wrong,
        numberColumn("Made", (rule) => rule.made),
        numberColumn("% wrong", (rule) => (100 * rule.cases.length) / rule.made),
      ],
      rules,
      wrong,
    );
  }

  function showRule(rule) {
    ruleListing.filter(`${rule.name} ${rule.place}`);
    document.getElementById("blame").scrollIntoView();
  }

  function goToSentence(hash) {
    const row = rows[hash.match(/^#sentence-(\d+)$/)?.[1] - 1];
    if (!row) return;
    if (!listing.found.includes(row)) listing.filter("");
    listing.goTo(listing.found.indexOf(row));
    trees.scrollIntoView();
  }
  goToSentence(location.hash);
  addEventListener("hashchange", () => goToSentence(location.hash));
  document.addEventListener("click", ({ target }) => {
    const link = target.closest("a");
    if (link?.dataset.search) listing.filter(link.dataset.search);
    else if (link?.hash === location.hash) goToSentence(link.hash); // the address will not change
  });
  document.addEventListener("keydown", (event) => {
    if (event.target.matches("input, select") || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "/") {
      event.preventDefault();
      listing.search.select();
      listing.search.focus();
    } else if (event.key === "j" || event.key === "k") {
      listing.goTo(listing.position + (event.key === "j" ? 1 : -1));
    }
  });
}

browseSentences(embedded("sentence-data"));
