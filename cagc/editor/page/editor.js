// Runs the editor's page: it holds the tree being corrected, and answers the keys and the mouse.
// Edits are made here and shown at once. The server is told of each, so that none is lost.

import * as edits from "./edits.js";
import { byId, counted, html, showProgress } from "./progress.js";
import * as select from "./selection.js";
import { TreeView } from "./tree_view.js";

const PROMPTS = { words: "New phrase", bracket: "Relabel", tag: "Change tag", above: "Add above", below: "Add below" };
const NO_ANSWER = "The editor's server has stopped or failed. Start cagc review --serve again, and open its new address.";

const box = byId("name");
// In the order first seen, so that each digit keeps its label.
const known = { labels: new Set(), tags: new Set() };
let sentence, progress; // as the server sent them; the sentence is null when none is left
let tree, past, future, view, selection;
let insertion = null; // "above" or "below", while a bracket is being added beside the selected one
let chosen = 0; // which of the choices Enter takes
let dragFrom = null;
let requests = Promise.resolve();

const isBusy = () => document.body.ariaBusy === "true";
const names = () => (selection.kind === "tag" ? known.tags : known.labels);

// Talking to the server

// Send a request after all earlier ones, and return its answer. A failure is shown, and gives null.
function request(path, body, failure) {
  const post = { method: "POST", keepalive: true, headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  requests = requests.then(async () => {
    const response = await fetch(path, body && post).catch(() => null);
    const answer = (await response?.json().catch(() => null)) ?? { error: NO_ANSWER };
    byId("failure").hidden = !answer.error;
    if (!answer.error) return answer;
    byId("failure").firstChild.textContent = `${failure} ${answer.error}`;
    byId("failure").lastChild.textContent = body ? asText(body) : "";
    if ("saved" in answer) sentence.saved = answer.saved; // a second Accept then replaces that tree
    return null;
  });
  return requests;
}

// Return a tree in Penn's notation, for the user to copy when it cannot be saved.
function asText({ tags, brackets }) {
  const escaped = (text) => text.replaceAll("(", "-LRB-").replaceAll(")", "-RRB-").replaceAll(" ", "_");
  const pieces = sentence.words.map((word, at) => (tags[at] ? `(${escaped(tags[at])} ${escaped(word)})` : escaped(word)));
  for (const [start, end, label] of brackets.toReversed()) {
    pieces[start] = `(${label} ${pieces[start]}`;
    pieces[end - 1] += ")";
  }
  return `(TOP ${pieces.join(" ")})`;
}

function submission(event) {
  const brackets = tree.brackets.map(({ start, end, label }) => [start, end, label]);
  return { event, sentence: sentence.id, tags: tree.tags, brackets, actions: tree.actions, saved: sentence.saved };
}

// Ask for another sentence, and show it. If that fails, the present one stays.
async function go(path, body, failure = "The sentence could not be opened.") {
  document.body.ariaBusy = true;
  const answer = await request(path, body, failure);
  if (answer) open(answer);
  document.body.ariaBusy = false;
}

// Return this sentence's place among the earlier ones. A new sentence comes after them all.
function place() {
  const index = progress.earlier.findIndex(({ id }) => id === sentence?.id);
  return index < 0 ? progress.earlier.length : index;
}

function goBy(step) {
  const other = progress.earlier[place() + step];
  go(`sentences/${other?.id ?? ""}`);
}

// Showing

function open(answer) {
  ({ sentence, progress } = answer);
  for (const kind of ["labels", "tags"]) progress[kind].forEach((name) => known[kind].add(name));
  showProgress(progress, sentence?.id);
  byId("work").hidden = !sentence;
  byId("heading").textContent = sentence ? `Sentence ${place() + 1}` : "No sentence is left to correct";
  if (!sentence) return showState();
  const { words, draft } = sentence;
  [tree, past, future] = [sentence.tree, [], []];
  if (draft) {
    const offered = (start, end, label) => tree.brackets.find((b) => edits.sameSpan(b, { start, end }) && b.label === label);
    const restored = ([start, end, label]) => ({ ...edits.userBracket({ start, end }, label), ...offered(start, end, label) });
    [tree, past] = [{ tags: draft.tags, brackets: draft.brackets.map(restored), actions: draft.actions }, [tree]];
  }
  for (const { label } of tree.brackets) known.labels.add(label);
  byId("choices").classList.toggle("many", known.labels.size > 14);
  view = new TreeView(byId("tree"), words, tree);
  byId("sentence").dir = byId("tree").dir;
  byId("sentence").replaceChildren(...words.flatMap((word) => [html("span", {}, word), " "]));
  view.draw(tree);
  setSelection(select.selectWords(0));
  say(draft ? "Your earlier edits are back. Undo drops them." : "Select words and give a label, to make them a phrase.");
}

function say(text, isRefusal = false) {
  byId("message").replaceChildren(...[text].flat());
  byId("message").className = isRefusal ? "refusal" : "";
}

function describe(target) {
  const { kind, start, end, bracket } = target;
  if (bracket) return say([html("b", {}, bracket.label), `: ${bracket.note}`]);
  if (kind === "tag") return say("Give this word another tag.");
  const crossed = tree.brackets.filter((other) => edits.crosses(other, target)).length;
  const removal = crossed ? `, and removes ${counted(crossed, "crossing bracket")}` : "";
  say(`A label makes a phrase of ${counted(end - start, "word")}${removal}.`);
}

// Show what is saved, and enable the buttons that apply.
function showState() {
  const { accepted, file } = progress;
  const facts = [`${counted(accepted, "tree")} in ${file}`];
  if (sentence?.saved) facts.unshift(past.length ? "Changed since you accepted it" : "Accepted");
  if (sentence && !edits.isWhole(tree, progress.punctuation)) facts.unshift("Partly bracketed: no bracket covers all the words");
  if (sentence?.isTest) facts.unshift("A test sentence: scored, never learned from");
  byId("state").textContent = facts.join(" · ");
  for (const button of document.querySelectorAll("[data-do]")) button.disabled = !applies(button.dataset.do);
}

// Return the names to offer. While one is typed, it comes first, in a known spelling if it has one.
function choices() {
  const typed = box.value.trim();
  if (!typed) return [...names()];
  const folded = typed.toLowerCase();
  const matches = [...names()].filter((name) => name.toLowerCase().startsWith(folded));
  const spelled = names().has(typed) ? typed : (matches.find((name) => name.toLowerCase() === folded) ?? typed);
  return [...new Set([spelled, ...matches, typed])];
}

function showChoices() {
  const isTyping = Boolean(box.value.trim());
  const buttons = choices().map((name, index) => {
    const hint = isTyping ? (names().has(name) ? "" : "new") : index < 9 ? String(index + 1) : "";
    const className = isTyping && index === chosen ? "chosen" : "";
    return html("button", { value: name, className, tabIndex: -1 }, name, hint && html("kbd", {}, hint));
  });
  byId("choices").replaceChildren(...buttons);
  byId("prompt").textContent = PROMPTS[insertion ?? selection.kind];
}

function setSelection(target) {
  [selection, insertion, chosen, box.value] = [target, null, 0, ""];
  document.activeElement.blur();
  view.mark(selection);
  [...byId("sentence").children].forEach((word, at) => word.classList.toggle("selected", target.start <= at && at < target.end));
  showChoices();
  showState();
  describe(selection);
}

// Editing

function setTree(changed, target) {
  tree = changed;
  view.draw(tree);
  setSelection(target);
  request("trees", submission("edited"), "Your edits are not saved.");
}

function edit(changed, target) {
  past.push(tree);
  future = [];
  setTree(changed, target);
}

function travel(from, to) {
  to.push(tree);
  setTree(from.pop(), select.selectWords(selection.start, selection.end - 1));
}

// Give the selection a label or a tag.
function give(name) {
  const { kind, start, bracket: old } = selection;
  const refusal = edits.whyRefused(name, kind === "tag", progress.reserved);
  if (refusal) return say(refusal, true);
  if (!insertion && name === (kind === "tag" ? tree.tags[start] : old?.label)) return setSelection(selection);
  const isNew = !names().has(name);
  names().add(name);
  const bracket = edits.userBracket(selection, name);
  const index = old ? tree.brackets.indexOf(old) + (insertion === "below" ? 1 : 0) : 0;
  if (kind === "tag") edit(edits.withTag(tree, start, name), selection);
  else if (old && !insertion) edit(edits.withBracketReplaced(tree, old, bracket), select.selectBracket(bracket));
  else edit(edits.withBracket(tree, bracket, index), select.selectBracket(bracket));
  if (isNew) say([html("b", {}, name), ` is a new ${kind === "tag" ? "tag" : "label"}.`]);
}

// Return the selected bracket, or else the outermost one over just the selected words.
function selectedBracket() {
  if (selection.kind !== "words") return selection.bracket;
  return tree.brackets.find((bracket) => edits.sameSpan(bracket, selection));
}

function startInsertion(side) {
  setSelection(select.selectBracket(selectedBracket()));
  insertion = side;
  showChoices();
  say(`Give the label of a new bracket ${side} ${selection.bracket.label}, over the same words.`);
}

const COMMANDS = {
  accept: () => go("trees", submission("accepted"), "This tree is not saved."),
  skip: () => go("trees", submission("skipped"), "The skip is not saved."),
  earlier: () => goBy(-1),
  later: () => goBy(1),
  undo: () => travel(past, future),
  redo: () => travel(future, past),
  above: () => startInsertion("above"),
  below: () => startInsertion("below"),
  remove: () => edit(edits.withoutBracket(tree, selectedBracket()), select.selectWords(selection.start, selection.end - 1)),
};

function applies(command) {
  if (command === "earlier") return place() > 0;
  if (command === "later") return place() < progress.earlier.length;
  if (!sentence) return false;
  if (["above", "below", "remove"].includes(command)) return Boolean(selectedBracket());
  return { undo: past, redo: future }[command]?.length !== 0;
}

function run(command) {
  if (progress && !isBusy() && applies(command)) COMMANDS[command]();
}

// The keys

const COMMAND_KEYS = {
  "Ctrl Enter": "accept", "/": "skip", PageUp: "earlier", PageDown: "later",
  "Ctrl z": "undo", "Ctrl y": "redo", "Ctrl Shift z": "redo",
  "Shift ArrowUp": "above", "Shift ArrowDown": "below", Delete: "remove", Backspace: "remove",
};

// Return a key's name with its modifiers. Cmd counts as Ctrl, and any script's Z key is "z".
function keyName({ key, code, ctrlKey, metaKey, altKey, shiftKey }) {
  const hasCtrl = (ctrlKey || metaKey) && !altKey;
  if (key.length === 1 && !hasCtrl) return key;
  const plain = key.length > 1 ? key : (/[a-z]/i.test(key) ? key : code.replace("Key", "")).toLowerCase();
  return `${hasCtrl ? "Ctrl " : ""}${altKey ? "Alt " : ""}${shiftKey ? "Shift " : ""}${plain}`;
}

// Return the selection that a key leads to, if it is a key that moves.
function moved(name) {
  const right = view.rightToLeft ? -1 : 1;
  const step = { ArrowRight: right, ArrowLeft: -right, End: Infinity, Home: -Infinity }[name.replace("Shift ", "")];
  if (step) return select.sideways(selection, tree, step, name.startsWith("Shift"));
  if (name === "Ctrl a") return select.selectWords(0, tree.tags.length - 1);
  if (name === "Escape") return selection;
  return { ArrowUp: select.upwards, ArrowDown: select.downwards, " ": select.nextDoubtful }[name]?.(selection, tree);
}

// Answer a key while a name is being typed, and say whether it was used.
function onKeyInBox(name) {
  const step = { Tab: 1, ArrowDown: 1, "Shift Tab": -1, ArrowUp: -1 }[name];
  if (name === "Escape" || (["Enter", "Backspace"].includes(name) && !box.value.trim())) setSelection(selection);
  else if (name === "Enter") give(choices()[chosen]);
  else if (step && box.value.trim()) {
    chosen = (chosen + step + choices().length) % choices().length;
    showChoices();
  } else return false;
  return true;
}

// Answer any other key, and say whether it was used.
function onKey(name, event) {
  if (name in COMMAND_KEYS) {
    if (!(event.repeat && ["accept", "skip"].includes(COMMAND_KEYS[name]))) run(COMMAND_KEYS[name]);
    return true;
  }
  if (!sentence || isBusy() || (event.target.matches("button") && ["Enter", " "].includes(name))) return false;
  const target = moved(name);
  if (target) {
    setSelection(target);
    byId("tree").querySelector(".selected").scrollIntoView({ block: "nearest", inline: "nearest" });
  } else if (/^[1-9]$/.test(name) && choices()[name - 1]) give(choices()[name - 1]);
  else {
    if (name === "Enter" || /^\p{L}$/u.test(name)) box.focus(); // the letter then goes into the box
    return name === "Enter";
  }
  return true;
}

document.addEventListener("keydown", (event) => {
  if (event.isComposing) return;
  const name = keyName(event);
  if (event.target === box ? !isBusy() && onKeyInBox(name) : onKey(name, event)) event.preventDefault();
});

box.addEventListener("input", () => {
  chosen = 0;
  showChoices();
});

// The mouse

byId("tree").addEventListener("pointerdown", (event) => {
  const target = view.targetOf(event);
  if (!target || isBusy()) return;
  event.target.releasePointerCapture(event.pointerId); // so that a finger can drag too
  dragFrom = event.shiftKey ? selection : target;
  setSelection(event.shiftKey ? select.selectBetween(selection, target) : target);
});

byId("tree").addEventListener("pointerover", (event) => {
  const target = view.targetOf(event);
  if (dragFrom && event.buttons === 1 && target) setSelection(select.selectBetween(dragFrom, target));
  else if (target?.bracket && target.bracket !== selection.bracket) describe(target);
});

byId("tree").addEventListener("contextmenu", (event) => {
  const target = view.targetOf(event);
  if (!target?.bracket) return;
  event.preventDefault();
  setSelection(target);
  run("remove");
});

document.addEventListener("pointerup", () => (dragFrom = null));

document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (!button || isBusy()) return;
  if (button.dataset.do) run(button.dataset.do);
  else if (button.closest("#choices")) give(button.value);
  else go(`sentences/${button.value}`);
  button.blur();
});

addEventListener("resize", () => {
  if (!sentence) return;
  view = new TreeView(byId("tree"), sentence.words, tree);
  view.draw(tree);
  view.mark(selection);
});

// After a failure the edits are only here, so the browser asks before it closes the page.
addEventListener("beforeunload", (event) => byId("failure").hidden || !past?.length || event.preventDefault());

go("sentences/");
