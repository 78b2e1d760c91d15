/* Fields sampled on a grid of pixels. A curved cell is cut into small straight triangles. */
import {basisAt, cellSpan, interpolate} from './cells.js';

/**
 * @typedef {{width: number, height: number, values: Float64Array}} Raster NaN outside the fluid
 * @typedef {{weights: number[][], triangles: number[]}} Cutting
 */

const PIECE_PIXELS = 13, MAX_CUTS = 32;

/** @type {Map<number, Cutting>} */
const cuttings = new Map();

/**
 * @param {number} cellSize
 * @param {number} cuts along each side
 */
function cuttingOf(cellSize, cuts) {
  const known = cuttings.get(10 * cuts + cellSize);
  if (known) return known;
  /** @type {Cutting} */
  const cutting = {weights: [], triangles: []};
  const lastOf = (/** @type {number} */ row) => cellSize === 9 ? cuts : cuts - row;
  for (let row = 0; row <= cuts; row++) {
    for (let k = 0; k <= lastOf(row); k++) {
      const point = cutting.weights.push(basisAt(cellSize, k / cuts, row / cuts)) - 1;
      const above = point + lastOf(row) + 1;
      if (row === cuts || k === lastOf(row)) continue;
      cutting.triangles.push(point, point + 1, above);
      if (k < lastOf(row + 1)) cutting.triangles.push(point + 1, above + 1, above);
    }
  }
  cuttings.set(10 * cuts + cellSize, cutting);
  return cutting;
}

/**
 * Fill the pixels whose centres are in the triangle, or within `slack` pixels of it: cells that
 * are cut differently leave cracks along a curved side.
 * @param {Raster} raster
 * @param {Float64Array} points x, y and the value of each
 * @param {number} a where in `points` a corner starts
 * @param {number} b
 * @param {number} c
 */
function fillTriangle({width, height, values}, points, a, b, c) {
  const slack = 0.4, x = points[a], y = points[a + 1], value = points[a + 2];
  const bx = points[b] - x, by = points[b + 1] - y, cx = points[c] - x, cy = points[c + 1] - y;
  const area = bx * cy - by * cx, perArea = 1 / area, reach = -slack / Math.abs(area);
  const leastB = reach * Math.sqrt(cx * cx + cy * cy);
  const leastC = reach * Math.sqrt(bx * bx + by * by);
  const leastA = reach * Math.sqrt((bx - cx) ** 2 + (by - cy) ** 2);
  const toB = points[b + 2] - value, toC = points[c + 2] - value;
  const left = Math.max(0, Math.ceil(x + Math.min(0, bx, cx) - 0.5 - slack));
  const right = Math.min(width - 1, x + Math.max(0, bx, cx) - 0.5 + slack);
  const top = Math.max(0, Math.ceil(y + Math.min(0, by, cy) - 0.5 - slack));
  const bottom = Math.min(height - 1, y + Math.max(0, by, cy) - 0.5 + slack);
  for (let j = top; j <= bottom; j++) {
    for (let i = left; i <= right; i++) {
      const dx = i + 0.5 - x, dy = j + 0.5 - y, pixel = j * width + i;
      const ofB = (dx * cy - dy * cx) * perArea, ofC = (bx * dy - by * dx) * perArea;
      const ofA = 1 - ofB - ofC;
      if (ofA >= 0 && ofB >= 0 && ofC >= 0) values[pixel] = value + ofB * toB + ofC * toC;
      else if (ofA >= leastA && ofB >= leastB && ofC >= leastC && Number.isNaN(values[pixel]))
        values[pixel] = value + clampShare(ofB) * toB + clampShare(ofC) * toC;
    }
  }
}

/** @param {number} share */
function clampShare(share) {
  return Math.max(0, Math.min(1, share));
}

/**
 * @param {number} width
 * @param {number} height
 * @returns {Raster}
 */
export function emptyRaster(width, height) {
  return {width, height, values: new Float64Array(width * height).fill(NaN)};
}

/**
 * @param {Raster} raster
 * @param {number} cellSize
 * @param {Float64Array[]} fields x and y in pixels, and the value, for each node of each cell
 */
export function rasterise(raster, cellSize, fields) {
  const points = new Float64Array(3 * (MAX_CUTS + 1) ** 2);
  for (let cell = 0; cell * cellSize < fields[0].length; cell++) {
    const [left, right] = cellSpan(fields[0], cell, cellSize);
    const [top, bottom] = cellSpan(fields[1], cell, cellSize);
    if (!(right > 0 && left < raster.width && bottom > 0 && top < raster.height)) continue;
    const cuts = Math.ceil(Math.max(right - left, bottom - top) / PIECE_PIXELS);
    const {weights, triangles} =
      cuttingOf(cellSize, cellSize === 3 ? 1 : Math.max(2, Math.min(MAX_CUTS, cuts)));
    for (let k = 0; k < 3 * weights.length; k++)
      points[k] = interpolate(weights[k / 3 | 0], fields[k % 3], cell);
    for (let k = 0; k < triangles.length; k += 3)
      fillTriangle(raster, points, 3 * triangles[k], 3 * triangles[k + 1], 3 * triangles[k + 2]);
  }
}
