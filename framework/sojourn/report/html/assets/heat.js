// Draws all metrics of all periods at a glance: {title, x: AXIS, names: [string], rows: [{name, values: []}]}.
// Each row is shaded from its own lowest value to its own highest.

const shadeOf = (share) => `hsl(204, 75%, ${94 - 70 * share}%)`;

function drawHeat(parent, {title, x, names, rows}) {
  const labels = [];
  const series = rows.map(({name, values}, row) => {
    const known = values.filter((value) => value != null);
    const [low, high] = [Math.min(...known), Math.max(...known)];
    labels.push([name, `${plain(low, 2)} to ${plain(high, 2)}`]);
    return {
      style: "cells", x: values.map(() => row),
      y: values.map((_, i) => x.min + ((i + 0.5) * (x.max - x.min)) / values.length),
      names: values.map((value, i) => `${name}, ${names[i]}: ${plain(value, 3)}`),
      shades: values.map((value) => (value == null ? "transparent" : shadeOf((value - low) / (high - low)))),
    };
  });
  drawChart(parent, {
    title, note: "Each row has its own scale. A strong shade is a high value, which may be good or bad.",
    x: {title: "metric, and its range", labels}, y: x, series,
    keys: ["the row's lowest", "halfway", "its highest"].map((text, i) => ({text, fillStyle: shadeOf(i / 2)})),
  });
}
