/* Ranges of numbers, and how numbers are written. */

/**
 * The least and greatest finite value; [Infinity, -Infinity] if there is none.
 * @param {Iterable<number>} values
 */
export function extremes(values) {
  let low = Infinity, high = -Infinity;
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}

/**
 * The range, or one about it if it is too narrow to divide.
 * @param {number[]} range
 */
export function divisible([low, high]) {
  if (!(low <= high)) return [0, 1];
  if (high - low > 1e-11 * Math.abs(high)) return [low, high];
  const half = Math.abs(high) / 100 || 1;
  return [low - half, high + half];
}

/** @param {number} exponent */
export function powerOfTen(exponent) {
  const raised = [...String(exponent)].map(sign => sign === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(sign)]);
  return `10${raised.join('')}`;
}

/** @param {number} value */
export function formatNumber(value, digits = 4) {
  if (!Number.isFinite(value)) return '–';
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e').map(Number);
  const text = exponent < -3 || exponent > 5 ?
    `${mantissa} × ${powerOfTen(exponent)}` : String(Number(value.toPrecision(digits)));
  return text.replace('-', '−');
}

/** @typedef {{values: number[], labels: string[], factor: string}} Ticks */

/**
 * About `count` round values. Very large or small ones share a factor, for the axis's title.
 * @param {number[]} range
 * @param {number} count
 * @returns {Ticks}
 */
export function linearTicks([low, high], count) {
  const rough = (high - low) / Math.max(count, 2);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find(multiple => 1.45 * multiple * decade >= rough) || 10);
  const first = Math.ceil(low / step - 1e-3), last = Math.floor(high / step + 1e-3);
  const length = Math.min(last - first + 1, 100) || 0;
  const values = Array.from({length}, (_, k) => (first + k) * step);
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high))));
  const exponent = magnitude < -3 || magnitude > 4 ? magnitude : 0;
  const decimals = Math.min(16, Math.max(0, exponent - Math.floor(Math.log10(step) + 1e-9)));
  const labels = values.map(value => (value / 10 ** exponent).toFixed(decimals).replace('-', '−'));
  return {values, labels, factor: exponent ? `  (× ${powerOfTen(exponent)})` : ''};
}

/**
 * The range and the values are logarithms.
 * @param {number[]} range
 * @param {number} count
 * @returns {Ticks}
 */
export function logTicks([low, high], count) {
  if (high - low < 2) {
    const even = linearTicks([10 ** low, 10 ** high], count).values;
    const rounds = [0, 1, 2].flatMap(k => [1, 2, 5].map(m => m * 10 ** (Math.floor(low) + k)));
    const values = (high - low < 1 ? even : rounds).map(Math.log10)
      .filter(value => value >= low && value <= high);
    return {values, labels: values.map(value => formatNumber(10 ** value, 10)), factor: ''};
  }
  const values = linearTicks([low, high], Math.min(count, high - low)).values;
  return {values, labels: values.map(value => powerOfTen(Math.round(value))), factor: ''};
}
