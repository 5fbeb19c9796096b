// Plays a window of a run on its map: {from, to, stays: [STAY], readings: [[place, isLevel, time, value]]}.
//   STAY  [who, label, place, kind, units, unit, start, end]
// `who` is a process's id, or negative for an item, and `unit` is the unit of a pool, or -1. A reading is of a
// place's level, or else of its capacity.
//
// What is drawn depends only on the time, so the slider may go anywhere. Counts are exact at that time. While
// it plays, a style lets each dot glide to its new place, though its move took no time in the run.

const STAY_KINDS = ["queue", "service", "blocked", "down", "rest"];

function readStay([who, label, place, index, units, unit, start, end]) {
  const kind = STAY_KINDS[index];
  return {who, label, place, kind, units, unit, start, end: end ?? Infinity, inSlot: !["queue", "blocked"].includes(kind)};
}

class Replay {
  constructor({places, unit, replay: {from, to, stays: data, readings}}) {
    const stays = data.map(readStay);
    this.places = places.map((place, i) =>
      placeReplay(place, stays.filter((stay) => stay.place === i + 1), readings.filter(([at]) => at === i + 1)));
    const lengths = stays.map(({start, end}) => Math.min(end, to) - Math.max(start, from));
    this.player = new Player({from, to, unit}, lengths, (time) => this.show(time));

    // Colors tell labels apart. If there is only one, they tell waiting from service.
    this.labels = [...new Set(stays.filter(({who}) => who).map(({label}) => label))];
    const colored = this.labels.length > 1 ? this.labels.slice(0, COLORS.length) : ["being served", "waiting"];
    const rare = [["dot blocked", "waiting for room"], ["slot down", "down"], ["slot rest", "on a break"]];
    this.legend = legendOf([
      ...colored.map((text, i) => ["dot", text, COLORS[i]]), ["slot", "free unit"], ["slot service", "unit in use"],
      ...rare.filter(([look]) => stays.some(({kind}) => look.endsWith(kind))),
    ]);
  }

  /** Adds what changes to a map that has just been drawn. */
  attach(svg, boxes) {
    this.boxes = boxes.map(({x, y, group}) => ({x, y, layer: shape(group, "g")}));
    [this.layer, this.dots] = [shape(svg, "g", {class: "dots"}), new Map()];
    this.player.show();
  }

  show(time) {
    const seats = this.boxes.flatMap(({x, y, layer}, i) => {
      layer.replaceChildren();
      return this.places[i].draw(layer, time).map(([stay, dx, dy]) => ({...stay, x: x + dx, y: y + dy}));
    });
    // A process that holds several things is drawn at the latest.
    const latest = new Map(seats.filter(({who}) => who).sort((a, b) => a.start - b.start).map((one) => [one.who, one]));
    for (const who of [...this.dots.keys()].filter((one) => !latest.has(one))) {
      this.dots.get(who).remove();
      this.dots.delete(who);
    }
    this.layer.classList.toggle("gliding", Boolean(this.player.playing));
    for (const {who, label, kind, inSlot, x, y} of latest.values()) {
      if (!this.dots.has(who)) this.dots.set(who, shape(this.layer, "circle", {r: 4.4}));
      const dot = this.dots.get(who);
      const color = COLORS[this.labels.length > 1 ? this.labels.indexOf(label) % COLORS.length : inSlot ? 0 : 1];
      Object.assign(dot.style, {color, transform: `translate(${x}px, ${y}px)`});
      dot.setAttribute("class", kind);
      (dot.firstChild ?? shape(dot, "title")).textContent = label + (who > 0 ? ` #${who}` : "");
    }
  }
}
