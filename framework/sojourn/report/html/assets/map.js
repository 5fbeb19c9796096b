// Draws the map of a model:
//   {title, note, places: [PLACE], edges: [[count, share, from, to]], bottleneck, unit: UNIT, replay}
//   PLACE  {name, kind, members, utilization, utilizationMark, full, queue, queueMark}
// Places are known by their numbers, from 1; the outside is 0. The busiest edge comes first, and its share is of
// all the moves from its start. replay.js says what a replay holds.
// The flow runs from left to right, or downward if that gives a larger picture.

const BOX = {width: 128, head: 46, row: 15, band: 13};
const [WIDEST_ARROW, LOOP_ROOM, MAP_MARGIN] = [11, 30, 5];

/** Sizes and places all boxes and arrows, for one direction of flow. */
function planMap({places, edges, bottleneck}, replay, downward) {
  const boxes = places.map((place, i) => {
    const band = i + 1 === bottleneck ? BOX.band : 0;
    const height = BOX.head + (replay ? 8 + BOX.row * replay.places[i].rows : 0);
    const [length, side] = downward ? [height + band, BOX.width] : [BOX.width, height + band];
    const looped = edges.some(([, , from, to]) => from === i + 1 && to === from);
    return {place, band, height, length, side, breadth: side + (looped ? 2 * LOOP_ROOM : 0)};
  });
  const arrows = edges.map(([count, share, from, to]) =>
    ({from: boxes[from - 1], to: boxes[to - 1], count, share, width: Math.max(1, (WIDEST_ARROW * count) / edges[0][0])}));
  const {length, breadth} = layOutMap(boxes, arrows);
  const xy = (u, v) => (downward ? [v, u] : [u, v]);
  for (const box of boxes) {
    const [x, y] = xy(box.u, box.v);
    Object.assign(box, {x: x - BOX.width / 2, y: y - (box.height - box.band) / 2});
  }
  return {boxes, arrows, xy, width: xy(length, breadth)[0]};
}

/** The curve of an arrow and the triangle of its head, in u and v. */
function arrowShape({from, points, backward, width}) {
  const [size, wing] = [6 + 0.55 * width, 3.2 + 0.7 * width];
  if (!points) {
    const [u, v, reach] = [from.u + from.length * 0.24, from.v - from.side / 2, Math.min(18, from.length * 0.2)];
    const [out, back, top] = [u + reach, u - reach, v - LOOP_ROOM - 2];
    const head = [[back, v], [back - wing, v - size], [back + wing, v - size]];
    return {curves: [[[out, v]], [[out, top], [back, top], [back, v - size]]], head};
  }
  const tip = points.at(-1);
  const neck = tip[0] + (backward ? size : -size);
  const curves = [...points.slice(0, -1), [neck, tip[1]]].map(([u, v], i) => {
    const [lastU, lastV] = points[i - 1] ?? [];
    return i ? [[(u + lastU) / 2, lastV], [(u + lastU) / 2, v], [u, v]] : [[u, v]];
  });
  return {curves, head: [tip, [neck, tip[1] - wing], [neck, tip[1] + wing]]};
}

function drawArrows(svg, {arrows, xy}) {
  const [lines, labels] = [shape(svg, "g"), shape(svg, "g", {class: "labels"})];
  const text = (points) => points.map((point) => xy(...point).join(",")).join(" ");
  for (const arrow of arrows) {
    const [{curves, head}, {count, share}] = [arrowShape(arrow), arrow];
    const group = shape(lines, "g", {class: arrow.backward || !arrow.points ? "arrow back" : "arrow"});
    const d = curves.map((curve, i) => (i ? "C" : "M") + text(curve)).join("");
    const path = shape(group, "path", {d, "stroke-width": arrow.width});
    shape(group, "polygon", {points: text(head)});
    const [from, to] = [arrow.from, arrow.to].map((end) => end?.place.name ?? "outside");
    shape(group, "title", {}, `${from} \u2192 ${to}: ${count} moves, ${percent(share)} of all from there`);
    // Where routes part, the share goes under the word for the outside, or at a point of the arrow that is clear.
    const notable = share < 0.995 && count > 0.025 * arrows[0].count;
    const outside = arrow.chain?.find(({isOutside}) => isOutside);
    if (outside) {
      const [x, y] = xy(outside.u, outside.v);
      shape(labels, "text", {class: "outside", x, y: y + (notable ? -1.5 : 3.5)}, arrow.from ? "out" : "in");
      if (notable) shape(labels, "text", {class: "share", x, y: y + 9}, percent(share));
    } else if (notable && arrows.length <= 30) {
      const points = [0.5, 0.35, 0.65, 0.2, 0.8].map((part) => path.getPointAtLength(part * path.getTotalLength()));
      points.some(({x, y}) => writeIfClear(labels, {class: "share", x, y: y + 3.2}, percent(share)));
    }
  }
}

function drawBox(svg, box) {
  const {name, kind, members, utilization, utilizationMark = "", queue, queueMark = "", full} = box.place;
  const look = `place ${kind}${box.band ? " bottleneck" : ""}`;
  const group = shape(svg, "g", {class: look, "data-name": name, transform: `translate(${box.x},${box.y})`});
  // A text that is wider than its room is narrowed to fit.
  const write = (attributes, words, room) => {
    const text = shape(group, "text", {...attributes, lengthAdjust: "spacingAndGlyphs"}, words);
    if (text.getComputedTextLength() > room) text.setAttribute("textLength", room);
  };
  shape(group, "rect", {class: "frame", width: BOX.width, height: box.height, rx: kind === "server" ? 7 : 2});
  shape(group, "title", {}, name);
  if (box.band) write({class: "badge", x: BOX.width / 2, y: -4}, "bottleneck", BOX.width);
  const count = members > 1 ? ` (${members})` : "";
  write({class: "name", x: 8, y: 17}, name.replace(/^(.{20}).{2,}/su, "$1\u2026") + count, BOX.width - 16);
  if (utilization != null) {
    write({x: 8, y: 32}, `${percent(utilization)} ${full ? "full" : "busy"}${utilizationMark}`, 50);
    const bar = {x: 8, y: 37, height: 4, rx: 2};
    shape(group, "rect", {class: "track", ...bar, width: BOX.width - 16});
    shape(group, "rect", {class: "used", ...bar, width: (BOX.width - 16) * Math.min(Math.max(utilization, 0), 1)});
  }
  const length = queue >= 1 ? queue.toLocaleString("en-US", {notation: "compact"}) : queue?.toFixed(2);
  if (length) write({class: "end", x: BOX.width - 7, y: 32}, `queue ${length}${queueMark}`, 57);
  box.group = group;
}

function drawMap(parent, spec) {
  const replay = spec.replay && new Replay(spec);
  const view = element("div");
  addFigure(parent, "map", spec, paintDrawing, replay?.player.controls, view, replay?.legend);
  const plans = [false, true].map((downward) => planMap(spec, replay, downward));
  let drawn = null;
  keepFitted(view, () => {
    const scales = plans.map(({width}) => view.clientWidth / width);
    const plan = plans[scales[0] >= 0.7 || scales[0] >= scales[1] ? 0 : 1];
    if (plan === drawn) return;
    drawn = plan;
    view.replaceChildren();
    const svg = shape(view, "svg", {role: "img", "aria-label": "The model's components, and the routes between them"});
    drawArrows(svg, plan);
    for (const box of plan.boxes) drawBox(svg, box);
    const {x, y, width, height} = svg.getBBox();
    svg.setAttribute("viewBox", [x - MAP_MARGIN, y - MAP_MARGIN, width + 2 * MAP_MARGIN, height + 2 * MAP_MARGIN]);
    Object.assign(svg.style, {maxWidth: `${1.3 * width}px`, minWidth: onPaper(view) ? 0 : `${0.6 * width}px`});
    replay?.attach(svg, plan.boxes);
  });
  announceScrolling(view, "the rest of the map");
}
