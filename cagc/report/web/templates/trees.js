// Return an SVG element that shows trees of one sentence, one above another over the same columns
// of words. It uses nothing outside this function but the styles under "Trees" in style.css.
//
// Each tree is { name, summary, brackets }. Its brackets are in pre-order, or null for no parse.
// A bracket is { start, end, label, mark }, and may have a `note` for its tooltip and an `onClick`.
// Its mark is "plain", "wrong", "crossing" or "missing". `highlights` are [start, end] spans to tint.
function drawTrees(words, tags, trees, fontFamily, highlights = []) {
  const SIGNS = { plain: "", wrong: "+", crossing: "✕", missing: "−" };
  const LEVEL_HEIGHT = 21;
  const TITLE_HEIGHT = 30;
  const TOKEN_HEIGHT = 46;
  const LONGEST_LABEL = 10;
  const LEAST_SCALE = 0.75; // a wider drawing scrolls

  function setAttributes(node, attributes) {
    for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  }

  // Return a new SVG element. Strings among its children become text nodes.
  function shape(name, attributes = {}, ...children) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", name);
    setAttributes(node, attributes);
    node.append(...children);
    return node;
  }

  // Return the label as it is drawn. Its features are left to the tooltip.
  function shortLabel({ label, mark }) {
    const category = label.split("[")[0] || "•";
    const isLong = category.length > LONGEST_LABEL;
    return SIGNS[mark] + (isLong ? `${category.slice(0, LONGEST_LABEL - 1)}…` : category);
  }

  // Return where each token's column starts, and where the last one ends.
  function columnEdges() {
    const ruler = document.createElement("canvas").getContext("2d");
    const width = (text, font) => {
      ruler.font = `${font} ${fontFamily}`;
      return ruler.measureText(text).width;
    };
    const widths = words.map((word, at) => Math.max(width(word, "14px"), width(tags[at], "10px"), 14));
    for (const bracket of trees.flatMap((tree) => tree.brackets ?? [])) {
      const share = width(shortLabel(bracket), "bold 12px") / (bracket.end - bracket.start);
      for (let at = bracket.start; at < bracket.end; at++) widths[at] = Math.max(widths[at], share);
    }
    const edges = [0];
    for (const own of widths) edges.push(edges.at(-1) + own + 9);
    return edges;
  }

  // Give each bracket its daughters, its level above the words and its x. Daughters come after
  // their mother, so going backwards each node finds its own already placed, with no recursion.
  function layOut(brackets, edges) {
    const highest = edges.slice(1).map((right, at) => ({ x: (edges[at] + right) / 2, level: 0, end: at + 1 }));
    return [...brackets].reverse().map((bracket) => {
      const daughters = [];
      for (let at = bracket.start; at < bracket.end; at = highest[at].end) daughters.push(highest[at]);
      const level = 1 + daughters.reduce((most, daughter) => Math.max(most, daughter.level), 0);
      const x = (daughters[0].x + daughters.at(-1).x) / 2;
      return (highest[bracket.start] = { ...bracket, daughters, level, x });
    });
  }

  // Return one node's label and branches. Pointing at it shades its words.
  function drawNode(node, floor, edges, shade) {
    const y = floor - node.level * LEVEL_HEIGHT;
    const drops = node.daughters.map((d) => `M${d.x} ${y + 15}V${floor - d.level * LEVEL_HEIGHT}`);
    const outline = `M${node.daughters[0].x} ${y + 15}H${node.daughters.at(-1).x}${drops.join("")}`;
    const group = shape(
      "g",
      { class: `node ${node.mark}`, "data-span": `${node.start}-${node.end}` },
      shape("title", {}, node.label, node.mark === "plain" ? "" : ` (${node.mark})`, node.note ? `: ${node.note}` : ""),
      shape("path", { d: outline }),
      shape("text", { x: node.x, y: y + 11 }, shortLabel(node)),
    );
    group.addEventListener("pointerenter", () => {
      setAttributes(shade, { x: edges[node.start], width: edges[node.end] - edges[node.start] });
    });
    group.addEventListener("pointerleave", () => shade.setAttribute("width", 0));
    if (node.onClick) {
      group.classList.add("linked");
      group.addEventListener("click", node.onClick);
    }
    return group;
  }

  const edges = columnEdges();
  const width = Math.max(edges.at(-1), 300);
  const shade = shape("rect", { class: "shade", width: 0, height: "100%" });
  const drawing = shape("svg", { role: "img", "aria-label": "The sentence's trees" }, shade);
  for (const [start, end] of highlights) {
    drawing.prepend(shape("rect", { class: "highlight", x: edges[start], width: edges[end] - edges[start], height: "100%" }));
  }
  let top = 0;
  for (const { name, summary, brackets } of trees) {
    const nodes = layOut(brackets ?? [], edges);
    const floor = top + TITLE_HEIGHT + LEVEL_HEIGHT * nodes.reduce((most, n) => Math.max(most, n.level), 0);
    const panel = shape(
      "g",
      { class: "tree", "data-name": name },
      shape("path", { class: "grid", d: `M0 ${top + 0.5}H${width}` }),
      shape("text", { class: "name", y: top + 20 }, name, shape("tspan", { dx: 10 }, summary)),
    );
    for (const node of nodes) panel.append(drawNode(node, floor, edges, shade));
    words.forEach((word, at) => {
      const x = (edges[at] + edges[at + 1]) / 2;
      panel.append(shape("text", { class: "word", x, y: floor + 14 }, word));
      panel.append(shape("text", { class: "tag", x, y: floor + 28 }, tags[at]));
    });
    drawing.append(panel);
    top = floor + TOKEN_HEIGHT;
  }
  drawing.setAttribute("viewBox", `0 0 ${width} ${top}`);
  drawing.style.maxWidth = `${width}px`;
  drawing.style.minWidth = `${LEAST_SCALE * width}px`;
  return drawing;
}
