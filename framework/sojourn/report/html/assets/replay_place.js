// The part of a map's box that a replay changes: the queue, a slot for each unit, and a level.

const [QUEUE_PITCH, MOST_IN_QUEUE, SLOT_PITCH, SLOTS_PER_ROW, MOST_SLOTS] = [10.5, 8, 14.3, 8, 24];

const rowY = (row) => BOX.head + 10 + row * BOX.row;
const slotMiddle = (slot) =>
  [BOX.width - 14 - SLOT_PITCH * (slot % SLOTS_PER_ROW), rowY(1 + Math.floor(slot / SLOTS_PER_ROW))];

/** Gives each stay that takes units the first slots that are free. Gives how many slots a place has used. */
function assignSlots(stays) {
  const busyUntil = [];
  for (const stay of stays.filter(({inSlot}) => inSlot)) {
    const free = [...Array(MOST_SLOTS).keys()].filter((slot) => slot !== stay.unit && !(busyUntil[slot] > stay.start));
    const wanted = stay.unit >= 0 ? [stay.unit, ...free] : free;
    stay.slots = wanted.slice(0, Math.max(stay.units, 1)).filter((slot) => slot < MOST_SLOTS);
    for (const slot of stay.slots) busyUntil[slot] = stay.end;
  }
  return busyUntil.length;
}

/**
 * Gives the `rows` that a place needs, and `draw(layer, time)`, which gives [stay, x, y] for each dot there.
 * One row is for its queue, some are for slots, and the last may be for its level or a count of units in use.
 */
function placeReplay({kind}, stays, readings) {
  const [capacities, levels] = [false, true].map((wanted) => readings.filter(([, isLevel]) => isLevel === wanted));
  const [most, highest] = [capacities, levels].map((some) => Math.max(0, ...some.map((reading) => reading[3])));
  const slotCount = Math.min(Math.max(assignSlots(stays), kind === "server" && most <= 1e6 ? most : 0), MOST_SLOTS);
  const hasMeter = levels.length > 0 || slotCount === MOST_SLOTS;
  const rows = 1 + Math.ceil(slotCount / SLOTS_PER_ROW) + hasMeter;

  const draw = (layer, time) => {
    const valueOf = (some) => (some.findLast((reading) => reading[2] <= time) ?? some[0])?.[3];
    const here = stays.filter(({start, end}) => start <= time && time < end);
    const [queue, blocked, served] = ["queue", "blocked", "service"].map((how) => here.filter((x) => x.kind === how));
    const holders = here.filter(({inSlot}) => inSlot);
    shape(layer, "rect", {class: "now", x: 3, y: BOX.head, width: BOX.width - 6, height: 5 + rows * BOX.row, rx: 4});
    shape(layer, "text", {class: queue.length ? "waiting" : "waiting none", x: 8, y: rowY(0) + 4}, queue.length);

    const capacity = here.every(({units}) => units) ? valueOf(capacities) : null;
    let free = (capacity ?? Infinity) - total(holders, ({units}) => units);
    for (let slot = 0; slot < slotCount; slot++) {
      const look = holders.findLast(({slots}) => slots.includes(slot))?.kind ?? (free-- > 0 ? "" : "off");
      const [x, y] = slotMiddle(slot).map((at) => at - 6.2);
      shape(layer, "rect", {class: `slot ${look}`, x, y, width: 12.4, height: 12.4, rx: 3});
    }
    if (hasMeter) {
      const value = valueOf(levels) ?? total(served, ({units}) => Math.max(units, 1));
      const [y, share] = [rowY(rows - 1) - 6.5, Math.min(Math.max(value / (most || highest || Infinity), 0), 1)];
      shape(layer, "rect", {class: "fill", x: 6, y, width: (BOX.width - 12) * share, height: 13, rx: 2});
      shape(layer, "text", {x: 8, y: y + 10}, levels.length ? `level ${plain(value, 3)}` : `${value} in use`);
    }
    // A count of four digits takes the room of one dot.
    const waiting = [...queue, ...blocked].slice(0, MOST_IN_QUEUE - (queue.length > 999));
    return [...waiting.map((stay, i) => [stay, BOX.width - 14 - QUEUE_PITCH * i, rowY(0)]),
      ...holders.filter(({slots}) => slots.length).map((stay) => [stay, ...slotMiddle(stay.slots[0])])];
  };
  return {rows, draw};
}
