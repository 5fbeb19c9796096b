// Draws one chart with Chart.js, from a description:
//   {title, note, x: AXIS, y: AXIS, series: [SERIES], warmup, square, shades: [[number]]}
//   AXIS    {title, min, max, zero, signed, log, whole, ticks: [number], labels: [string], seconds, clock}
//   SERIES  {label, style, color, x: [], y: [], low: [], high: []}
// `labels` on x turns the chart sideways, and names its rows. A `square` chart is a small lattice plot.
// `seconds` makes an axis of time, as times.js says.
// A `color` is a place in the palette; without one, a series has the color of the text.
// `low` and `high` draw a band about a curve or steps, and whiskers about points. The x axis is shaded up to
// `warmup`. `shades` fills each row with equal cells, from 0 for its lowest value to 1 for its highest.
// It works with Chart.js 3 and 4.

// Okabe and Ito's palette, made for readers with color blindness. Shapes repeat the cue.
const COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const SHAPES = ["circle", "triangle", "rect", "rectRot", "star", "rectRounded"];
const INK = "#1b2733";
const SOFT = "#566573";

const SHADE_WORDS = ["the row's lowest", "halfway", "its highest"];
const shadeOf = (share) => `hsl(204, 75%, ${94 - 70 * share}%)`;

const STYLES = {
  curve: (color, count) => ({
    borderWidth: 2, clip: 5, pointRadius: ({dataIndex}) => (dataIndex % Math.ceil(count / 30) ? 0 : 3),
  }),
  points: () => ({showLine: false, pointRadius: 4.5}),
  line: () => ({borderWidth: 1.8}),
  steps: (color, count) => ({stepped: true, borderWidth: count > 300 ? 1 : 1.6}),
  area: (color) => ({stepped: true, borderWidth: 0, fill: "origin", backgroundColor: color + "b3"}),
  columns: (color) => ({
    type: "bar", borderWidth: 0, barPercentage: 0.86, categoryPercentage: 1, backgroundColor: color + "99",
  }),
  limit: () => ({stepped: true, borderWidth: 1.4, borderDash: [5, 3], order: -1}),
  dots: () => ({showLine: false, pointRadius: 0.9, pointStyle: "circle", pointBorderWidth: 0}),
  exact: () => ({borderWidth: 1.6, borderDash: [6, 4], order: -1}),
  marks: () => ({showLine: false, pointStyle: "crossRot", pointRadius: 6, pointBorderWidth: 2, order: -1}),
};

/** The datasets of one series: itself, then the two edges of its band or whiskers. */
function datasets(series, place) {
  const index = Math.max(series.color ?? 0, 0) % COLORS.length;
  const color = series.color >= 0 ? COLORS[index] : INK;
  const data = (values) => series.x.map((x, i) => place(x, values[i]));
  const main = {
    series, label: series.label, data: data(series.y), borderColor: color, backgroundColor: color,
    borderJoinStyle: "round", pointStyle: SHAPES[index], pointRadius: 0,
    ...STYLES[series.style](color, series.x.length),
  };
  const {low, high} = series;
  if (!low?.some((value) => value != null)) return [main];

  const edge = {
    edge: true, stepped: main.stepped, borderWidth: 0, pointRadius: 0, pointHoverRadius: 0, order: 2,
    backgroundColor: color + "38",
  };
  main.whiskers = series.style === "points" || series.style === "columns";
  main.band = main.whiskers ? null : edge.backgroundColor;
  return [main, {...edge, data: data(low)}, {...edge, data: data(high), fill: main.band ? "-1" : false}];
}

/** A plugin for what Chart.js lacks: whiskers, shaded cells, and the shade of a warm-up. */
function decorations({warmup, shades = []}) {
  return {
    id: "decorations",
    beforeDatasetsDraw(chart) {
      const {ctx, chartArea: area} = chart;
      shades.forEach((row, r) => row.forEach((share, i) => {
        const [width, height] = [area.width / row.length, area.height / shades.length];
        ctx.fillStyle = share == null ? "transparent" : shadeOf(share);
        ctx.fillRect(area.left + i * width, area.top + r * height + 1, width - (width > 8), height - 2);
      }));
      chart.data.datasets.forEach((dataset, d) => {
        if (!dataset.whiskers && !(dataset.band && dataset.series.style === "curve")) return;
        const [lows, highs] = [d + 1, d + 2].map((edge) => chart.getDatasetMeta(edge).data);
        const inside = ({x, y}) => ({x, y: Math.min(Math.max(y, area.top), area.bottom)});
        // A band has no width at a point whose neighbors have no interval.
        const bare = (i) => dataset.whiskers || [lows[i - 1], lows[i + 1]].every((low) => !low || low.skip);
        ctx.fillStyle = dataset.borderColor;
        lows.forEach((low, i) => {
          const [a, b] = [low, highs[i]].map(inside);
          if (!low.skip && bare(i)) ctx.fillRect(a.x - 1, b.y - 1, b.x - a.x + 2, a.y - b.y + 2);
        });
      });
      const x = warmup ? Math.min(chart.scales.x.getPixelForValue(warmup), area.right) : area.left;
      ctx.fillStyle = COLORS[4] + "38";
      ctx.fillRect(area.left, area.top, x - area.left, area.height);
    },
  };
}

function scale(axis) {
  const options = {
    type: axis.log ? "logarithmic" : "linear", min: axis.min, max: axis.max,
    beginAtZero: axis.zero, offset: false, title: {display: true, text: axis.title, color: INK},
    grid: {offset: false, color: ({tick}) => (tick?.value === 0 && axis.signed ? SOFT : "#e9edf1")},
    ticks: {maxRotation: 0, maxTicksLimit: 8, autoSkipPadding: 12, includeBounds: false},
  };
  if (axis.whole) options.ticks.precision = 0;
  // Chart.js chooses the ticks, unless they are rows, round times, or given.
  options.afterBuildTicks = (built) => {
    const times = axis.seconds && timeTicks(axis, built.min, built.max, built.chart.width / 75);
    built.ticks = (axis.labels?.map((_, i) => i) ?? axis.ticks ?? times)?.map((value) => ({value})) ?? built.ticks;
  };
  if (axis.ticks || axis.seconds) Object.assign(options.ticks, {callback: (x) => timeText(x, axis), maxTicksLimit: 30});
  if (axis.labels) {
    Object.assign(options, {min: -0.5, max: axis.labels.length - 0.5, reverse: true});
    Object.assign(options.ticks, {autoSkip: axis.labels.length > 40, maxTicksLimit: 40});
    options.ticks.callback = function (i) {
      if (Array.isArray(axis.labels[i])) return axis.labels[i];
      const width = Math.max(12, Math.floor(this.chart.width / 17));
      const lines = axis.labels[i].match(new RegExp(`.{1,${width}}(?:[ +;]|$)|.{1,${width}}`, "gu")) ?? [""];
      return lines.length > 2 ? [lines[0], lines[1].slice(0, -1) + "\u2026"] : lines;
    };
  }
  return options;
}

/** The entries of a chart's key, each drawn as its dataset is. */
function keyEntries(sets, {warmup, shades}) {
  const entries = sets.filter(({label}) => label).map((set) => ({
    text: set.label, lineDash: set.borderDash, strokeStyle: set.borderColor, fillStyle: set.backgroundColor,
    lineWidth: set.borderWidth === 0 ? 0 : 2,
    pointStyle: set.pointRadius ? set.pointStyle : set.borderWidth === 0 ? "rect" : "line",
  }));
  if (warmup) entries.push({text: "warm-up", fillStyle: COLORS[4] + "70"});
  if (shades) entries.push(...SHADE_WORDS.map((text, i) => ({text, fillStyle: shadeOf(i / 2)})));
  return entries.map((entry) => ({fontColor: INK, pointStyle: "rect", lineWidth: 0, ...entry}));
}

function tooltip(spec) {
  const place = (x) => spec.x.labels?.[x] ?? `${spec.x.title} ${timeText(x, spec.x)}`;
  const title = ([item]) => item && place(item.dataset.series.x[item.dataIndex]);
  const label = ({dataset: {series: {label: name, y, low, high}}, dataIndex: i}) =>
    `${name || spec.y.title}: ${plain(y[i])}${high?.[i] > low?.[i] ? ` (${plain(low[i])} to ${plain(high[i])})` : ""}`;
  return {filter: ({dataset}) => !dataset.edge, callbacks: {title, label}};
}

/** Draws a chart on a canvas. `more` has further options for Chart.js. */
function plotChart(canvas, spec, more) {
  const rows = spec.x.labels;
  // In a sideways chart, series that share a row are set a little apart.
  const sharing = spec.series.filter((series) => series.style === "points");
  const sets = spec.series.flatMap((series) => {
    const turn = sharing.findIndex((other) => other === series || other.color === series.color);
    const shift = turn < 0 ? 0 : (0.7 * (turn - (sharing.length - 1) / 2)) / sharing.length;
    return datasets(series, rows ? (x, y) => ({x: y, y: x + shift}) : (x, y) => ({x, y}));
  });

  const keys = keyEntries(sets, spec);
  const labels = {usePointStyle: true, boxHeight: 8, padding: 14, generateLabels: () => keys};
  const [x, y] = [spec.x, spec.y].map(scale);
  if (rows) y.grace = "5%";
  return new Chart(canvas, {
    type: "line",
    data: {datasets: sets},
    plugins: [decorations(spec)],
    options: {
      animation: false, locale: "en-US", maintainAspectRatio: false, layout: {padding: {top: 6, right: 8}},
      indexAxis: rows ? "y" : "x", scales: rows ? {x: y, y: x} : {x, y},
      interaction: {mode: "nearest", intersect: false, axis: spec.square ? "xy" : rows ? "y" : "x"},
      plugins: {legend: {display: keys.length > 0, position: "bottom", onClick: null, labels}, tooltip: tooltip(spec)},
      ...more,
    },
  });
}

/** Adds a figure to `parent`, which must be on the page already so that the chart can take its size. */
function drawChart(parent, spec) {
  const canvas = Object.assign(element("canvas"), {role: "img"});
  canvas.ariaLabel = `${spec.title}: ${spec.y.title} against ${spec.x.title}`;
  const plot = element("div", "plot", canvas);
  if (spec.x.labels) plot.style.height = `${Math.min(110 + 36 * spec.x.labels.length, 980)}px`;
  // A slide has the chart drawn afresh at twice the scale, whatever the width of the window.
  const paint = (context, top) => {
    const height = SLIDE.height - SLIDE.margin - top;
    const width = spec.square ? height : SLIDE.width - 2 * SLIDE.margin;
    const ratio = Math.min(2, height / (100 + 28 * (spec.x.labels?.length ?? 0)));
    const sheet = Object.assign(element("canvas"), {width: width / ratio, height: height / ratio});
    const chart = plotChart(sheet, spec, {responsive: false, devicePixelRatio: ratio});
    context.drawImage(sheet, (SLIDE.width - width) / 2, top);
    chart.destroy();
  };
  addFigure(parent, "", spec, paint, plot);
  plotChart(canvas, spec);
}

Chart.defaults.color = SOFT;
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
