// Draws the map of a model:
//   {title, note, places: [PLACE], edges: [[from, to, count]], leaving: [count], bottleneck, unit: UNIT, replay}
//   PLACE  {name, kind, members, utilization, utilizationMark, full, queue, queueMark, capacity: [], level: []}
// The busiest edge comes first. An edge's end is the index of a place, or -1 for the outside. `leaving` counts all
// moves from the outside and then from each place. replay.js says what the replay's parts mean.
// The flow runs from left to right, or downward if that gives a larger picture.

const BOX = {width: 128, head: 46, row: 15, band: 13, perRow: 8, mostSlots: 24};
const [WIDEST_ARROW, LOOP_ROOM, MAP_MARGIN] = [11, 30, 5];

/** Sizes and places all boxes and arrows, for one direction of flow. */
function planMap({places, edges, bottleneck}, rows, downward) {
  const busiest = edges[0][2];
  const arrows = edges.map(([from, to, count]) =>
    ({from, to, count, width: Math.max(1, (WIDEST_ARROW * count) / busiest)}));
  const boxes = places.map((place, i) => {
    const band = i === bottleneck ? BOX.band : 0;
    const height = BOX.head + (rows ? 8 + BOX.row * rows[i] : 0);
    const [length, side] = downward ? [height + band, BOX.width] : [BOX.width, height + band];
    const looped = arrows.some(({from, to}) => from === i && to === i);
    return {place, band, height, length, side, breadth: side + (looped ? 2 * LOOP_ROOM : 0)};
  });
  const {length, breadth} = layOutMap(boxes, arrows);
  const xy = (u, v) => (downward ? [v, u] : [u, v]);
  for (const box of boxes) {
    const [x, y] = xy(box.u, box.v);
    Object.assign(box, {x: x - BOX.width / 2, y: y - (box.height - box.band) / 2});
  }
  return {boxes, arrows, xy, width: xy(length, breadth)[0]};
}

/** The curve of an arrow and the triangle of its head, in u and v. */
function arrowShape(arrow, box) {
  const [size, wing] = [6 + 0.55 * arrow.width, 3.2 + 0.7 * arrow.width];
  if (!arrow.points) {
    const [u, v] = [box.u + box.length * 0.24, box.v - box.side / 2];
    const reach = Math.min(18, box.length * 0.2);
    const [out, back, top] = [u + reach, u - reach, v - LOOP_ROOM - 2];
    return {
      curves: [[[out, v]], [[out, top], [back, top], [back, v - size]]],
      head: [[back, v], [back - wing, v - size], [back + wing, v - size]],
    };
  }
  const [tip, sign] = [arrow.points.at(-1), arrow.backward ? -1 : 1];
  const neck = tip[0] - sign * size;
  const points = [...arrow.points.slice(0, -1), [neck, tip[1]]];
  const curves = points.map(([u, v], i) => {
    const [lastU, lastV] = points[i - 1] ?? [];
    return i ? [[(u + lastU) / 2, lastV], [(u + lastU) / 2, v], [u, v]] : [[u, v]];
  });
  return {curves, head: [tip, [neck, tip[1] - wing], [neck, tip[1] + wing]]};
}

/** Writes on an arrow, at the first of a few points that is clear of the labels in `taken`. */
function labelArrow(layer, path, text, taken) {
  const points = [0.5, 0.35, 0.65, 0.2, 0.8].map((share) => path.getPointAtLength(share * path.getTotalLength()));
  const at = points.find(({x, y}) => taken.every((other) => Math.abs(other.x - x) > 26 || Math.abs(other.y - y) > 13));
  if (!at) return;
  taken.push(at);
  shape(layer, "rect", {class: "share", x: at.x - 12.5, y: at.y - 6, width: 25, height: 12, rx: 6});
  shape(layer, "text", {class: "share", x: at.x, y: at.y + 3.2}, text);
}

function drawArrows(svg, {boxes, arrows, xy}, leaving) {
  const [lines, labels, taken] = [shape(svg, "g"), shape(svg, "g", {class: "labels"}), []];
  const text = (points) => points.map((point) => xy(...point).join(",")).join(" ");
  for (const arrow of arrows) {
    const {curves, head} = arrowShape(arrow, boxes[arrow.from]);
    const group = shape(lines, "g", {class: arrow.backward || !arrow.points ? "arrow back" : "arrow"});
    const d = curves.map((curve, i) => (i ? "C" : "M") + text(curve)).join("");
    arrow.path = shape(group, "path", {d, "stroke-width": arrow.width});
    shape(group, "polygon", {points: text(head)});
    const [from, to] = [arrow.from, arrow.to].map((end) => boxes[end]?.place.name ?? "outside");
    const share = arrow.count / leaving[arrow.from + 1];
    shape(group, "title", {}, `${from} \u2192 ${to}: ${arrow.count} moves, ${percent(share)} of all from there`);
    const notable = share < 0.995 && arrow.count > 0.025 * arrows[0].count;
    const outside = arrow.chain?.find(({isOutside}) => isOutside);
    if (outside) {
      const [x, y] = xy(outside.u, outside.v);
      shape(labels, "text", {class: "outside", x, y: y + (notable ? -1.5 : 3.5)}, arrow.from < 0 ? "in" : "out");
      if (notable) shape(labels, "text", {class: "share", x, y: y + 9}, percent(share));
    } else if (notable && share < 0.95 && arrows.length <= 30) {
      labelArrow(labels, arrow.path, percent(share), taken);
    }
  }
}

function drawBox(svg, box) {
  const {name, kind, members, utilization, utilizationMark = "", queue, queueMark = "", full} = box.place;
  const group = shape(svg, "g", {
    class: `place ${kind}${box.band ? " bottleneck" : ""}`, "data-name": name,
    transform: `translate(${box.x},${box.y})`,
  });
  const outline = {y: -box.band, width: BOX.width, rx: kind === "server" ? 7 : 2};
  shape(group, "rect", {class: "frame", ...outline, height: box.height + box.band});
  if (box.band) {
    shape(group, "rect", {class: "badge", ...outline, height: box.band});
    shape(group, "rect", {class: "badge", y: -box.band / 2, width: BOX.width, height: box.band / 2});
    shape(group, "text", {class: "badge", x: BOX.width / 2, y: -3.5}, "bottleneck");
  }
  shape(group, "title", {}, name);
  const [letters, count] = [[...name], members > 1 ? ` (${members})` : ""];
  const title = shape(group, "text", {class: "name", x: 8, y: 17}, name + count);
  for (let size = Math.min(letters.length, 30); size > 1 && title.getComputedTextLength() > BOX.width - 14; size--) {
    title.textContent = `${letters.slice(0, size - 1).join("")}\u2026${count}`;
  }
  if (utilization != null) {
    const words = `${percent(utilization)} ${full ? "full" : "busy"}${utilizationMark}`;
    shape(group, "text", {class: "figure", x: 8, y: 32}, words);
    const bar = {x: 8, y: 37, height: 4, rx: 2};
    shape(group, "rect", {class: "track", ...bar, width: BOX.width - 16});
    shape(group, "rect", {class: "used", ...bar, width: (BOX.width - 16) * Math.min(Math.max(utilization, 0), 1)});
  }
  if (queue != null) {
    const length = queue < 1 ? queue.toFixed(2) : queue.toLocaleString("en-US", {notation: "compact"});
    shape(group, "text", {class: "figure end", x: BOX.width - 7, y: 32}, `queue ${length}${queueMark}`);
  }
  const figures = [...group.querySelectorAll(".figure")];
  const room = (BOX.width - 21) / figures.reduce((sum, figure) => sum + figure.getComputedTextLength(), 0);
  for (const figure of room < 1 ? figures : []) figure.style.fontSize = `${10 * room}px`;
  box.group = group;
}

function drawMap(parent, spec) {
  const replay = spec.replay && new Replay(spec);
  const [view, hint] = [element("div", "scrolls"), element("small", "hint", "Scroll sideways for the rest of the map")];
  const paint = (context, top) => paintDrawing(context, top, view.firstChild, replay?.legend);
  addFigure(parent, "map", spec, paint, replay?.controls, hint, view, replay?.legend);
  const plans = [false, true].map((downward) => planMap(spec, replay?.rows, downward));
  let drawn = null;
  const fit = () => {
    const scales = plans.map(({width}) => view.clientWidth / width);
    const plan = plans[scales[0] >= 0.7 || scales[0] >= scales[1] ? 0 : 1];
    if (plan === drawn) return;
    drawn = plan;
    view.replaceChildren();
    const svg = shape(view, "svg", {
      role: "img", "aria-label": "A map of the model's components, and the routes between them",
    });
    drawArrows(svg, plan, spec.leaving);
    for (const box of plan.boxes) drawBox(svg, box);
    const {x, y, width, height} = svg.getBBox();
    svg.setAttribute("viewBox", [x - MAP_MARGIN, y - MAP_MARGIN, width + 2 * MAP_MARGIN, height + 2 * MAP_MARGIN]);
    const largest = plan === plans[0] ? 1.4 : 1.15;
    Object.assign(svg.style, {maxWidth: `${largest * width}px`, minWidth: onPaper(view) ? 0 : `${0.6 * width}px`});
    replay?.attach(svg, plan);
  };
  fit();
  new ResizeObserver(() => view.isConnected && requestAnimationFrame(fit)).observe(view);
  announceScrolling(view, hint);
}
