/* Interpolation in cells of 3, 6 or 9 nodes, in VTK's order. Local coordinates run from 0 to 1. */

/** @typedef {import('./picture.js').Picture} Picture */

/** @param {number} z */
function edgeBasis(z) {
  return [(1 - z) * (1 - 2 * z), 4 * z * (1 - z), z * (2 * z - 1)];
}

/**
 * @param {number} cellSize
 * @param {number} a
 * @param {number} b
 */
export function basisAt(cellSize, a, b) {
  const c = 1 - a - b;
  if (cellSize === 3) return [c, a, b];
  if (cellSize === 6)
    return [c * (2 * c - 1), a * (2 * a - 1), b * (2 * b - 1), 4 * c * a, 4 * a * b, 4 * b * c];
  const along = edgeBasis(a), across = edgeBasis(b);
  return [[0, 0], [2, 0], [2, 2], [0, 2], [1, 0], [2, 1], [1, 2], [0, 1], [1, 1]]
    .map(([i, j]) => along[i] * across[j]);
}

/**
 * @param {number[]} weights
 * @param {Float64Array} values for each node of each cell
 * @param {number} cell
 */
export function interpolate(weights, values, cell) {
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += weights[k] * values[cell * weights.length + k];
  return sum;
}

/**
 * A range that holds a coordinate over a curved cell: that of its nodes, with a margin.
 * @param {Float64Array} values for each node of each cell
 * @param {number} cell
 * @param {number} cellSize
 */
export function cellSpan(values, cell, cellSize) {
  let low = Infinity, high = -Infinity;
  for (let k = cell * cellSize; k < (cell + 1) * cellSize; k++) {
    low = Math.min(low, values[k]);
    high = Math.max(high, values[k]);
  }
  return [low - (high - low) / 4, high + (high - low) / 4];
}

/**
 * The weights of the point where x = y = 0, by Newton's method; null if the cell has none.
 * @param {Float64Array[]} offsets x and y for each node of each cell
 * @param {number} cell
 * @param {number} cellSize
 */
function weightsOfOrigin(offsets, cell, cellSize) {
  const nudge = 1e-6;
  let a = 1 / 3, b = 1 / 3, change = Infinity;
  for (let iteration = 0; iteration < 20 && change > 1e-9; iteration++) {
    const [[x, y], [xa, ya], [xb, yb]] = [[a, b], [a + nudge, b], [a, b + nudge]].map(
      ([i, j]) => offsets.map(values => interpolate(basisAt(cellSize, i, j), values, cell)));
    const determinant = ((xa - x) * (yb - y) - (xb - x) * (ya - y)) / nudge;
    const da = (x * (yb - y) - y * (xb - x)) / determinant;
    const db = (y * (xa - x) - x * (ya - y)) / determinant;
    [a, b, change] = [a - da, b - db, Math.abs(da) + Math.abs(db)];
  }
  const inside = Math.min(a, b, 1 - (cellSize === 9 ? Math.max(a, b) : a + b)) > -1e-7;
  return change <= 1e-9 && inside ? basisAt(cellSize, a, b) : null;
}

/**
 * The cell that holds the point where x = y = 0, and the weights there.
 * @param {Picture} picture
 * @param {Float64Array[]} offsets x and y for each node of each cell
 */
export function locateOrigin({cellCount, cellSize}, offsets) {
  for (let cell = 0; cell < cellCount; cell++) {
    const near = offsets.every(values => {
      const [low, high] = cellSpan(values, cell, cellSize);
      return low <= 0 && high >= 0;
    });
    const weights = near && weightsOfOrigin(offsets, cell, cellSize);
    if (weights) return {cell, weights};
  }
  return null;
}
