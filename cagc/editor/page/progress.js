// Shows the work so far: the plot of actions, what has been learned, and the earlier trees.

const MEAN_OF = 10;

export const byId = (id) => document.getElementById(id);

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

// Return a new HTML element. Strings among its children become text nodes.
export function html(name, properties, ...children) {
  const node = Object.assign(document.createElement(name), properties);
  node.append(...children);
  return node;
}

// Return a bar for each tree's actions, under a line for their running mean.
function drawPlot(actions) {
  const [LEFT, RIGHT, TOP, FLOOR] = [20, 300, 5, 62];
  const most = Math.max(4, ...actions);
  const step = (RIGHT - LEFT) / Math.max(actions.length, 20);
  const y = (count) => FLOOR - ((FLOOR - TOP) * count) / most;
  const bars = actions.map((count, at) => {
    const box = { x: LEFT + at * step, y: y(count) - 1, width: 0.8 * step, height: FLOOR - y(count) + 1 };
    return shape("rect", box, shape("title", {}, counted(count, "action")));
  });
  const means = actions.map((_, at) => {
    const recent = actions.slice(Math.max(0, at + 1 - MEAN_OF), at + 1);
    return recent.reduce((sum, count) => sum + count) / recent.length;
  });
  const caption = means.length ? `Mean of the last ${Math.min(MEAN_OF, means.length)}: ${means.at(-1).toFixed(1)}` : "No tree yet";
  return shape(
    "svg",
    { viewBox: `0 0 ${RIGHT} ${FLOOR + 14}`, role: "img", "aria-label": `Actions for each tree. ${caption}` },
    shape("path", { class: "grid", d: `M${LEFT} ${TOP}H${RIGHT}M${LEFT} ${FLOOR}H${RIGHT}` }),
    ...[0, most].map((count) => shape("text", { x: LEFT - 4, y: y(count) + 3, "text-anchor": "end" }, String(count))),
    ...bars,
    shape("polyline", { points: means.map((mean, at) => `${LEFT + (at + 0.4) * step},${y(mean)}`).join(" ") }),
    shape("text", { x: RIGHT, y: FLOOR + 12, "text-anchor": "end" }, caption),
  );
}

// Fill the panels from the server's `progress`. `current` is the id of the sentence on show.
export function showProgress(progress, current) {
  const { earlier, training, needed, learned, learningFailure, command, advice } = progress;
  byId("plot").replaceChildren(drawPlot(earlier.map((tree) => tree.actions).filter((count) => count !== null)));
  const toTune = training < needed ? ` Tuning the rules needs ${counted(needed - training, "more training tree")}.` : "";
  const learning = learned ? `The model has learned from ${counted(learned, "tree")}.` : "";
  byId("learning").textContent = (learningFailure ? `The model is not learning: ${learningFailure}.` : learning) + toTune;
  // The advice says how to name the file of trees in the config, which must come before the run.
  const isEnough = training >= needed;
  const step = advice ? [advice] : ["Stop when you like, and run ", html("code", {}, command)];
  byId("next-step").hidden = !isEnough;
  byId("next-step").replaceChildren(`${counted(training, "training tree")}. `, ...step);
  byId("advice").textContent = isEnough ? "" : advice;
  const rows = earlier.map(({ id, text, isSkipped }, index) => {
    const properties = { value: id, className: isSkipped ? "skipped" : "", tabIndex: -1, ariaCurrent: id === current };
    return html("button", properties, `${index + 1}. ${isSkipped ? "Skipped: " : ""}`, html("bdi", {}, text));
  });
  byId("earlier").replaceChildren(...rows.reverse());
}
