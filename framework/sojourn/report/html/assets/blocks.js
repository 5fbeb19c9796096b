// Lays a page out from its content: {title, lead, facts: [[name, CELL]], blocks: [BLOCK]}.
// A BLOCK has a `kind`, which names its function in BLOCKS. A CELL is a string, a number, null,
// a list of cells, {mean, half}, {low, high, mean}, {bar, text, tone}, or
// {text, code, number, tone, href, note}. A `bar` is a share of the cell's width.

function cell(value) {
  if (typeof value === "string") return value;
  if (value == null || typeof value === "number") return plain(value);
  if (Array.isArray(value)) return element("span", "", ...value.map(cell));
  if ("bar" in value) {
    const bar = element("i", value.tone);
    bar.style.width = `${100 * value.bar}%`;
    return element("span", "bar", element("span", "", plain(value.text, 3)), element("span", "", bar));
  }
  if ("low" in value) {
    const [mean, range] = withRange(value.mean, value.low, value.high);
    return element("span", "", mean, range && element("span", "margin", range));
  }
  if ("mean" in value) {
    const [mean, half] = rounded(value.mean, value.half);
    return element("span", "", mean, half && element("span", "margin", ` \u00b1 ${half}`));
  }
  const node = element(value.href ? "a" : value.code ? "code" : "span", value.tone, cell(value.text));
  if (value.href) node.href = value.href;
  return element("span", "", node, value.note ? element("small", "", value.note) : null);
}

const isNumber = (value) =>
  value == null || typeof value === "number" || (value.mean ?? value.low) != null || value.number;

const BLOCKS = {
  heading: (parent, {text}) => parent.append(element("h2", "", text)),
  subheading: (parent, {text}) => parent.append(element("h3", "", text)),
  text: (parent, {text}) => parent.append(element("p", "", cell(text))),
  question: (parent, {lines}) => parent.append(element("div", "question", ...lines.map((x) => element("p", "", x)))),

  // Each word is a box, so that a line never breaks inside a flag.
  command(parent, {text}) {
    const words = text.split(/(\s+)/).map((word, i) => (i % 2 ? word : element("span", "", word)));
    parent.append(element("pre", "", ...words));
  },

  notice(parent, {title, tone, lines}) {
    const paragraphs = [element("strong", "", title), ...lines.map(cell)].map((x) => element("p", "", x));
    parent.append(element("div", `notice ${tone}`, ...paragraphs));
  },

  // However many there are, they take a few lines until the reader asks for all.
  findings(parent, {title, items, more = []}) {
    const lines = items.map(({kind, text}) => element("p", "", kind && element("span", "kind", kind), text));
    const [list, button] = [element("div", "", ...lines), element("button", "", "Show all")];
    const box = element("div", "notice findings brief", element("strong", "", title), button, list);
    const rest = ["Like ones, each in full:", ...more].map((text) => element("p", "", text));
    if (more.length) box.append(element("aside", "", ...rest));
    parent.append(box);
    button.onclick = () => (button.textContent = box.classList.toggle("brief") ? "Show all" : "Show less");
    new ResizeObserver(() => {
      const cut = more.length > 0 ||
        [list, ...lines].some((node) => node.scrollHeight > node.clientHeight + 1);
      button.hidden = box.classList.contains("brief") && !cut;
    }).observe(list);
  },

  map: drawMap,
  scenes: drawScenes,
  heat: drawHeat,

  // A column that has no value in any row is left out.
  table(parent, {columns, rows}) {
    const shown = [...columns.keys()].filter((c) => rows.some((row) => row[c] != null && row[c] !== ""));
    const kinds = columns.map((_, c) => (rows.every((row) => isNumber(row[c])) ? "number" : ""));
    const line = (tag, row) => element("tr", "", ...shown.map((c) => element(tag, kinds[c], cell(row[c]))));
    const head = element("thead", "", line("th", columns));
    const body = element("tbody", "", ...rows.map((row) => line("td", row)));
    parent.append(element("div", "table", element("table", "", head, body)));
  },

  charts(parent, {charts}) {
    const grid = parent.appendChild(element("div", charts[0]?.square ? "charts square" : "charts"));
    for (const chart of charts) drawChart(grid, chart);
  },

  fold(parent, {text, blocks}) {
    const details = parent.appendChild(element("details", "", element("summary", "", text)));
    details.addEventListener("toggle", () => layOut(details, blocks), {once: true});
  },

  // Shows the blocks of one option at a time.
  choice(parent, {text, options}) {
    const select = element("select", "", ...options.map(({label}) => element("option", "", label)));
    const body = element("div");
    parent.append(element("label", "", text, select), body);
    select.onchange = () => {
      for (const canvas of body.querySelectorAll(".plot canvas")) Chart.getChart(canvas).destroy();
      body.replaceChildren();
      layOut(body, options[select.selectedIndex].blocks);
    };
    select.onchange();
  },
};

function layOut(parent, blocks) {
  for (const block of blocks) BLOCKS[block.kind](parent, block);
}

function showPage({title, lead, facts, blocks}) {
  document.title = `${title} \u2013 sojourn`;
  const pairs = facts.map(([name, value]) =>
    element("div", "", element("dt", "", name), element("dd", "", cell(value))));
  const [nav, main] = [element("nav"), element("main")];
  document.body.append(
    element("header", "", element("h1", "", title), element("p", "lead", cell(lead)),
      element("dl", "", ...pairs), nav),
    main, element("footer", "", `Made by sojourn. Drawn with Chart.js ${Chart.version}.`));
  layOut(main, blocks);

  const headings = main.querySelectorAll("h2");
  headings.forEach((heading, i) => {
    heading.id = `section-${i + 1}`;
    if (headings.length > 2) nav.append(cell({text: heading.textContent, href: `#${heading.id}`}));
  });
}
