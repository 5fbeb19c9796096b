// The buttons that copy text and save files, and the pictures that they save.

const SLIDE = {width: 1600, height: 900, margin: 40};

function button(text, onclick) {
  return Object.assign(element("button", "tool", text), {onclick});
}

// A frame in a notebook, or a page sent without HTTPS, has no navigator.clipboard, but this works in all.
function copyButton(text) {
  return button("Copy", ({target}) => {
    document.addEventListener("copy", (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
      target.textContent = "Copied";
    }, {once: true});
    document.execCommand("copy");
    target.onblur = () => (target.textContent = "Copy");
  });
}

function download(name, blob) {
  Object.assign(element("a"), {download: name, href: URL.createObjectURL(blob)}).click();
}

/** A white slide with the title and the note. `paint(context, top, figure)` draws the picture below them. */
async function slide({title, note}, paint, figure) {
  const canvas = Object.assign(element("canvas"), {width: SLIDE.width, height: SLIDE.height});
  const context = canvas.getContext("2d");
  context.fillStyle = "#fff";
  context.fillRect(0, 0, SLIDE.width, SLIDE.height);
  let top = SLIDE.margin;
  const write = (text, font, fillStyle, step) => {
    Object.assign(context, {font: `${font} ${Chart.defaults.font.family}`, fillStyle, textBaseline: "top"});
    context.fillText(text, SLIDE.margin, top, SLIDE.width - 2 * SLIDE.margin);
    top += step;
  };
  write(title, "bold 38px", INK, 52);
  for (const line of (note?.match(/.{1,115}(?:\s|$)|.{1,115}/gu) ?? []).slice(0, 6)) write(line, "23px", SOFT, 31);
  await paint(context, top + 12, figure);
  return new Promise((done) => canvas.toBlob(done));
}

/** Adds a figure to `parent`, with a caption and a button that saves it as a slide. */
function addFigure(parent, className, spec, paint, ...children) {
  const save = button("Save picture", async () => download(`${spec.title}.png`, await slide(spec, paint, save.closest("figure"))));
  const caption = element("figcaption", "caption", element("span", "", spec.title), save);
  parent.append(element("figure", className, caption, element("small", "", spec.note), ...children));
}

/** Paints the drawing in a figure onto a slide, with the entries of its legend under it. */
async function paintDrawing(context, top, figure) {
  const svg = figure.querySelector("svg");
  const [copy, {width, height}] = [svg.cloneNode(true), svg.viewBox.baseVal];
  const style = `margin: 0; padding: 0; border: 0; width: auto; font-family: ${Chart.defaults.font.family}`;
  const attributes = {width, height, style, class: svg.closest(".map").className};
  for (const [name, value] of Object.entries(attributes)) copy.setAttribute(name, value);
  shape(copy, "style", {}, document.querySelector("style").textContent);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  const room = SLIDE.height - 2 * SLIDE.margin - top;
  const scale = Math.min((SLIDE.width - 2 * SLIDE.margin) / width, room / height);
  const [wide, high] = [scale * width, scale * height];
  context.drawImage(image, (SLIDE.width - wide) / 2, top + (room - high) / 2, wide, high);
  let x = SLIDE.margin;
  for (const {firstChild: swatch, textContent: text} of figure.querySelectorAll(".legend span")) {
    const {backgroundColor, borderColor} = getComputedStyle(swatch);
    Object.assign(context, {fillStyle: backgroundColor, strokeStyle: borderColor});
    for (const draw of ["fillRect", "strokeRect"]) context[draw](x, SLIDE.height - 58, 22, 22);
    context.fillStyle = SOFT;
    context.fillText(text, x + 30, SLIDE.height - 58);
    x += context.measureText(text).width + 60;
  }
}
