// Draws a table, {title, columns: [CELL], rows: [[CELL]]}, and saves it as CSV.
// A CELL is a string, a number, null, or
//   {text, code, copy, tone, href, note, group, number, margin, exact, bar}
// report/cells.hpp has more on numbers. A `bar` is the tone of a bar as long as the cell's percentage. A first
// cell with a `group` starts the rows of that name.

/** A cell as an object with a text. */
function cellParts(value) {
  if (value == null || typeof value === "number") return {text: plain(value), number: true, exact: [value]};
  return typeof value === "string" ? {text: value} : value;
}

function cell(value) {
  if (typeof value === "string") return value;
  const {text, code, copy, tone, href, note, margin, exact, bar} = cellParts(value);
  const node = element(href ? "a" : code ? "code" : "span", tone, text);
  if (href) node.href = href;
  const filled = bar && Object.assign(element("i", bar), {style: `width: ${exact[0]}%`});
  return element("span", "", copy && copyButton(text), node, margin && element("span", "margin", margin),
    note && element("small", "", note), bar && element("span", "bar", filled));
}

/** Numbers are exact, and the ends of an interval have columns of their own. Text never runs as a formula. */
function csvText(columns, rows) {
  const field = (x) => {
    if (typeof x !== "string") return x ?? "";
    const text = /^\s*[=+\-@]/.test(x) && !Number.isFinite(Number(x)) ? `'${x}` : x;
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const saved = columns.flatMap(({text: name, note}, c) => [
    [name, ({text, exact}) => (exact ? exact[0] : text)],
    [`${name} low`, ({exact}) => exact?.[1]], [`${name} high`, ({exact}) => exact?.[2]],
    [note ?? `${name} note`, (parts) => parts.note],
  ].map(([heading, read]) => [heading, ...rows.map((row) => read(row[c]))])
    .filter((column, i) => i === 0 || column.slice(1).some((x) => x != null && x !== "")));
  return `\ufeff${saved[0].map((_, r) => `${saved.map((column) => field(column[r]))}\r\n`).join("")}`;
}

function drawTable(parent, table) {
  // A column that has no value in any row is left out.
  const filled = (_, c) => table.rows.some((row) => row[c] != null && row[c] !== "");
  const [columns, ...rows] = [table.columns, ...table.rows].map((row) => row.filter(filled).map(cellParts));
  // Numbers line up at their points.
  const digits = ({text, number}) => (number ? text.split(".")[0].length - 0.4 * text.startsWith("-") : 0);
  const widest = columns.map((_, c) => Math.max(...rows.map((row) => digits(row[c]))));
  const body = element("tbody");
  for (const row of rows) {
    const group = Object.assign(element("th", "", row[0].group), {colSpan: columns.length, scope: "rowgroup"});
    if (row[0].group) body.append(element("tr", "", group));
    body.append(element("tr", "", ...row.map((parts, c) => {
      const style = parts.number ? `text-indent: ${widest[c] - digits(parts)}ch` : "";
      return Object.assign(element("td", parts.number && "number", cell(parts)), {style});
    })));
  }
  const head = element("thead", "", element("tr", "", ...columns.map((parts) => element("th", "", cell(parts)))));
  const grid = element("table", "", head, body);
  const view = element("div", "", grid);
  const name = table.title || `${columns[0].text} table`;
  const save = button("Save CSV", () => download(`${name}.csv`, new Blob([csvText(columns, rows)])));
  // A style hides the later rows of a table that this button follows.
  const more = rows.length > 50 ? button(`Show all ${rows.length} rows`, () => more.remove()) : null;
  parent.append(element("div", "table", element("div", "caption", element("span", "", table.title), save), view, more));
  announceScrolling(view, "more columns");
  if (onPaper(parent)) grid.style.zoom = Math.min(1, view.clientWidth / grid.offsetWidth);
}

/** Lets a view scroll, by keyboard too, and says so whenever it hides something. */
function announceScrolling(view, what) {
  const hint = element("small", "hint", `Scroll sideways for ${what}`);
  view.className = "scrolls";
  view.before(hint);
  keepFitted(view, () => {
    hint.hidden = view.scrollWidth <= view.clientWidth + 1;
    view.tabIndex = hint.hidden ? -1 : 0;
  });
}
