/* Colour scales, and the bar that explains one. */
import {INK, stroke, widthOfLabels, write} from './axes.js';
import {divisible, extremes, linearTicks, logTicks} from './numbers.js';

/**
 * @typedef {{colours: Uint32Array, range: number[], extremes: number[], title: string,
 *            logarithmic?: boolean, categories?: string[]}} Scale
 */

/* Okabe and Ito's colours, which stay apart for the colour-blind. */
export const LINE_COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', INK];

/**
 * 256 pixels that blend the stops.
 * @param {number[]} stops as 0xRRGGBB
 */
function blend(stops) {
  const bytes = new Uint8ClampedArray(4 * 256).fill(255);
  for (let k = 0; k < 256; k++) {
    const place = k / 256 * (stops.length - 1), below = Math.floor(place), share = place - below;
    [16, 8, 0].forEach((shift, channel) => {
      bytes[4 * k + channel] = (1 - share) * (stops[below] >> shift & 255) +
        share * (stops[below + 1] >> shift & 255);
    });
  }
  return new Uint32Array(bytes.buffer);
}

/* Viridis, and ColorBrewer's red and blue. */
export const RISING = blend([0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962,
                             0xaddc30, 0xfde725]);
export const DIVERGING = blend([0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7, 0xfddbc7,
                                0xf4a582, 0xd6604d, 0xb2182b]);

/** @param {number} count */
export function categoryColours(count) {
  const pale = [0xc6e2f5, 0xfbdfb1, 0xc5e8d5, 0xefd0e3, 0xe0e0e0];
  return Uint32Array.from({length: count}, (_, k) => blend([pale[k % 5], 0])[0]);
}

/** @param {number} pixel */
export function cssColour(pixel) {
  return `rgb(${new Uint8Array(Uint32Array.of(pixel).buffer).subarray(0, 3).join()})`;
}

/**
 * White where there is no value.
 * @param {Scale} scale
 * @param {import('./raster.js').Raster} raster
 */
export function imageOf({colours, range: [low, high]}, {width, height, values}) {
  const image = new ImageData(width, height), pixels = new Uint32Array(image.data.buffer);
  const last = colours.length - 1, perValue = colours.length / (high - low);
  for (let k = 0; k < pixels.length; k++) {
    const index = (values[k] - low) * perValue;
    if (index >= 0) pixels[k] = colours[index < last ? index | 0 : last];
    else pixels[k] = index < 0 ? colours[0] : 0xffffffff;
  }
  return image;
}

/**
 * The range of the values, short of a few that lie far out, as they do at a singular corner.
 * @param {Float64Array} values
 * @param {number[]} typical indices of values that are spread evenly over the picture
 */
export function usefulRange(values, typical) {
  const sorted = Float64Array.from(typical, k => values[k]).filter(Number.isFinite).sort();
  const tail = Math.floor(sorted.length / 400);
  const low = sorted[tail], high = sorted[sorted.length - 1 - tail];
  const [least, most] = extremes(values);
  if (!(high - low > 1e-3 * (most - least))) return [least, most];
  const reach = (high - low) / 2;
  return [least < low - reach ? low : least, most > high + reach ? high : most];
}

/**
 * @param {number[]} range
 * @param {boolean} aboutZero
 */
export function scaleRange([low, high], aboutZero) {
  const most = Math.max(-low, high);
  return divisible(aboutZero ? [-most, most] : [low, high]);
}

/**
 * @param {Scale} scale
 * @param {number} height
 * @returns {import('./numbers.js').Ticks}
 */
function barTicks({range, categories, logarithmic}, height) {
  if (categories) return {values: categories.map((_, k) => k), labels: categories, factor: ''};
  return (logarithmic ? logTicks : linearTicks)(range, Math.min(7, height / 45));
}

/**
 * An end is pointed if there are values beyond it. Returns the right edge of what it drew.
 * @param {import('./axes.js').Pen} pen
 * @param {Scale} scale
 * @param {import('./axes.js').Box} box
 */
export function drawColourBar(pen, scale, {left, top, right, bottom}) {
  const {colours, range: [low, high]} = scale;
  const middle = (left + right) / 2, slack = (high - low) / 500;
  const from = bottom - (scale.extremes[0] < low - slack ? 12 : 0);
  const to = top + (scale.extremes[1] > high + slack ? 12 : 0);
  const gradient = pen.createLinearGradient(0, from, 0, to);
  colours.forEach((colour, k) => {
    
    for (const end of [k, k + 1]) gradient.addColorStop(end / colours.length, cssColour(colour));
  });
  pen.beginPath();
  [[left, from], [middle, bottom], [right, from], [right, to], [middle, top], [left, to]]
    .forEach(([x, y]) => pen.lineTo(x, y));
  pen.closePath();
  pen.fillStyle = gradient;
  pen.fill();
  const ticks = barTicks(scale, bottom - top);
  ticks.values.forEach((value, k) => {
    const y = from + (to - from) * (value - low) / (high - low);
    pen.moveTo(right, y);
    pen.lineTo(right + 4, y);
    write(pen, ticks.labels[k], right + 8, y + 1, {align: 0});
  });
  stroke(pen, INK, 1);
  const titleX = right + widthOfLabels(ticks.labels) + 24;
  write(pen, scale.title + ticks.factor, titleX, (top + bottom) / 2, {size: 17, upright: true});
  return titleX + 12;
}
