// How the pages make elements.

/** A new element. Strings among the children become text nodes, so nothing in them is ever markup. */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.filter((child) => child != null));
  return node;
}

/** A new SVG element, as the last child of `parent` unless that is null. */
function shape(parent, tag, attributes = {}, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  parent?.append(node);
  return node;
}

/** A text in a drawing, unless it would run into one that is there already. Gives whether it was written. */
function writeIfClear(parent, attributes, words) {
  const others = [...parent.querySelectorAll("text")].map((text) => text.getBBox());
  const text = shape(parent, "text", attributes, words);
  const {x, y, width, height} = text.getBBox();
  const meets = (box) => box.x < x + width && x < box.x + box.width && box.y < y + height && y < box.y + box.height;
  if (others.some(meets)) text.remove();
  return text.isConnected;
}

/** The key of a drawing. Each entry is [class, text], and may end with a color. */
function legendOf(entries) {
  const swatch = (look, color) => Object.assign(element("i", look), {style: color ? `background: ${color}` : ""});
  return element("div", "legend", ...entries.map(([look, text, color]) => element("span", "", swatch(look, color), text)));
}

/** Calls `fit` now, and whenever the node changes its size. */
function keepFitted(node, fit) {
  fit();
  new ResizeObserver(() => node.isConnected && requestAnimationFrame(fit)).observe(node);
}
