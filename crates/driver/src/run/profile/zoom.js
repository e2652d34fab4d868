const boxes = [...document.querySelectorAll("#flames > svg")].map((element) => ({
  element,
  left: parseFloat(element.getAttribute("x")),
  width: parseFloat(element.getAttribute("width")),
}));

// Widens `chosen` to the whole graph, and moves every other box with it.
function zoom(chosen) {
  const scaled = (position) => Math.min(100, Math.max(0, (100 * (position - chosen.left)) / chosen.width));
  for (const box of boxes) {
    box.element.setAttribute("x", scaled(box.left) + "%");
    box.element.setAttribute("width", scaled(box.left + box.width) - scaled(box.left) + "%");
  }
}

for (const box of boxes) box.element.addEventListener("click", () => zoom(box));
