// Turns spectra into samples by the standard's formulas, without the code under test.
const [LONG_START, EIGHT_SHORT, LONG_STOP] = [1, 2, 3];

function besselI0(x) {
  let sum = 1;
  for (let k = 1, term = 1; k < 50; k++) {
    term *= (x / 2 / k) ** 2;
    sum += term;
  }
  return sum;
}

/** The rising half of a sine window (shape 0) or a Kaiser-Bessel derived one (shape 1). */
function slope(shape, length) {
  if (shape === 0) return Array.from({ length }, (_, n) => Math.sin((Math.PI / (2 * length)) * (n + 0.5)));
  const alpha = length > 128 ? 4 : 6;
  const sums = [];
  for (let n = 0; n <= length; n++)
    sums.push((sums.at(-1) ?? 0) + besselI0(Math.PI * alpha * Math.sqrt(1 - ((2 * n) / length - 1) ** 2)));
  return sums.slice(0, length).map((sum) => Math.sqrt(sum / sums[length]));
}

/** The inverse MDCT as a plain sum, in which every angle is a whole number of steps. */
function inverseMdct(lines) {
  const steps = 8 * lines.length;
  const cosines = Float64Array.from({ length: steps }, (_, step) => Math.cos((2 * Math.PI * step) / steps));
  return Float64Array.from({ length: 2 * lines.length }, (_, n) => {
    const first = 2 * n + 1 + lines.length;
    const stride = (2 * first) % steps;
    let sum = 0;
    for (let k = 0, step = first; k < lines.length; k++) {
      sum += lines[k] * cosines[step];
      step += stride;
      if (step >= steps) step -= steps;
    }
    return sum;
  });
}

/** The samples of one channel, from its spectrum in each block. Full scale is 1. */
export function synthesise(channels) {
  const long = channels[0].lines.length;
  const short = long / 8;
  const flat = (long - short) / 2;
  const [longSlopes, shortSlopes] = [long, short].map((length) => [slope(0, length), slope(1, length)]);
  const steepSlopes = shortSlopes.map((steep) => [...Array(flat).fill(0), ...steep, ...Array(flat).fill(1)]);
  const samples = new Float64Array((channels.length + 1) * long);
  const overlap = (lines, start, rising, falling) => {
    const window = [...rising, ...falling.toReversed()];
    for (const [n, value] of inverseMdct(lines).entries()) samples[start + n] += value * window[n];
  };
  channels.forEach(({ lines, coded }, block) => {
    const { windowSequence, windowShape } = coded.info;
    const lastShape = channels[block - 1]?.coded.info.windowShape ?? 0;
    if (windowSequence !== EIGHT_SHORT) {
      const rising = (windowSequence === LONG_STOP ? steepSlopes : longSlopes)[lastShape];
      overlap(lines, block * long, rising, (windowSequence === LONG_START ? steepSlopes : longSlopes)[windowShape]);
      return;
    }
    for (let at = 0; at < long; at += short) {
      const rising = shortSlopes[at === 0 ? lastShape : windowShape];
      overlap(lines.subarray(at, at + short), block * long + flat + at, rising, shortSlopes[windowShape]);
    }
  });
  return samples.subarray(0, channels.length * long);
}
