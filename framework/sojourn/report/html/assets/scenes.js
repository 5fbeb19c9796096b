// Plays the conveyors and vehicles of a run: {from, to, unit: UNIT, scenes: [SCENE]}.
//   SCENE  {name, length, loop, places: [[name, x, y]], links: [[from, to, length]], ways: [[place]], moves}
// A scene with a length is a belt. Each move is eight numbers: who, state, way, start, duration, at, limit and
// size. Times count 1e8 to the window. The last three count 1e6 to the belt, or to the way.

const MOVER_STATES = ["gone", "idle", "empty", "loaded", "standing", "blocked", "down", "queue"];

/** For each mover, its moves in order. */
function readMoves(numbers, from, to) {
  const movers = new Map();
  for (let i = 0; i < numbers.length; i += 8) {
    const [who, state, way] = numbers.slice(i, i + 3);
    const [start, takes] = numbers.slice(i + 3, i + 5).map((ticks) => ((to - from) * ticks) / 1e8);
    const [at, limit, size] = numbers.slice(i + 5, i + 8).map((millionths) => millionths / 1e6);
    if (!movers.has(who)) movers.set(who, []);
    movers.get(who).push({who, state: MOVER_STATES[state], way, start: from + start, takes, at, limit, size});
  }
  return [...movers.values()];
}

/** Those who are there at that time, each with its `share` of the way, and whether it is `moving`. */
function moversAt(movers, time) {
  const present = movers.map((moves) => moves.findLast(({start}) => start <= time));
  return present.filter((move) => move && move.state !== "gone").map((move) => {
    const done = move.takes > 0 ? Math.min((time - move.start) / move.takes, 1) : 1;
    return {...move, share: move.at + (move.limit - move.at) * done, moving: done < 1};
  });
}

/** Writes a text, unless it would run into one that is there already. */
function writeIfClear(svg, attributes, words) {
  const others = [...svg.querySelectorAll("text")].map((text) => text.getBBox());
  const text = shape(svg, "text", attributes, words);
  const {x, y, width, height} = text.getBBox();
  const meets = (box) => box.x < x + width && x < box.x + box.width && box.y < y + height && y < box.y + box.height;
  if (others.some(meets)) text.remove();
}

/** Draws a belt at that width, and gives the function that draws what is on it. */
function drawBelt(svg, {length, loop}, movers, width) {
  const [left, right, top, radius] = [loop ? 70 : 40, width - (loop ? 70 : 24), 34, 44];
  const bend = (x, y) => `A${radius},${radius} 0 0 1 ${x},${y}`;
  const back = `${bend(right, top + 2 * radius)}H${left}${bend(left, top)}`;
  const track = shape(svg, "path", {class: "belt", d: `M${left},${top}H${right}${loop ? back : ""}`});
  svg.setAttribute("viewBox", [0, 0, width, 2 * top + (loop ? 2 * radius : 0)]);
  const whole = track.getTotalLength();
  // A point on the belt, or that far to its left.
  const point = (share, aside = 0) => {
    if (!loop) return [left + share * whole, top - aside];
    const [a, b] = [0, 0.5].map((on) => track.getPointAtLength(((share - Math.floor(share)) * whole + on) % whole));
    return [a.x + 2 * aside * (b.y - a.y), a.y - 2 * aside * (b.x - a.x)];
  };
  // The scale marks where items stop, unless they do so all over.
  const stops = new Set(movers.flat().filter(({state}) => state === "standing").map(({at}) => (at % 1).toFixed(6)));
  for (const share of new Set([0, loop ? 0 : 1, ...(stops.size > 12 ? [0.25, 0.5, 0.75] : [...stops].map(Number))])) {
    const [x, y] = point(share, -24);
    shape(svg, "polyline", {class: "tick", points: [point(share, -10), point(share, -15)]});
    writeIfClear(svg, {x, y: y + 4}, plain(share * length, 4));
  }
  return (layer, present) => {
    track.classList.toggle("down", present.some(({state}) => state === "down"));
    for (const {state, share, size, moving} of present.filter(({state}) => state !== "down")) {
      if (state === "queue") {
        const [x, y] = point(share, 20);
        shape(layer, "text", {class: "queue", x, y: y + 4}, `${size} waiting`);
        continue;
      }
      const drawn = Math.max(size - Math.min(1 / whole, size / 4), 1 / whole);
      const steps = loop ? Math.ceil((drawn * whole) / 6) : 1;
      const points = Array.from({length: steps + 1}, (_, i) => point(share - (drawn * i) / steps));
      const look = moving ? "loaded" : state === "standing" ? state : "blocked";
      shape(layer, "polyline", {class: `item ${look}`, points});
    }
  };
}

/** Points for places, at about the distances of their shortest paths (Zheng, Pawar and Goodman, 2018). */
function layOutPlaces(places, links) {
  const apart = places.map((_, i) => places.map((__, j) => (i === j ? 0 : Infinity)));
  for (const [a, b, length] of links) apart[a][b] = apart[b][a] = Math.min(apart[a][b], length);
  for (const [k, via] of apart.entries()) {
    for (const row of apart) row.forEach((length, j) => (row[j] = Math.min(length, row[k] + via[j])));
  }
  const far = apart.flat().reduce((most, length) => (length < Infinity ? Math.max(most, length) : most), 0) || 1;
  const points = places.map(([, x, y], i) => [x ?? far * Math.cos(2.4 * i), y ?? far * Math.sin(2.4 * i)]);
  const free = places.map(([, x]) => Number(x == null));
  for (let reach = far * far; reach > (far * far) / 1e5; reach *= 0.9) {
    points.forEach((a, i) => points.slice(0, i).forEach((b, j) => {
      const [wanted, gap] = [Math.min(apart[i][j], far), Math.hypot(a[0] - b[0], a[1] - b[1]) || 1];
      const pull = (Math.min(reach / wanted ** 2, 1) * (gap - wanted)) / gap / 2;
      for (const axis of [0, 1]) {
        const step = pull * (a[axis] - b[axis]);
        a[axis] -= free[i] * step;
        b[axis] += free[j] * step;
      }
    }));
  }
  if (free.includes(0)) return points;
  // It is turned so that its longest axis lies across the page.
  const spread = (term) => points.reduce((sum, a) => points.reduce((s, b) => s + term(a[0] - b[0], a[1] - b[1]), sum), 0);
  const turn = Math.atan2(spread((x, y) => 2 * x * y), spread((x, y) => x * x - y * y)) / 2;
  return points.map(([x, y]) => [x * Math.cos(turn) + y * Math.sin(turn), y * Math.cos(turn) - x * Math.sin(turn)]);
}

/** Draws a network at that width, and gives the function that draws its vehicles. */
function drawNetwork(svg, scene, movers, width) {
  const {places, links, ways} = scene;
  scene.points ??= places.some(([, x]) => x == null) ? layOutPlaces(places, links) : places.map(([, x, y]) => [x, y]);
  const [[left, wide], [bottom, high]] = [0, 1].map((axis) => {
    const values = scene.points.map((point) => point[axis]);
    return [Math.min(...values), Math.max(...values) - Math.min(...values)];
  });
  const scale = Math.min((width - 100) / wide, 380 / high, 1e9);
  const points = scene.points.map(([x, y]) => [width / 2 + (x - left - wide / 2) * scale, 30 + (bottom + high - y) * scale]);
  svg.setAttribute("viewBox", [0, 0, width, high * scale + 60]);
  const along = (a, b, share, back = 0) => {
    const [dx, dy] = [points[b][0] - points[a][0], points[b][1] - points[a][1]];
    const turn = (Math.atan2(dy, dx) * 180) / Math.PI;
    return `translate(${points[a][0] + dx * share},${points[a][1] + dy * share}) rotate(${turn}) translate(${-back})`;
  };
  const lengths = new Map();
  for (const [a, b, length] of links) lengths.set(`${a} ${b}`, Math.min(length, lengths.get(`${a} ${b}`) ?? length));
  const small = places.length <= 100;
  shape(svg, "path", {class: small ? "road" : "road thin", d: links.map(([a, b]) => `M${points[a]}L${points[b]}`).join("")});
  for (const [a, b] of small ? links.filter(([from, to]) => !lengths.has(`${to} ${from}`)) : []) {
    shape(svg, "path", {class: "tick", d: "M-3,-4L2,0L-3,4", transform: along(a, b, 0.5)});
  }
  for (const [i, [x, y]] of small ? points.entries() : []) {
    shape(shape(svg, "circle", {class: "stop", cx: x, cy: y, r: 3.5}), "title", {}, places[i][0]);
    writeIfClear(svg, {class: "start", x: x + 8, y: y - 10}, places[i][0]);
  }
  return (layer, present) => {
    const parked = [];
    for (const {who, state, share, way: index} of present) {
      const way = ways[index];
      const legs = way.slice(1).map((to, i) => lengths.get(`${way[i]} ${to}`));
      let [leg, rest] = [0, share * legs.reduce((sum, length) => sum + length, 0)];
      while (leg < legs.length - 1 && rest > legs[leg]) rest -= legs[leg++];
      // Those at one place stand side by side. One on a link stays short of the place ahead.
      const beside = legs.length ? 0 : (parked[way[0]] = (parked[way[0]] ?? -1) + 1);
      const transform = legs.length ? along(way[leg], way[leg + 1], rest / legs[leg], small ? 14 : 0)
        : `translate(${points[way[0]][0]},${points[way[0]][1] + 15 * beside})`;
      const d = legs.length ? "M-8,-6H2L8,0L2,6H-8Z" : "M-7,-7H7V7H-7Z";
      const body = shape(layer, "path", {class: `cart ${state}`, d, transform: transform + (small ? "" : " scale(0.5)")});
      shape(body, "title", {}, `${scene.name}.${who}`);
    }
  };
}

function drawScenes(parent, spec) {
  const movers = spec.scenes.map(({moves}) => readMoves(moves, spec.from, spec.to));
  let [painters, drawnWidth] = [[], 0];
  const durations = movers.flat().map((moves) => Math.max(...moves.map(({takes}) => takes)) / 3).filter(Boolean);
  const player = new Player(spec, durations, (time) => painters.forEach((paint) => paint(time)));
  player.openAtMost((time) => moversAt(movers.flat(), time).filter(({state}) => state !== "idle").length);
  const view = element("div");
  parent.append(element("div", "map scenes", player.controls, view));
  const fit = () => {
    if (drawnWidth === (drawnWidth = Math.max(view.clientWidth, 280))) return;
    view.replaceChildren();
    painters = spec.scenes.map((scene, i) => {
      const keys = scene.length ? {loaded: "moving", standing: "standing", blocked: "held up", down: "down"}
        : {idle: "idle", empty: "empty", loaded: "loaded", blocked: "blocked", down: "down"};
      const legend = element("div", "legend",
        ...Object.entries(keys).map(([state, text]) => element("span", "", element("i", state), text)));
      addFigure(view, "", {title: scene.name}, (context, top) => paintDrawing(context, top, svg, legend), legend);
      const svg = shape(view.lastChild, "svg", {role: "img", "aria-label": `What moves on ${scene.name}`, "data-name": scene.name});
      const paint = (scene.length ? drawBelt : drawNetwork)(svg, scene, movers[i], drawnWidth);
      const layer = shape(svg, "g");
      return (time) => {
        layer.replaceChildren();
        paint(layer, moversAt(movers[i], time));
      };
    });
    player.show();
  };
  fit();
  new ResizeObserver(() => view.isConnected && requestAnimationFrame(fit)).observe(view);
}
