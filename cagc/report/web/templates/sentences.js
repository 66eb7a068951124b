// The browser of test sentences.

function browseSentences({ systems, labels, rows }) {
  const trees = document.getElementById("trees");
  const grammar = systems.length - 1;
  rows.forEach((row, index) => {
    row.number = index + 1;
    row.text = row.words.join(" ");
    const pairs = row.words.map((word, at) => `${word}/${row.tags[at]}`);
    row.searched = [row.text, row.tags.join(" "), pairs.join(" ")].join("\n").toLowerCase();
  });

  function matcher(query) {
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
    return `F1 ${figure(scores[0], 1)}, ${scores[1]} crossing${scores[1] === 1 ? "" : "s"}`;
  }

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
    if (grammar > 1) drawn.push(...drawn.splice(1, 1)); // the grammar's tree next to the gold one
    const drawing = drawnTrees(row.words, row.tags, drawn, getComputedStyle(trees).fontFamily);
    trees.querySelector(".scroll").replaceChildren(drawing);
  }

  const score = (system, which) => (row) => row.scores[system]?.[which] ?? null;
  const columns = [
    numberColumn("No.", (row) => row.number, 0, false),
    { title: "Sentence", style: "sentence", value: (row) => row.text },
    numberColumn("Tokens", (row) => row.words.length),
  ];
  if (grammar > 0) {
    columns.push(numberColumn("F1", score(grammar, 0), 1, false));
    columns.push(numberColumn("Crossings", score(grammar, 1)));
  }
  if (grammar > 1) columns.push(numberColumn("AUTO's F1", score(1, 0), 1, false));
  const listing = new Listing("sentence-list", 8, matcher, draw);
  listing.show(columns, rows, columns[0]);

  function follow(hash) {
    const row = rows[hash.match(/^#sentence-(\d+)$/)?.[1] - 1];
    if (!row) return;
    if (!listing.found.includes(row)) listing.filter("");
    listing.goTo(listing.found.indexOf(row));
    trees.scrollIntoView();
  }
  follow(location.hash);
  addEventListener("hashchange", () => follow(location.hash));
  document.addEventListener("click", ({ target }) => {
    const link = target.closest("a");
    if (link?.dataset.search) listing.filter(link.dataset.search);
    else if (link?.hash === location.hash) follow(link.hash); // the address will not change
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
