// The edits that a user can make to a tree. Each returns a new tree whose brackets still nest.
//
// A tree is { tags, brackets, actions }: the brackets are in pre-order, and `actions` counts the
// edits that led to it.

// Say whether two spans overlap without either holding the other.
export function crosses(a, b) {
  return (a.start < b.start && b.start < a.end && a.end < b.end) || (b.start < a.start && a.start < b.end && b.end < a.end);
}

export const sameSpan = (a, b) => a.start === b.start && a.end === b.end;

export const userBracket = ({ start, end }, label) => ({ start, end, label, mark: "edited", note: "made by you" });

const edited = (tree, changes) => ({ ...tree, ...changes, actions: tree.actions + 1 });

// Add a bracket, and drop those that cross it. Among brackets on the same words it is the
// outermost, unless `index` gives its place in the list.
export function withBracket(tree, bracket, index = 0) {
  const brackets = tree.brackets.toSpliced(index, 0, bracket).filter((other) => !crosses(other, bracket));
  return edited(tree, { brackets: brackets.sort((a, b) => a.start - b.start || b.end - a.end) });
}

export function withoutBracket(tree, bracket) {
  return edited(tree, { brackets: tree.brackets.filter((other) => other !== bracket) });
}

export function withBracketReplaced(tree, old, bracket) {
  return edited(tree, { brackets: tree.brackets.map((other) => (other === old ? bracket : other)) });
}

export function withTag(tree, at, tag) {
  return edited(tree, { tags: tree.tags.with(at, tag) });
}

// Say whether one bracket covers all the words, but for punctuation at the edges.
export function isWhole({ tags, brackets: [root] }, punctuation) {
  return Boolean(root) && [...tags.slice(0, root.start), ...tags.slice(root.end)].every((tag) => punctuation.includes(tag));
}

// Explain why a tree file would not keep this label or tag as it is, or return "".
export function whyRefused(name, isTag, reserved) {
  if (/[\s()\p{Cc}]/u.test(name)) return `A ${isTag ? "tag" : "label"} cannot hold spaces or parentheses.`;
  if (reserved[isTag ? "tags" : "labels"].includes(name)) return `${name} has a special meaning in a tree file.`;
  if (!isTag && /^[^-=[]+[-=]/.test(name)) return "What follows - or = would be dropped as a function tag. Use _ or . instead.";
  return "";
}
