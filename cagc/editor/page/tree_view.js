// Shows one sentence's tree with the report's `drawTrees`. A tree that is too wide is broken into
// rows, as text is into lines, so that its words keep a readable size.

import { crosses } from "./edits.js";
import { selectBracket, selectTag, selectWords } from "./selection.js";

const LEAST_SCALE = 0.85;
const LEAST_SCALE_OF_FINE_SCRIPTS = 1.1; // any but Latin, Greek and Cyrillic
const GREATEST_SCALE = 1.35;
const SPARE_HEIGHT = 22; // room for one more level, so that most edits leave the words in place

// Return the [start, end] of each row. Rows are about equally wide, and break few brackets.
function breakIntoRows(edges, brackets, room) {
  const length = edges.length - 1;
  const rows = [];
  for (let start = 0, end; start < length; start = end) {
    const rest = edges[length] - edges[start];
    const count = Math.ceil(rest / room);
    const cost = (at) => {
      const width = edges[at] - edges[start];
      const addsRow = rest - width > (count - 1) * room;
      const broken = brackets.filter((bracket) => bracket.start < at && at < bracket.end).length;
      return (addsRow ? 100 : 0) + broken + (6 * Math.abs(width - rest / count)) / room;
    };
    end = start + 1;
    for (let at = end; at <= length && edges[at] - edges[start] <= room; at++) {
      if (cost(at) < cost(end)) end = at;
    }
    rows.push([start, end]);
  }
  return rows;
}

// Return the parts of the brackets that lie in one row, each with the `whole` that it is part of.
// A bracket from an earlier row is drawn again only if it has a new daughter in this one.
function partsInRow(brackets, first, last) {
  const parts = brackets
    .filter(({ start, end }) => start < last && first < end)
    .map((whole) => ({
      ...whole,
      whole,
      start: Math.max(whole.start, first) - first,
      end: Math.min(whole.end, last) - first,
      cutBefore: whole.start < first,
      cutAfter: whole.end > last,
    }));
  return parts.filter((part, index) => !(parts[index + 1]?.cutBefore && parts[index + 1].end === part.end));
}

export class TreeView {
  // Plan the rows. They stay the same while the sentence is edited.
  constructor(container, words, tree) {
    Object.assign(this, { container, words, font: getComputedStyle(container).fontFamily });
    this.rightToLeft = isRightToLeft(words);
    const edges = columnEdges(words, tree.tags, tree.brackets, this.font);
    const isFine = /(?![\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}])\p{Lo}/u.test(words.join(""));
    this.leastScale = isFine ? LEAST_SCALE_OF_FINE_SCRIPTS : LEAST_SCALE;
    this.rows = breakIntoRows(edges, tree.brackets, container.clientWidth / this.leastScale);
    this.heights = [];
    container.dir = this.rightToLeft ? "rtl" : "ltr";
  }

  // Draw the tree, and note in `targets` what a click on each element selects.
  draw({ tags, brackets }) {
    this.targets = new Map();
    const drawings = this.rows.map(([first, last]) => {
      const parts = partsInRow(brackets, first, last);
      const [words, ownTags] = [this.words.slice(first, last), tags.slice(first, last)];
      const drawing = drawTrees(words, ownTags, [{ brackets: parts }], this.font, [], this.rightToLeft);
      const each = (selector, select) => drawing.querySelectorAll(selector).forEach((node, at) => this.targets.set(node, select(at)));
      each(".word-cell", (at) => selectWords(first + at));
      each(".tag-cell", (at) => selectTag(first + at));
      each(".node", (at) => selectBracket(parts.at(-1 - at).whole)); // the last is drawn first
      return drawing;
    });
    const widest = Math.max(...drawings.map((drawing) => drawing.viewBox.baseVal.width));
    this.scale ??= this.#scaleForHeight(drawings);
    const scale = Math.max(0.7, Math.min(this.scale, (this.container.clientWidth - 2) / widest));
    this.container.replaceChildren(...drawings.map((drawing, index) => this.#row(drawing, index, scale)));
    for (const [node, { start, end, bracket }] of this.targets) {
      Object.assign(node.dataset, { start, end }, bracket && { index: brackets.indexOf(bracket) });
    }
    this.#addLabelBoxes();
  }

  // Return the greatest scale at which all the rows show without scrolling, if that is readable.
  #scaleForHeight(drawings) {
    const height = drawings.reduce((sum, drawing) => sum + drawing.viewBox.baseVal.height + SPARE_HEIGHT, 0);
    const room = innerHeight - this.container.offsetTop;
    return Math.max(this.leastScale, Math.min(GREATEST_SCALE, room / height));
  }

  #row(drawing, index, scale) {
    const { width, height } = drawing.viewBox.baseVal;
    drawing.style.minWidth = drawing.style.maxWidth = `${scale * width}px`;
    this.heights[index] = Math.max(this.heights[index] ?? scale * (height + SPARE_HEIGHT), scale * height);
    const row = document.createElement("div");
    row.className = "row";
    row.style.height = `${this.heights[index]}px`;
    row.append(drawing);
    return row;
  }

  // Put a box behind each label, to click and to colour. All are measured first, to lay out once.
  #addLabelBoxes() {
    const labels = [...this.container.querySelectorAll(".node text")];
    labels.map((label) => label.getBBox()).forEach(({ x, width }, index) => {
      const y = labels[index].getAttribute("y") - 12;
      labels[index].before(shape("rect", { x: x - 4, y, width: width + 8, height: 15, rx: 4 }));
    });
  }

  // Mark the selection, and the brackets that a phrase over the selected words would remove.
  mark(selection) {
    const { kind, start, end, bracket } = selection;
    for (const [node, target] of this.targets) {
      const isInside = start <= target.start && target.end <= end;
      node.classList.toggle("selected", target.kind === kind && target.bracket === bracket && isInside);
      node.classList.toggle("covered", kind === "bracket" && isInside);
      node.classList.toggle("crossed", crosses(target, selection));
    }
  }

  // Return what a click at the event's place would select, if anything.
  targetOf(event) {
    return this.targets.get(event.target.closest("g[data-start]"));
  }
}
