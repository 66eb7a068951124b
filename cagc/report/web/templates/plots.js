// Curves can hide one another, so pointing at a name in a legend fades the others.

for (const plot of document.querySelectorAll(".plots .plot")) {
  const curves = plot.querySelectorAll(".series");
  plot.querySelectorAll(".legend li").forEach((name, chosen) => {
    const fade = (isOn) => curves.forEach((curve, at) => curve.classList.toggle("faded", isOn && at !== chosen));
    for (const type of ["pointerenter", "focus"]) name.addEventListener(type, () => fade(true));
    for (const type of ["pointerleave", "blur"]) name.addEventListener(type, () => fade(false));
  });
}
