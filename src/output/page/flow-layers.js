/* The layers of a picture of the flow, from the colours at the bottom to the outlines on top. */
import {INK, stroke} from './axes.js';
import {cssColour, imageOf} from './colours.js';
import {spread, spreadFlow} from './picture.js';
import {emptyRaster, rasterise} from './raster.js';
import {streamlinesOf} from './streamlines.js';

/**
 * @typedef {import('./picture.js').Picture} Picture
 * @typedef {{pen: import('./axes.js').Pen, mapping: import('./axes.js').Mapping,
 *            box: import('./axes.js').Box}} Sheet
 */

const SHADE = '#00000030'; // lets white show on the lightest colours

/**
 * @param {Sheet} sheet
 * @param {Picture[]} pictures
 * @param {(picture: Picture) => Float64Array} values
 * @param {number} density the raster's pixels for each of the sheet's
 */
function rasterOf({mapping, box}, pictures, values, density) {
  const raster = emptyRaster(Math.ceil(density * (box.right - box.left)),
                             Math.ceil(density * (box.bottom - box.top)));
  for (const picture of pictures) {
    const x = spread(picture, node => density * (mapping.pixelX(picture.x[node]) - box.left));
    const y = spread(picture, node => density * (mapping.pixelY(picture.y[node]) - box.top));
    rasterise(raster, picture.cellSize, [x, y, values(picture)]);
  }
  return raster;
}

/**
 * @param {Sheet} sheet
 * @param {Picture[]} pictures
 * @param {(picture: Picture) => Float64Array} values
 * @param {import('./colours.js').Scale} scale
 */
export function drawColours(sheet, pictures, values, scale) {
  const {pen, box} = sheet, density = pen.getTransform().a;
  const image = imageOf(scale, rasterOf(sheet, pictures, values, density));
  const corner = pen.getTransform().transformPoint({x: box.left, y: box.top});
  pen.putImageData(image, Math.round(corner.x), Math.round(corner.y));
}

/**
 * Go on to node `to` along the parabola through node `middle`.
 * @param {Sheet} sheet
 * @param {Picture} picture
 * @param {number} from
 * @param {number} middle
 * @param {number} to
 */
function traceEdge({pen, mapping: {pixelX, pixelY}}, {x, y}, from, middle, to) {
  pen.quadraticCurveTo(pixelX(2 * x[middle] - (x[from] + x[to]) / 2),
                       pixelY(2 * y[middle] - (y[from] + y[to]) / 2), pixelX(x[to]), pixelY(y[to]));
}

/**
 * @param {Sheet} sheet
 * @param {Picture} picture
 * @param {string} colour
 */
export function drawMesh(sheet, picture, colour) {
  const {pen, mapping: {pixelX, pixelY}} = sheet, {cells, cellSize, x, y} = picture;
  const corners = cellSize === 9 ? 4 : 3;
  pen.beginPath();
  for (let first = 0; first < cells.length; first += cellSize) {
    for (let side = 0; side < corners; side++) {
      const from = cells[first + side], to = cells[first + (side + 1) % corners];
      if (from > to) continue; // the neighbour draws it, or else the outline
      pen.moveTo(pixelX(x[from]), pixelY(y[from]));
      if (cellSize === 3) pen.lineTo(pixelX(x[to]), pixelY(y[to]));
      else traceEdge(sheet, picture, from, cells[first + corners + side], to);
    }
  }
  stroke(pen, colour, 0.6);
}

/**
 * @param {Sheet} sheet
 * @param {Picture} picture
 */
export function drawOutlines(sheet, picture) {
  const {pen, mapping} = sheet;
  for (const {kind, nodes} of picture.lines) {
    pen.beginPath();
    pen.moveTo(mapping.pixelX(picture.x[nodes[0]]), mapping.pixelY(picture.y[nodes[0]]));
    for (let k = 2; k < nodes.length; k += 2)
      traceEdge(sheet, picture, nodes[k - 2], nodes[k - 1], nodes[k]);
    if (kind === 'mirror') stroke(pen, INK, 0.7, [12, 4, 2, 4]);
    else stroke(pen, kind === 'free' ? '#000' : INK, kind === 'free' ? 2 : 1.2);
  }
}

/**
 * A band along the free surfaces, in the colours of a field that lies on them.
 * @param {Sheet} sheet
 * @param {Picture} picture
 * @param {Float64Array} values for each node of each cell
 * @param {import('./colours.js').Scale} scale
 */
export function drawOnSurfaces({pen, mapping}, picture, values, {colours, range: [low, high]}) {
  const atNode = new Float64Array(picture.x.length), pieces = 8;
  picture.cells.forEach((node, k) => atNode[node] = values[k]);
  pen.lineCap = 'round';

  for (const {nodes} of picture.lines.filter(line => line.kind === 'free')) {
    for (let k = 0; k < (nodes.length - 1) / 2 * pieces; k++) {
      const [a, b, c] = nodes.subarray(2 * Math.floor(k / pieces));
      const along = (/** @type {Float64Array} */ f, /** @type {number} */ step) => {
        const z = (k % pieces + step) / pieces;
        return (1 - z) * (1 - 2 * z) * f[a] + 4 * z * (1 - z) * f[b] + z * (2 * z - 1) * f[c];
      };
      const index = Math.floor((along(atNode, 0.5) - low) / (high - low) * colours.length);
      if (Number.isNaN(index)) continue;
      pen.beginPath();
      for (const step of [0, 1])
        pen.lineTo(mapping.pixelX(along(picture.x, step)), mapping.pixelY(along(picture.y, step)));
      stroke(pen, cssColour(colours[Math.max(0, Math.min(colours.length - 1, index))]), 7);
    }
  }
}

/**
 * Arrowheads are staggered from line to line, so that they do not form rows.
 * @param {import('./axes.js').Pen} pen
 * @param {number[][][]} lines
 */
function traceArrows(pen, lines) {
  const interval = 170;
  lines.forEach((line, index) => {
    const first = Math.min(line.length, interval) * (0.25 + 0.5 * (0.618 * index % 1));
    for (let k = Math.ceil(first); k < line.length - 3; k += interval) {
      const [x, y] = line[k], angle = Math.atan2(y - line[k - 1][1], x - line[k - 1][0]);
      pen.moveTo(x, y);
      for (const turn of [-0.36, 0.36])
        pen.lineTo(x - 7.5 * Math.cos(angle + turn), y - 7.5 * Math.sin(angle + turn));
      pen.closePath();
    }
  });
}

/**
 * @param {Sheet} sheet
 * @param {Picture} picture
 * @param {boolean} onDark
 */
export function drawStreamlines(sheet, picture, onDark) {
  const colour = onDark ? '#ffffffe8' : '#1c2128b0';
  const {pen, mapping: {perX, perY}, box} = sheet;
  const lines = streamlinesOf(
    rasterOf(sheet, [picture], at => spreadFlow(at, node => perX * at.u[node]), 1),
    rasterOf(sheet, [picture], at => spreadFlow(at, node => perY * at.v[node]), 1));
  pen.save();
  pen.translate(box.left, box.top);
  pen.beginPath();
  for (const line of lines) {
    pen.moveTo(line[0][0], line[0][1]);
    for (const [x, y] of line) pen.lineTo(x, y);
  }
  if (onDark) stroke(pen, SHADE, 2.4);
  stroke(pen, colour, 0.9);
  pen.beginPath();
  traceArrows(pen, lines);
  if (onDark) stroke(pen, SHADE, 1.5);
  pen.fillStyle = colour;
  pen.fill();
  pen.restore();
}

/**
 * @param {Sheet} sheet
 * @param {number[]} place
 */
export function drawFailure({pen, mapping}, place) {
  const x = mapping.pixelX(place[0]), y = mapping.pixelY(place[1]);
  pen.beginPath();
  pen.arc(x, y, 13, 0, 2 * Math.PI);
  for (const [dx, dy] of [[1, 0], [0, 1], [-1, 0], [0, -1]]) {
    pen.moveTo(x + 8 * dx, y + 8 * dy);
    pen.lineTo(x + 21 * dx, y + 21 * dy);
  }
  stroke(pen, '#fff', 5.5);
  stroke(pen, '#e5001f', 2.5);
}
