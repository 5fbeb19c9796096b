// The part of a map's box that a replay changes: the queue, a slot for each unit, and a level.

const [QUEUE_PITCH, MOST_IN_QUEUE, SLOT_PITCH] = [10.5, 8, 14.3];

class PlaceView {
  constructor({group, x, y, height}, slotCount, hasMeter) {
    Object.assign(this, {x, y, middle: [x + BOX.width / 2, y + height / 2]});
    shape(group, "rect", {class: "now", x: 3, y: BOX.head, width: BOX.width - 6, height: height - BOX.head - 3, rx: 4});
    this.waiting = shape(group, "text", {class: "waiting", x: 8, y: this.rowY(0) + 4});
    this.slots = Array.from({length: slotCount}, (_, slot) => {
      const [left, top] = this.slotMiddle(slot).map((at) => at - 6.2);
      return shape(group, "rect", {x: left, y: top, width: 12.4, height: 12.4, rx: 3});
    });
    if (!hasMeter) return;
    const top = this.rowY(1 + Math.ceil(slotCount / BOX.perRow)) - 6.5;
    this.fill = shape(group, "rect", {class: "fill", x: 6, y: top, height: 13, rx: 2});
    this.meter = shape(group, "text", {class: "figure", x: 8, y: top + 10});
  }

  rowY(row) {
    return BOX.head + 10 + row * BOX.row;
  }

  slotMiddle(slot) {
    return [BOX.width - 14 - SLOT_PITCH * (slot % BOX.perRow), this.rowY(1 + Math.floor(slot / BOX.perRow))];
  }

  /** Shows the stays that are here now, and notes in `seats` where the dot of each goes, if it has room. */
  show(stays, seats, {capacity, level, top}) {
    const seat = (stay, [x, y]) => seats.set(stay, [this.x + x, this.y + y]);
    const of = (kind) => stays.filter((stay) => stay.kind === kind);
    this.waiting.textContent = of("queue").length;
    this.waiting.classList.toggle("none", of("queue").length === 0);
    // A count of four digits takes the room of one dot.
    [...of("queue"), ...of("blocked")].slice(0, MOST_IN_QUEUE - (of("queue").length > 999)).forEach((stay, i) =>
      seat(stay, [BOX.width - 14 - QUEUE_PITCH * i, this.rowY(0)]));

    const states = [];
    let taken = 0;
    for (const stay of stays.filter(({inSlot}) => inSlot)) {
      taken += stay.units;
      for (const slot of stay.slots) states[slot] = stay.kind;
      if (stay.slots.length) seat(stay, this.slotMiddle(stay.slots[0]));
    }
    let free = capacity == null || !stays.every(({units}) => units) ? Infinity : capacity - taken;
    this.slots.forEach((slot, i) => slot.setAttribute("class", `slot ${states[i] ?? (free-- > 0 ? "" : "off")}`));

    if (!this.meter) return;
    const value = level ?? of("service").reduce((sum, {units}) => sum + Math.max(units, 1), 0);
    this.meter.textContent = level != null ? `level ${plain(level, 3)}` : `${value} in use`;
    this.fill.setAttribute("width", top > 0 ? (BOX.width - 12) * Math.min(Math.max(value / top, 0), 1) : 0);
  }
}
