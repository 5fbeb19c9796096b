// Places the boxes and arrows of a map in columns, so that most traffic runs forward and straight. The method
// is that of Sugiyama, Tagawa and Toda (1981), with each step weighted by traffic.
//
// It works in two coordinates: `u` along the flow, and `v` across it. A box is {length, breadth}. An arrow is
// {from, to, count, width}, where an end is a box's index, or -1 for the outside.

const [COLUMN_GAP, BOX_GAP, LANE_GAP, OUTSIDE_LENGTH] = [34, 22, 9, 26];

/** Each box's place in an order of visits. The next is the one whose arrivals come most from those before. */
function visitOrder(boxes, arrows) {
  const places = new Map([[-1, -1]]);
  const readiness = (box) => {
    const arrivals = arrows.filter(({from, to}) => to === box && from !== box);
    const sum = (some) => some.reduce((total, {count}) => total + count, 0);
    return arrivals.length ? sum(arrivals.filter(({from}) => places.has(from))) / sum(arrivals) : 1;
  };
  while (places.size <= boxes.length) {
    const scores = boxes.map((_, box) => (places.has(box) ? -1 : readiness(box)));
    places.set(scores.indexOf(Math.max(...scores)), places.size);
  }
  return places;
}

/** Gives each arrow a `chain` of points, one in each column that it touches, and gives the columns. */
function fillColumns(boxes, arrows) {
  const order = visitOrder(boxes, arrows);
  const inner = arrows.filter(({from, to}) => from >= 0 && to >= 0 && from !== to);
  for (const arrow of inner) arrow.backward = order.get(arrow.from) > order.get(arrow.to);
  const ends = ({from, to, backward}) => (backward ? [to, from] : [from, to]).map((end) => boxes[end]);
  for (const index of [...order.keys()].slice(1)) {
    const before = inner.map(ends).filter(([, last]) => last === boxes[index]);
    boxes[index].column = Math.max(1, ...before.map(([first]) => first.column + 1));
  }

  const columns = Array.from({length: Math.max(...boxes.map(({column}) => column)) + 2}, () => []);
  for (const box of boxes) columns[box.column].push(Object.assign(box, {links: [], isBox: true}));
  const point = (column, more) => columns[column][columns[column].push({column, links: [], ...more}) - 1];
  const outside = (column) => point(column, {length: OUTSIDE_LENGTH, breadth: 22, isOutside: true});
  for (const arrow of arrows.filter(({from, to}) => from !== to)) {
    let [first, last] = ends(arrow);
    first ??= outside(last.column - 1);
    last ??= outside(first.column + 1);
    const lanes = Array.from({length: last.column - first.column - 1}, (_, i) =>
      point(first.column + 1 + i, {length: 0, breadth: arrow.width}));
    arrow.chain = [first, ...lanes, last];
    // Boxes line up with each other. Lanes and the outside mostly go where there is room.
    for (let i = 1; i < arrow.chain.length; i++) {
      const [a, b] = [arrow.chain[i - 1], arrow.chain[i]];
      const weight = arrow.count * (a.isBox && b.isBox ? 1 : 0.08);
      a.links.push({other: b, weight, arrow});
      b.links.push({other: a, weight, arrow});
    }
  }
  return columns.filter((column) => column.length);
}

/** The least distance between the middles of two neighbors in a column. */
function distance(a, b) {
  return (a.breadth + b.breadth) / 2 + (a.isBox && b.isBox ? BOX_GAP : a.isBox || b.isBox ? 12 : LANE_GAP);
}

/** Moves a column's points as near to their wishes as their order allows, by pooling adjacent violators. */
function spread(column) {
  const pools = [];
  let offset = 0;
  column.forEach((point, i) => {
    const before = column[i - 1];
    point.offset = offset += before ? distance(before, point) : 0;
    let pool = {points: [point], weight: point.weight, at: point.wish - offset};
    while (pools.length && pools.at(-1).at > pool.at) {
      const last = pools.pop();
      const weight = last.weight + pool.weight;
      const at = (last.at * last.weight + pool.at * pool.weight) / weight;
      pool = {points: [...last.points, ...pool.points], weight, at};
    }
    pools.push(pool);
  });
  for (const {points, at} of pools) for (const point of points) point.v = at + point.offset;
}

/** Sweeps to and fro, drawing each point to the weighted mean of its neighbors. */
function arrange(columns) {
  for (let sweep = 0; sweep < 80; sweep++) {
    const [ordering, step] = [sweep < 9, sweep % 2 ? -1 : 1];
    for (const column of step > 0 ? columns : [...columns].reverse()) {
      for (const point of column) {
        // While the order is open, only the column that was placed last counts.
        const links = point.links.filter(({other}) => !ordering || other.column === point.column - step);
        point.weight = links.reduce((sum, {weight}) => sum + weight, 1e-9);
        const moment = links.reduce((sum, {other, weight}) => sum + weight * other.v, 1e-9 * (point.v ?? 0));
        point.wish = moment / point.weight;
      }
      spread(ordering ? column.sort((a, b) => a.wish - b.wish) : column);
    }
  }
}

/** Spaces the arrows that meet one side of a box, in the order of their other ends. */
function spacePorts(box, links) {
  links.sort((a, b) => a.other.v - b.other.v);
  const wanted = links.reduce((sum, {arrow}) => sum + arrow.width + 9, 0);
  const squeeze = Math.min(1, (box.side - 8) / wanted);
  let at = -wanted / 2;
  for (const {arrow} of links) {
    arrow.ports.set(box, squeeze * (at + (arrow.width + 9) / 2));
    at += arrow.width + 9;
  }
}

/**
 * Gives each box its middle `u` and `v`, and each arrow but a loop its `points`, [u, v] from tail to head.
 * A box's `side` is the part of its breadth that arrows may meet. Gives the size of the whole.
 */
function layOutMap(boxes, arrows) {
  const columns = fillColumns(boxes, arrows);
  arrange(columns);
  const points = columns.flat();
  const least = Math.min(...points.map(({v, breadth}) => v - breadth / 2));
  let u = 0;
  for (const column of columns) {
    const room = Math.max(...column.map(({length}) => length));
    for (const point of column) Object.assign(point, {u: u + room / 2, v: point.v - least, room});
    // A gap widens with the number of plainly visible arrows that start or end in it.
    const bends = column.flatMap((point) => point.links.filter(({other, arrow}) =>
      other.column > point.column && (point.isBox || other.isBox) && arrow.width > 1));
    u += room + COLUMN_GAP + Math.min(12 * Math.max(bends.length - 1, 0), 60);
  }

  for (const arrow of arrows) arrow.ports = new Map();
  for (const box of boxes) {
    for (const step of [-1, 1]) spacePorts(box, box.links.filter(({other}) => other.column === box.column + step));
  }
  for (const arrow of arrows.filter(({chain}) => chain)) {
    const [first, last] = [arrow.chain[0], arrow.chain.at(-1)];
    // The outside keeps to the near edge of its column, so that its arrow is short.
    if (first.isOutside) first.u += (first.room - first.length) / 2;
    if (last.isOutside) last.u -= (last.room - last.length) / 2;
    const end = (point, sign) => [point.u + (sign * point.length) / 2, point.v + (arrow.ports.get(point) ?? 0)];
    const lanes = arrow.chain.slice(1, -1).flatMap(({u, v, room}) => [[u - room / 2, v], [u + room / 2, v]]);
    arrow.points = [end(first, 1), ...lanes, end(last, -1)];
    if (arrow.backward) arrow.points.reverse();
  }
  return {length: u - COLUMN_GAP, breadth: Math.max(...points.map(({v, breadth}) => v + breadth / 2))};
}
