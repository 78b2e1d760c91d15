/* The frame, ticks and titles of a plot. Pixels are those of CSS, with y downwards. */

/**
 * @typedef {CanvasRenderingContext2D} Pen
 * @typedef {{left: number, top: number, right: number, bottom: number}} Box
 * @typedef {{x: number[], y: number[]}} Extent the ranges of x and y
 * @typedef {ReturnType<typeof mappingOf>} Mapping
 * @typedef {import('./numbers.js').Ticks} Ticks
 */

export const INK = '#1c2128';
const TICK_LENGTH = 5;

/**
 * Between the plot's coordinates and pixels, with the extent filling the box.
 * @param {Extent} extent
 * @param {Box} box
 */
export function mappingOf(extent, box) {
  const perX = (box.right - box.left) / (extent.x[1] - extent.x[0]);
  const perY = (box.top - box.bottom) / (extent.y[1] - extent.y[0]);
  return {
    extent,
    perX,
    perY,
    pixelX: (/** @type {number} */ x) => box.left + perX * (x - extent.x[0]),
    pixelY: (/** @type {number} */ y) => box.bottom + perY * (y - extent.y[0]),
    plotX: (/** @type {number} */ pixel) => extent.x[0] + (pixel - box.left) / perX,
    plotY: (/** @type {number} */ pixel) => extent.y[0] + (pixel - box.bottom) / perY,
  };
}

/**
 * Write a text, anchored at its vertical middle. Leading symbols of one letter are in italics.
 * Returns its length.
 * @param {Pen} pen
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {{align?: number, size?: number, upright?: boolean, colour?: string}} style
 *   `align` is the share of the text before x
 */
export function write(pen, text, x, y, style = {}) {
  const {align = 0.5, size = 15, upright = false, colour = INK} = style;
  const symbol = /^[a-zA-Z](?= |$)/.test(text) ? text[0] : '';
  const font = `${size}px "Helvetica Neue", Helvetica, Arial, sans-serif`;
  pen.save();
  pen.translate(x, y);
  if (upright) pen.rotate(-Math.PI / 2);
  Object.assign(pen, {font, fillStyle: colour, textBaseline: 'middle'});
  const length = pen.measureText(text).width, start = -align * length;
  pen.fillText(text.slice(symbol.length), start + pen.measureText(symbol).width, 0);
  pen.font = `italic ${font}`;
  pen.fillText(symbol, start, 0);
  pen.restore();
  return length;
}

/**
 * A little more than the width of the widest label.
 * @param {string[]} labels
 */
export function widthOfLabels(labels) {
  return 8.4 * Math.max(1, ...labels.map(label => label.length));
}

/**
 * @param {Pen} pen
 * @param {string} colour
 * @param {number} width
 * @param {number[]} dashes
 */
export function stroke(pen, colour, width, dashes = []) {
  Object.assign(pen, {strokeStyle: colour, lineWidth: width, lineJoin: 'round'});
  pen.setLineDash(dashes);
  pen.stroke();
}

/**
 * @param {Pen} pen
 * @param {Box} box
 */
export function outlineBox(pen, box, margin = 0) {
  pen.beginPath();
  pen.rect(box.left - margin, box.top - margin, box.right - box.left + 2 * margin,
           box.bottom - box.top + 2 * margin);
}

/**
 * Returns the left edge of what it drew.
 * @param {Pen} pen
 * @param {Mapping} mapping
 * @param {Box} box
 * @param {{x: Ticks, y: Ticks}} ticks
 * @param {{x: string, y: string}} titles
 */
export function drawAxes(pen, mapping, box, ticks, titles) {
  outlineBox(pen, box);
  ticks.x.values.map(mapping.pixelX).forEach((x, k) => {
    pen.moveTo(x, box.bottom);
    pen.lineTo(x, box.bottom + TICK_LENGTH);
    write(pen, ticks.x.labels[k], x, box.bottom + 18);
  });
  ticks.y.values.map(mapping.pixelY).forEach((y, k) => {
    pen.moveTo(box.left, y);
    pen.lineTo(box.left - TICK_LENGTH, y);
    write(pen, ticks.y.labels[k], box.left - 9, y + 1, {align: 1});
  });
  stroke(pen, INK, 1);
  const titleX = box.left - widthOfLabels(ticks.y.labels) - 26;
  write(pen, titles.x + ticks.x.factor, (box.left + box.right) / 2, box.bottom + 41, {size: 17});
  write(pen, titles.y + ticks.y.factor, titleX, (box.top + box.bottom) / 2,
        {size: 17, upright: true});
  return titleX - 12;
}
