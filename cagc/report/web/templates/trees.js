// Draws trees as SVG, for the HTML report and the tree editor. It uses nothing outside this file
// but the styles under "Trees" in style.css.
//
// A bracket is { start, end, label, mark }, and may have a `note` for its tooltip and an `onClick`.
// Its mark is "plain", "wrong", "crossing", "missing" or "doubtful". Where only a part of the
// sentence is drawn, `cutBefore` and `cutAfter` say that the bracket goes on beyond that part.

// Say whether most of the words that have letters are in a script that runs from right to left.
function isRightToLeft(words) {
  const count = (pattern) => words.filter((word) => pattern.test(word)).length;
  const leftwards = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
  return 2 * count(leftwards) > count(/\p{L}/u);
}

// Return a new SVG element. Strings among its children become text nodes.
function shape(name, attributes = {}, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children);
  return node;
}

// Return a bracket's label as it is drawn. Its features are left to the tooltip.
function shortLabel({ label, mark, cutBefore }) {
  const SIGNS = { wrong: "+", crossing: "✕", missing: "−" };
  const LONGEST = 12;
  const category = label.split("[")[0] || "•";
  const text = category.length > LONGEST ? `${category.slice(0, LONGEST - 1)}…` : category;
  return (SIGNS[mark] ?? "") + (cutBefore ? `(${text})` : text) + (mark === "doubtful" ? "?" : "");
}

// Return where each token's column starts, and where the last one ends.
function columnEdges(words, tags, brackets, fontFamily) {
  const ruler = document.createElement("canvas").getContext("2d");
  const measure = (texts, font) => {
    ruler.font = `${font} ${fontFamily}`;
    return texts.map((text) => ruler.measureText(text).width);
  };
  const tagWidths = measure(tags, "10px");
  const widths = measure(words, "14px").map((width, at) => Math.max(width, tagWidths[at], 14));
  measure(brackets.map(shortLabel), "bold 12px").forEach((width, index) => {
    const { start, end } = brackets[index];
    for (let at = start; at < end; at++) widths[at] = Math.max(widths[at], width / (end - start));
  });
  const edges = [0];
  for (const own of widths) edges.push(edges.at(-1) + own + 9);
  return edges;
}

// Return an SVG element that shows trees of one sentence, one above another over the same columns
// of words. Each tree is { name, summary, brackets }, and one with no name gets no heading. Its
// brackets are in pre-order, or null for no parse. `highlights` are [start, end] spans to tint.
function drawTrees(words, tags, trees, fontFamily, highlights = [], rightToLeft = isRightToLeft(words)) {
  const LEVEL_HEIGHT = 21;
  const TITLE_HEIGHT = 30;
  const TOKEN_HEIGHT = 46;
  const LEAST_SCALE = 0.75; // a wider drawing scrolls

  // Give each bracket its daughters, its level above the words and its x. Daughters come after
  // their mother, so going backwards each node finds its own already placed, with no recursion.
  function layOut(brackets) {
    const highest = words.map((_, at) => ({ x: middle(at), level: 0, end: at + 1 }));
    return [...brackets].reverse().map((bracket) => {
      const daughters = [];
      for (let at = bracket.start; at < bracket.end; at = highest[at].end) daughters.push(highest[at]);
      const level = 1 + daughters.reduce((most, daughter) => Math.max(most, daughter.level), 0);
      const x = (daughters[0].x + daughters.at(-1).x) / 2;
      return (highest[bracket.start] = { ...bracket, daughters, level, x });
    });
  }

  // Return one node's label and branches. Pointing at it shades its words.
  function drawNode(node, floor) {
    const y = floor - node.level * LEVEL_HEIGHT;
    const [first, last] = [node.daughters[0].x, node.daughters.at(-1).x];
    const drops = node.daughters.map((d) => `M${d.x} ${y + 15}V${floor - d.level * LEVEL_HEIGHT}`);
    const group = shape(
      "g",
      { class: `node ${node.mark}`, "data-span": `${node.start}-${node.end}` },
      shape("title", {}, node.label, node.mark === "plain" ? "" : ` (${node.mark})`, node.note ? `: ${node.note}` : ""),
      shape("path", { d: `M${first} ${y + 15}H${last}${drops.join("")}` }),
      shape("text", { x: node.x, y: y + 11 }, shortLabel(node)),
    );
    if (node.cutBefore) group.append(shape("path", { class: "cut", d: `M${first} ${y + 15}H${edges[0]}` }));
    if (node.cutAfter) group.append(shape("path", { class: "cut", d: `M${last} ${y + 15}H${edges.at(-1)}` }));
    group.addEventListener("pointerenter", () => {
      for (const [key, value] of Object.entries(columns(node.start, node.end))) shade.setAttribute(key, value);
    });
    group.addEventListener("pointerleave", () => shade.setAttribute("width", 0));
    if (node.onClick) {
      group.classList.add("linked");
      group.addEventListener("click", node.onClick);
    }
    return group;
  }

  const offsets = columnEdges(words, tags, trees.flatMap((tree) => tree.brackets ?? []), fontFamily);
  const width = Math.max(offsets.at(-1), trees[0]?.name ? 300 : 0);
  const edges = offsets.map((offset) => (rightToLeft ? width - offset : offset));
  const middle = (at) => (edges[at] + edges[at + 1]) / 2;
  const columns = (start, end) => ({ x: Math.min(edges[start], edges[end]), width: offsets[end] - offsets[start] });
  const shade = shape("rect", { class: "shade", width: 0, height: "100%" });
  const drawing = shape("svg", { role: "img", "aria-label": "The sentence's trees" }, shade);
  for (const [start, end] of highlights) {
    drawing.prepend(shape("rect", { class: "highlight", ...columns(start, end), height: "100%" }));
  }
  let top = 0;
  for (const { name, summary, brackets } of trees) {
    const nodes = layOut(brackets ?? []);
    const floor = top + (name ? TITLE_HEIGHT : 4) + LEVEL_HEIGHT * nodes.reduce((most, n) => Math.max(most, n.level), 0);
    const panel = shape("g", { class: "tree", "data-name": name ?? "" });
    if (name) {
      panel.append(shape("path", { class: "grid", d: `M0 ${top + 0.5}H${width}` }));
      panel.append(shape("text", { class: "name", y: top + 20 }, name, shape("tspan", { dx: 10 }, summary)));
    }
    for (const node of nodes) panel.append(drawNode(node, floor));
    words.forEach((word, at) => {
      const box = (y, height) => shape("rect", { ...columns(at, at + 1), y, height, fill: "none" });
      const direction = rightToLeft ? "rtl" : "ltr";
      const wordText = shape("text", { class: "word", x: middle(at), y: floor + 14, direction }, word);
      const tagText = shape("text", { class: "tag", x: middle(at), y: floor + 31 }, tags[at]);
      panel.append(shape("g", { class: "word-cell" }, box(floor - 1, 21), wordText));
      panel.append(shape("g", { class: "tag-cell" }, box(floor + 20, 16), tagText));
    });
    drawing.append(panel);
    top = floor + TOKEN_HEIGHT;
  }
  drawing.setAttribute("viewBox", `0 0 ${width} ${top}`);
  drawing.style.maxWidth = `${width}px`;
  drawing.style.minWidth = `${LEAST_SCALE * width}px`;
  return drawing;
}
