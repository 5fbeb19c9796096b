// Places the boxes and arrows of a map in columns, so that most traffic runs forward and straight. The method
// is that of Sugiyama, Tagawa and Toda (1981), with each step weighted by traffic.
//
// It works in two coordinates: `u` along the flow, and `v` across it. A box is {length, breadth}. An arrow is
// {from, to, count, width}, where an end is a box, or undefined for the outside.

const [COLUMN_GAP, BOX_GAP, LANE_GAP, OUTSIDE_LENGTH] = [34, 22, 10, 26];

const total = (items, term) => items.reduce((sum, item) => sum + term(item), 0);

/** Each box goes after its neighbors so far. The next is the one whose arrivals come most from those. */
function assignColumns(boxes, arrows) {
  const readiness = (box) => {
    const arrivals = arrows.filter(({from, to}) => to === box && from !== box);
    const ready = total(arrivals, ({from, count}) => (!from || from.column ? count : 0));
    return arrivals.length ? ready / total(arrivals, ({count}) => count) : 1;
  };
  for (let left = boxes; left.length > 0; left = left.filter(({column}) => !column)) {
    const next = left.reduce((best, box) => (readiness(box) > readiness(best) ? box : best));
    const neighbors = arrows.map(({from, to}) => (from === next ? to : to === next ? from : null));
    next.column = 1 + Math.max(...neighbors.map((box) => box?.column ?? 0));
  }
}

/** Gives each arrow a `chain` of points, one in each column that it touches, and gives the columns. */
function fillColumns(boxes, arrows) {
  const columns = [];
  const add = (point) => {
    (columns[point.column] ??= []).push(point);
    return Object.assign(point, {links: [], v: 0});
  };
  for (const box of boxes) add(box).isBox = true;
  const outside = (column) => add({column, length: OUTSIDE_LENGTH, breadth: 22, isOutside: true});
  for (const arrow of arrows) {
    const ends = [arrow.from ?? outside(arrow.to.column - 1), arrow.to ?? outside(arrow.from.column + 1)];
    arrow.backward = ends[0].column > ends[1].column;
    const [first, last] = arrow.backward ? ends.reverse() : ends;
    arrow.chain = [first];
    for (let column = first.column + 1; column <= last.column; column++) {
      const [a, b] = [arrow.chain.at(-1), column < last.column ? add({column, length: 0, breadth: arrow.width}) : last];
      // Boxes line up with each other. Lanes and the outside mostly go where there is room.
      const weight = arrow.count * (a.isBox && b.isBox ? 1 : 0.08);
      a.links.push({other: b, weight, arrow});
      b.links.push({other: a, weight, arrow});
      arrow.chain.push(b);
    }
  }
  return columns.filter(Boolean);
}

/** Moves a column's points as near to their wishes as their order allows, by pooling adjacent violators. */
function spread(column) {
  const pools = [];
  const middle = (pool) => total(pool, (p) => p.weight * (p.wish - p.offset)) / total(pool, (p) => p.weight);
  column.forEach((point, i) => {
    const before = column[i - 1];
    const gap = before?.isBox && point.isBox ? BOX_GAP : LANE_GAP;
    point.offset = before ? before.offset + (before.breadth + point.breadth) / 2 + gap : 0;
    let pool = [point];
    while (pools.length && middle(pools.at(-1)) > middle(pool)) pool = [...pools.pop(), ...pool];
    pools.push(pool);
  });
  for (const pool of pools) for (const point of pool) point.v = middle(pool) + point.offset;
}

/** Sweeps to and fro, drawing each point to the weighted mean of its neighbors. */
function arrange(columns) {
  for (let sweep = 0; sweep < 80; sweep++) {
    const [ordering, step] = [sweep < 9, sweep % 2 ? -1 : 1];
    for (const column of step > 0 ? columns : [...columns].reverse()) {
      for (const point of column) {
        // While the order is open, only the column that was placed last counts.
        const links = point.links.filter(({other}) => !ordering || other.column === point.column - step);
        point.weight = 1e-9 + total(links, ({weight}) => weight);
        point.wish = (1e-9 * point.v + total(links, ({other, weight}) => weight * other.v)) / point.weight;
      }
      spread(ordering ? column.sort((a, b) => a.wish - b.wish) : column);
    }
  }
}

/** Where an arrow meets one side of a point. At a box they are spaced, in the order of their other ends. */
function port(point, sign, arrow) {
  const links = point.links.filter(({other}) => other.column === point.column + sign);
  links.sort((a, b) => a.other.v - b.other.v);
  const room = (some) => total(some, (link) => link.arrow.width + 9);
  const before = room(links.slice(0, links.findIndex((link) => link.arrow === arrow)));
  const squeeze = point.isBox ? Math.min(1, (point.side - 8) / room(links)) : 0;
  return [point.u + (sign * point.length) / 2, point.v + squeeze * (before + (arrow.width + 9 - room(links)) / 2)];
}

/**
 * Gives each box its middle `u` and `v`, and each arrow but a loop its `points`, [u, v] from tail to head.
 * A box's `side` is the part of its breadth that arrows may meet. Gives the size of the whole.
 */
function layOutMap(boxes, allArrows) {
  assignColumns(boxes, allArrows);
  const arrows = allArrows.filter(({from, to}) => from !== to);
  const columns = fillColumns(boxes, arrows);
  arrange(columns);
  let u = 0;
  for (const column of columns) {
    const room = Math.max(...column.map(({length}) => length));
    // The outside keeps to the near edge of its column, so that its arrow is short.
    const shift = (end) => (end.isOutside ? (end.links[0].other.column - end.column) * (room - end.length) : 0);
    for (const point of column) Object.assign(point, {u: u + (room + shift(point)) / 2, room});
    // A gap widens with the number of plainly visible arrows that start or end in it.
    const bends = column.flatMap((point) => point.links.filter(({other, arrow}) =>
      other.column > point.column && (point.isBox || other.isBox) && arrow.width > 1));
    u += room + COLUMN_GAP + Math.min(12 * Math.max(bends.length - 1, 0), 60);
  }
  for (const arrow of arrows) {
    const lanes = arrow.chain.slice(1, -1).flatMap(({u, v, room}) => [[u - room / 2, v], [u + room / 2, v]]);
    arrow.points = [port(arrow.chain[0], 1, arrow), ...lanes, port(arrow.chain.at(-1), -1, arrow)];
    if (arrow.backward) arrow.points.reverse();
  }
  const edges = columns.flat().flatMap(({v, breadth}) => [v - breadth / 2, v + breadth / 2]);
  return {length: u - COLUMN_GAP, breadth: Math.max(...edges) - Math.min(...edges)};
}
