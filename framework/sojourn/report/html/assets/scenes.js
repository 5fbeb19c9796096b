// Plays the conveyors and vehicles of a run: {from, to, unit: UNIT, scenes: [SCENE]}.
//   SCENE  {name, length, loop, places: [[name, x, y]], links: [[from, to, length]], moves: [MOVE]}
//   MOVE   [who, state, way: [place], start, duration, at, limit, size]
// A scene with a length is a belt. The last three numbers of a move are shares of the belt, or of the way.

const MOVER_STATES = ["gone", "idle", "empty", "loaded", "standing", "blocked", "down", "queue"];

const readMove = ([who, state, way, start, takes, at, limit, size]) =>
  ({who, state: MOVER_STATES[state], way, start, takes: takes ?? Infinity, at, limit, size});

/** Those who are there at that time, each with its `share` of the way, and whether it is `moving`. */
function moversAt(moves, time) {
  const latest = new Map(moves.filter(({start}) => start <= time).map((move) => [move.who, move]));
  return [...latest.values()].filter(({state}) => state !== "gone").map((move) => {
    const done = move.takes > 0 ? Math.min((time - move.start) / move.takes, 1) : 1;
    return {...move, share: move.at + (move.limit - move.at) * done, moving: done < 1};
  });
}

/** Draws a belt at that width, and gives the function that draws what is on it. */
function drawBelt(svg, {length, loop, moves}, width) {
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
  const stops = new Set(moves.filter(({state}) => state === "standing").map(({at}) => (at % 1).toFixed(6)));
  for (const share of new Set([0, loop ? 0 : 1, ...(stops.size > 12 ? [0.25, 0.5, 0.75] : [...stops].map(Number))])) {
    const [x, y] = point(share, -24);
    shape(svg, "polyline", {class: "tick", points: [point(share, -10), point(share, -15)]});
    writeIfClear(svg, {x, y: y + 4}, plain(share * length, 4));
  }
  return (layer, present) => {
    track.classList.toggle("down", present.some(({state}) => state === "down"));
    for (const {share, size} of present.filter(({state}) => state === "queue")) {
      const [x, y] = point(share, 20);
      shape(layer, "text", {class: "queue", x, y: y + 4}, `${size} waiting`);
    }
    for (const {state, share, size, moving} of present.filter(({state}) => state !== "down" && state !== "queue")) {
      const drawn = Math.max(size - Math.min(1 / whole, size / 4), 1 / whole);
      const steps = loop ? Math.ceil((drawn * whole) / 6) : 1;
      const points = Array.from({length: steps + 1}, (_, i) => point(share - (drawn * i) / steps));
      shape(layer, "polyline", {class: `item ${moving ? "loaded" : state === "standing" ? state : "blocked"}`, points});
    }
  };
}

/** Points for places, at about the distances of their shortest paths (Zheng, Pawar and Goodman, 2018). */
function layOutPlaces({places, links}) {
  if (places.every(([, x]) => x != null)) return places.map(([, x, y]) => [x, y]);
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
  const spread = (term) => total(points, (a) => total(points, (b) => term(a[0] - b[0], a[1] - b[1])));
  const turn = Math.atan2(spread((x, y) => 2 * x * y), spread((x, y) => x * x - y * y)) / 2;
  return points.map(([x, y]) => [x * Math.cos(turn) + y * Math.sin(turn), y * Math.cos(turn) - x * Math.sin(turn)]);
}

/** Draws a network at that width, and gives the function that draws its vehicles. */
function drawNetwork(svg, {name, places, links, spots}, width) {
  const [[left, wide], [bottom, high]] = [0, 1].map((axis) => {
    const values = spots.map((point) => point[axis]);
    return [Math.min(...values), Math.max(...values) - Math.min(...values)];
  });
  const scale = Math.min((width - 100) / wide, 380 / high, 1e9);
  const points = spots.map(([x, y]) => [width / 2 + (x - left - wide / 2) * scale, 30 + (bottom + high - y) * scale]);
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
    for (const {who, state, share, way} of present) {
      const legs = way.slice(1).map((to, i) => lengths.get(`${way[i]} ${to}`));
      let [leg, rest] = [0, share * total(legs, Number)];
      while (leg < legs.length - 1 && rest > legs[leg]) rest -= legs[leg++];
      // Those at one place stand side by side. One on a link stays short of the place ahead.
      const beside = legs.length ? 0 : (parked[way[0]] = (parked[way[0]] ?? -1) + 1);
      const transform = legs.length ? along(way[leg], way[leg + 1], rest / legs[leg], small ? 14 : 0)
        : `translate(${points[way[0]][0]},${points[way[0]][1] + 15 * beside})`;
      const d = legs.length ? "M-8,-6H2L8,0L2,6H-8Z" : "M-7,-7H7V7H-7Z";
      const body = shape(layer, "path", {class: `cart ${state}`, d, transform: transform + (small ? "" : " scale(0.5)")});
      shape(body, "title", {}, `${name}.${who}`);
    }
  };
}

const BELT_KEY = [["loaded", "moving"], ["standing", "standing"], ["blocked", "held up"], ["down", "down"]];
const FLEET_KEY = ["idle", "empty", "loaded", "blocked", "down"].map((state) => [state, state]);

function drawScenes(parent, spec) {
  const scenes = spec.scenes.map((scene) => ({...scene, moves: scene.moves.map(readMove), spots: layOutPlaces(scene)}));
  const durations = scenes.flatMap(({moves}) => moves.map(({takes}) => takes).filter((x) => x > 0 && x < Infinity));
  const player = new Player(spec, durations, (time) => scenes.forEach(({moves, layer, paint}) => {
    layer.replaceChildren();
    paint(layer, moversAt(moves, time));
  }));
  const view = parent.appendChild(element("div", "map scenes", player.controls));
  for (const scene of scenes) {
    scene.svg = shape(null, "svg", {role: "img", "aria-label": `What moves on ${scene.name}`});
    addFigure(view, "", {title: scene.name}, paintDrawing, legendOf(scene.length ? BELT_KEY : FLEET_KEY), scene.svg);
  }
  keepFitted(player.controls, () => {
    for (const scene of scenes) {
      scene.svg.replaceChildren();
      scene.paint = (scene.length ? drawBelt : drawNetwork)(scene.svg, scene, Math.max(player.controls.clientWidth, 280));
      scene.layer = shape(scene.svg, "g");
    }
    player.show();
  });
}
