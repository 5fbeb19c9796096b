// How the pages write numbers.

/** Whole numbers in full, and others to so many significant digits. */
function plain(x, digits = 6) {
  if (x == null) return "\u2013";
  const size = Math.abs(x);
  if (size >= 1e15 || (size > 0 && size < 1e-5)) return Number(x.toPrecision(digits)).toExponential();
  return String(size >= 10 ** digits ? Math.round(x) : Number(x.toPrecision(digits)));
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
