// Plays a window of a run on its map. The data are {from, to, ticks, labels: [string], stays: [number]}.
// Each stay is eight numbers: who, label, place, kind, units, unit, start and end. `who` is a process's id, or
// negative for an item; `unit` is the unit of a pool, or -1. Times count `ticks` to the window, and so do those
// in a place's `capacity` and `level`, which are lists of time, value, time, value and so on.
//
// What is drawn depends only on the time, so the slider may go anywhere. Counts are exact at that time. A dot
// takes a moment to glide to its new place, though its move took no time in the run.

const STAY_KINDS = ["queue", "service", "blocked", "down", "rest"];
const [GLIDE_SECONDS, MOST_GLIDING] = [0.45, 120];

function readStays({from, to, ticks, stays: numbers}) {
  const time = (tick) => (tick > ticks ? Infinity : from + ((to - from) * tick) / ticks);
  const stays = [];
  const latest = new Map();
  for (let i = 0; i < numbers.length; i += 8) {
    const [who, label, place, kind, units, unit, start, end] = numbers.slice(i, i + 8);
    const stay = {who, label, place, kind: STAY_KINDS[kind], units, unit, start: time(start), end: time(end)};
    stay.inSlot = stay.kind !== "queue" && stay.kind !== "blocked";
    stays.push(stay);
    if (!who) continue;
    stay.before = latest.get(who);
    stay.first = stay.before?.first ?? stay;
    stay.first.last = stay;
    stay.first.leaves = Math.max(stay.first.leaves ?? 0, stay.end);
    latest.set(who, stay);
  }
  return stays;
}

/** Gives each stay that takes units the first slots that are free. Gives how many slots a place has used. */
function assignSlots(stays) {
  const busyUntil = [];
  for (const stay of stays.filter(({inSlot}) => inSlot)) {
    stay.slots = stay.unit >= 0 ? [stay.unit] : [];
    for (let slot = 0; slot < BOX.mostSlots && stay.slots.length < Math.max(stay.units, 1); slot++) {
      if (!(busyUntil[slot] > stay.start)) stay.slots.push(slot);
    }
    stay.slots = stay.slots.filter((slot) => slot < BOX.mostSlots);
    for (const slot of stay.slots) busyUntil[slot] = stay.end;
  }
  return busyUntil.length;
}

class Replay {
  constructor({places, replay, unit}) {
    Object.assign(this, replay, {places, unit, stays: readStays(replay), span: replay.to - replay.from});
    this.slotCounts = places.map(({kind, capacity}, i) => {
      const used = assignSlots(this.stays.filter(({place}) => place === i));
      const most = kind === "server" ? this.greatest(capacity) : 0;
      return most > 1e6 ? used : Math.min(Math.max(used, most), BOX.mostSlots);
    });
    // A box has a row for its queue, rows of slots, and a row for its level or for a count of units in use.
    this.hasMeter = places.map(({level}, i) => level.length > 0 || this.slotCounts[i] === BOX.mostSlots);
    this.rows = this.slotCounts.map((count, i) => 1 + Math.ceil(count / BOX.perRow) + this.hasMeter[i]);
    const lengths = this.stays.map(({start, end}) => Math.min(end, this.to) - start);
    this.player = new Player(this, lengths, (time) => this.show(time));
    this.player.openAtMost((time) => this.present(time).length);
    this.controls = this.player.controls;
    this.makeLegend();
  }

  greatest(readings) {
    return readings.reduce((most, value, i) => (i % 2 ? Math.max(most, value) : most), 0);
  }

  valueNow(readings) {
    const tick = ((this.player.time - this.from) / this.span) * this.ticks;
    let i = 0;
    while (readings[i + 2] <= tick) i += 2;
    return readings[i + 1];
  }

  present(time) {
    return this.stays.filter(({start, end}) => start <= time && time < end);
  }

  makeLegend() {
    const entry = (className, text, color) => {
      const swatch = element("i", className);
      if (color) swatch.style.background = color;
      return element("span", "", swatch, text);
    };
    const has = (kind) => this.stays.some((stay) => stay.kind === kind);
    const dots = this.labels.length > 1
      ? this.labels.slice(0, COLORS.length).map((label, i) => entry("dot", label, COLORS[i]))
      : [entry("dot", "waiting", COLORS[1]), entry("dot", "being served", COLORS[0])];
    this.legend = element("div", "legend", ...dots,
      has("blocked") ? entry("dot blocked", "waiting for room") : null,
      entry("slot", "free unit"), entry("slot service", "unit in use"),
      has("down") ? entry("slot down", "down") : null, has("rest") ? entry("slot rest", "on a break") : null);
  }

  /** Adds what changes to a map that has just been drawn. */
  attach(svg, {boxes, arrows}) {
    this.paths = new Map(arrows.map(({from, to, path}) => [`${from} ${to}`, path]));
    this.views = boxes.map((box, i) => new PlaceView(box, this.slotCounts[i], this.hasMeter[i]));
    [this.layer, this.dots] = [shape(svg, "g", {class: "dots"}), []];
    this.player.show();
  }

  /** A point on the way between two places, along their arrow if there is one. */
  between(from, to, end, share) {
    const path = this.paths.get(`${from} ${to}`);
    const mix = (a, b, part) => [0, 1].map((axis) => a[axis] + (b[axis] - a[axis]) * part);
    if (!path) return from < 0 || !end ? end : mix(this.views[from].middle, end, share);
    const [along, length] = [end ? Math.min(share / 0.75, 1) : share, path.getTotalLength()];
    const {x, y} = path.getPointAtLength(along * length);
    return along < 1 || !end ? [x, y] : mix([x, y], end, (share - 0.75) / 0.25);
  }

  show(time) {
    const present = this.present(time);
    const seats = new Map();
    this.views.forEach((view, i) => {
      const {capacity, level} = this.places[i];
      view.show(present.filter(({place}) => place === i), seats, {
        capacity: this.valueNow(capacity), level: this.valueNow(level),
        top: this.greatest(capacity) || this.greatest(level),
      });
    });

    // A process that holds several things is drawn at the latest.
    const glide = this.player.playing ? GLIDE_SECONDS * this.player.speeds.value : 0;
    const dots = [];
    for (const stay of new Map(present.filter(({who}) => who).map((one) => [one.who, one])).values()) {
      let arrival = stay;
      while (arrival.before?.place === stay.place && !arrival.before.inSlot) arrival = arrival.before;
      const share = arrival.start > this.from ? (time - arrival.start) / glide : 1;
      const seat = seats.get(stay);
      const gliding = share < 1 && dots.length < MOST_GLIDING;
      dots.push([stay, gliding ? this.between(arrival.before?.place ?? -1, stay.place, seat, share) : seat]);
    }
    const leaving = this.stays.filter(({leaves}) => leaves <= time && time < leaves + glide).slice(0, MOST_GLIDING);
    for (const {last, leaves} of leaving) dots.push([last, this.between(last.place, -1, null, (time - leaves) / glide)]);
    this.drawDots(dots.filter(([, point]) => point));
  }

  drawDots(dots) {
    while (this.dots.length > dots.length) this.dots.pop().remove();
    dots.forEach(([{who, label, kind, inSlot}, [x, y]], i) => {
      const dot = (this.dots[i] ??= shape(this.layer, "circle", {r: 4.4}));
      const color = COLORS[this.labels.length > 1 ? label % COLORS.length : inSlot ? 0 : 1];
      for (const [name, value] of Object.entries({cx: x, cy: y, color, class: kind})) dot.setAttribute(name, value);
      (dot.firstChild ?? shape(dot, "title")).textContent = this.labels[label] + (who > 0 ? ` #${who}` : "");
    });
  }
}
