// Lays a page out from its content: {title, lead, blocks: [BLOCK]}.
// A BLOCK has a `kind`, which names its function in BLOCKS. tables.js says what a CELL is.

/** Whether the element is part of the copy that is printed, where nothing is folded away. */
const onPaper = (node) => node.closest(".paper") != null;

const BLOCKS = {
  heading: (parent, {text}) => parent.append(element("h2", "", text)),
  text: (parent, {text}) => parent.append(element("p", "", cell(text))),
  finding: (parent, {text}) => parent.append(element("p", "notice warning finding", text)),
  table: drawTable,
  map: drawMap,
  scenes: drawScenes,

  // Each word is a box, so that a line never breaks inside a flag.
  command(parent, {text}) {
    const words = text.split(/(\s+)/).map((word, i) => (i % 2 ? word : element("span", "", word)));
    parent.append(element("div", "command", element("pre", "", ...words), copyButton(text)));
  },

  notice(parent, {title, tone, lines}) {
    const paragraphs = [element("strong", "", title), ...lines.map(cell)].map((x) => element("p", "", x));
    parent.append(element("div", `notice ${tone}`, ...paragraphs));
  },

  charts(parent, {charts}) {
    const grid = parent.appendChild(element("div", charts[0]?.square ? "charts square" : "charts"));
    for (const chart of charts) drawChart(grid, chart);
  },

  section(parent, {text, blocks}) {
    const heading = text && element(parent.closest("section") ? "h3" : "h2", "", text);
    layOut(parent.appendChild(element("section", "", heading)), blocks);
  },

  fold(parent, {text, blocks}) {
    if (onPaper(parent)) return BLOCKS.section(parent, {text, blocks});
    const details = parent.appendChild(element("details", "", element("summary", "", text)));
    details.addEventListener("toggle", () => layOut(details, blocks), {once: true});
  },

  // Its blocks are sections, of which one is shown at a time.
  choice(parent, {text, blocks}) {
    if (onPaper(parent)) return layOut(parent, blocks);
    const select = element("select", "", ...blocks.map((option) => element("option", "", option.text)));
    const body = element("div");
    parent.append(element("label", "", text, select), body);
    select.onchange = () => layOut(emptied(body), blocks[select.selectedIndex].blocks);
    select.onchange();
  },
};

function layOut(parent, blocks) {
  for (const block of blocks) BLOCKS[block.kind](parent, block);
}

function emptied(node) {
  for (const canvas of node.querySelectorAll("canvas")) Chart.getChart(canvas).destroy();
  node.replaceChildren();
  return node;
}

function showPage({title, lead, blocks}) {
  document.title = `${title} \u2013 sojourn`;
  const [nav, main, paper] = [element("nav"), element("main"), element("div", "paper")];
  const header = element("header", "", element("h1", "", title), element("p", "lead", lead), nav);
  document.body.append(header, main, paper, element("footer", "", `Made by sojourn, with Chart.js ${Chart.version}.`));
  layOut(main, blocks);
  onbeforeprint = () => layOut(emptied(paper), blocks);
  onafterprint = () => emptied(paper);

  const headings = main.querySelectorAll("h2");
  headings.forEach((heading, i) => {
    heading.id = `section-${i + 1}`;
    if (headings.length > 2) nav.append(cell({text: heading.textContent, href: `#${heading.id}`}));
  });
}
