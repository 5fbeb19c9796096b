// How the pages write numbers.

/** Whole numbers in full, and others to so many significant digits. */
function plain(x, digits = 6) {
  if (x == null) return "\u2013";
  const size = Math.abs(x);
  if (size >= 1e15 || (size > 0 && size < 1e-5)) return Number(x.toPrecision(digits)).toExponential();
  return String(size >= 10 ** digits ? Math.round(x) : Number(x.toPrecision(digits)));
}

/** A value and the words for its range, if it has one, cut off at the second digit of half that range. */
function withRange(value, low, high) {
  if (!(high > low)) return [plain(value)];
  const places = 1 - Math.floor(Math.log10((high - low) / 2));
  const [middle, from, to] = [value, low, high].map((x) => (places > 9 ? plain(x) : x?.toFixed(Math.max(places, 0))));
  return [middle, ` (${from} to ${to})`];
}

/** A label on an axis: short, but never so short that it equals its neighbors. */
function tick(x) {
  const size = Math.abs(x);
  if (size >= 1e10 || (size > 0 && size < 1e-4)) return Number(x.toPrecision(12)).toExponential();
  return x.toLocaleString("en-US", {maximumSignificantDigits: 12});
}

function percent(share) {
  const whole = Math.round(100 * share);
  return share > 0 && whole === 0 ? "<1%" : `${whole}%`;
}

/** The least of 1, 2, 5, 10, 20 and so on, or of their tenths, that is at least x. */
function roundStep(x) {
  const power = 10 ** Math.floor(Math.log10(x));
  return [1, 2, 5, 10].map((lead) => lead * power).find((step) => step >= x);
}
