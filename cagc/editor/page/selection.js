// What is selected in the tree, and how the keys move it.
//
// A selection is { kind, start, end }, where `kind` is "words", "tag" or "bracket". Selected words
// have a fixed `anchor` and a moving `focus`, and a selected bracket has its `bracket`.

export function selectWords(anchor, focus = anchor) {
  return { kind: "words", anchor, focus, start: Math.min(anchor, focus), end: Math.max(anchor, focus) + 1 };
}

export const selectTag = (at) => ({ kind: "tag", start: at, end: at + 1 });

export const selectBracket = (bracket) => ({ kind: "bracket", start: bracket.start, end: bracket.end, bracket });

// Select the words from one span to another, both included.
export function selectBetween(from, to) {
  const [first, last] = [Math.min(from.start, to.start), Math.max(from.end, to.end) - 1];
  return to.start < from.start ? selectWords(last, first) : selectWords(first, last);
}

// Move by `step` tokens. From a bracket, one step leads to the largest phrase beside it.
export function sideways(selection, tree, step, extend) {
  const { kind, start, end } = selection;
  const within = (at) => Math.max(0, Math.min(tree.tags.length - 1, at));
  const [near, far] = step > 0 ? [end - 1, start] : [start, end - 1];
  if (extend) return selectWords(selection.anchor ?? far, within((selection.focus ?? near) + step));
  if (kind === "tag") return selectTag(within(near + step));
  const beside = tree.brackets.find((other) => (step > 0 ? other.start === end : other.end === start));
  if (kind === "bracket" && beside && Math.abs(step) === 1) return selectBracket(beside);
  return selectWords(within(near + step));
}

// Move from a tag to its word, and from there to each bracket above in turn.
export function upwards(selection, { brackets }) {
  const { kind, start, end, bracket } = selection;
  if (kind === "tag") return selectWords(start);
  const outer = bracket ? brackets.slice(0, brackets.indexOf(bracket)) : brackets;
  const mother = outer.findLast((other) => other.start <= start && end <= other.end);
  return mother ? selectBracket(mother) : selection;
}

// Move from a bracket to its first daughter, and from a word to its tag.
export function downwards({ start, bracket }, { brackets }) {
  if (!bracket) return selectTag(start);
  const next = brackets[brackets.indexOf(bracket) + 1];
  return next?.start === start ? selectBracket(next) : selectWords(start);
}

// Move to the next doubtful bracket, going round to the first after the last.
export function nextDoubtful(selection, { brackets }) {
  const later = brackets.slice(brackets.indexOf(selection.bracket) + 1);
  const found = [...later, ...brackets].find((bracket) => bracket.mark === "doubtful");
  return found ? selectBracket(found) : selection;
}
