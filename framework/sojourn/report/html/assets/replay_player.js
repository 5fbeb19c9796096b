// The controls of a replay: Play, the speed, a slider and a clock.

class Player {
  /** `lengths` are the durations of what happens, which suggest a speed. `draw` shows the player's time. */
  constructor({from, to, unit}, lengths, draw) {
    // A run starts empty, so a replay opens a little way in.
    Object.assign(this, {from, to, unit, draw, span: to - from, time: from + (to - from) / 8});
    const usual = Math.max((lengths.sort((a, b) => a - b)[lengths.length >> 1] ?? 0) / 1.5, this.span / 3000);
    const speeds = [1 / 16, 1 / 4, 1, 4, 16, 64].map((times) => roundTime(usual * times, unit));
    const words = (speed) => timeText(speed, unit) + (unit.seconds ? "" : speed === 1 ? " unit" : " units");
    this.speeds = element("select", "", ...[...new Set(speeds)].map((speed) =>
      Object.assign(element("option", "", `${words(speed)} a second`), {value: speed})));
    Object.assign(this.speeds, {value: speeds[2], ariaLabel: "Speed"});
    this.button = element("button", "", "Play");
    this.button.onclick = () => this.play(!this.playing);
    this.slider = Object.assign(element("input"), {type: "range", min: from, max: to, step: "any"});
    this.slider.ariaLabel = "Simulated time";
    this.slider.oninput = () => this.show(Number(this.slider.value));
    this.slider.onpointerdown = () => (this.held = true);
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => (this.held = false));
    this.clock = element("output");
    this.controls = element("div", "controls", this.button, this.speeds, this.slider, this.clock);
  }

  play(on) {
    this.playing = on;
    this.button.textContent = on ? "Pause" : "Play";
    cancelAnimationFrame(this.frame);
    if (!on) return this.show();
    // The slider rounds, so its end is not quite `to`.
    if (this.time >= this.to - this.span * 1e-6) this.time = this.from;
    let last = null;
    const step = (now) => {
      const seconds = Math.min((now - (last ?? now)) / 1000, 0.25);
      last = now;
      if (!this.held) this.show(Math.min(this.time + seconds * this.speeds.value, this.to));
      if ((this.time >= this.to && !this.held) || !this.controls.isConnected) return this.play(false);
      this.frame = requestAnimationFrame(step);
    };
    this.frame = requestAnimationFrame(step);
  }

  show(time = this.time) {
    this.slider.value = this.time = time;
    this.clock.value = momentText(time, this.unit, this.span);
    this.draw(time);
  }
}
