/* Evenly spaced streamlines, after Jobard and Lefer (1997): each new line starts one spacing to
 * the side of an old one, and ends where it comes near any other. All lengths are in pixels. */

/**
 * @typedef {import('./raster.js').Raster} Raster
 * @typedef {(x: number, y: number) => ?number[]} Directions
 */

const SPACING = 20, NEAREST = 0.5 * SPACING, STEP = 2, MAX_STEPS = 4000;

/**
 * @param {Float64Array} values
 * @param {number} k
 * @param {number} share of the way to the next
 */
function between(values, k, share) {
  return values[k] + share * (values[k + 1] - values[k]);
}

/**
 * The flow's direction at a point; null outside the fluid and where it is at rest.
 * @param {Raster} u
 * @param {Raster} v
 * @returns {Directions}
 */
function directionsOf({width, height, values: u}, {values: v}) {
  let largest = 0;
  for (let k = 0; k < u.length; k++)
    largest = Math.max(largest, Math.abs(u[k]) + Math.abs(v[k]) || 0);
  const still = 1e-4 * largest; // slower flow is lost in the rounding of the packed values
  return (x, y) => {
    const i = Math.floor(x - 0.5), j = Math.floor(y - 0.5), a = x - 0.5 - i, b = y - 0.5 - j;
    if (i < 0 || j < 0 || i >= width - 1 || j >= height - 1) return null;
    const k = j * width + i;
    const dx = (1 - b) * between(u, k, a) + b * between(u, k + width, a);
    const dy = (1 - b) * between(v, k, a) + b * between(v, k + width, a);
    const speed = Math.sqrt(dx * dx + dy * dy);
    return speed > still ? [dx / speed, dy / speed] : null;
  };
}

/**
 * A line seeded on a wall would only blur it.
 * @param {Directions} directions
 * @param {number[]} point
 */
function isClearOfWalls(directions, [x, y]) {
  return [-4, 4].every(offset => directions(x + offset, y) && directions(x, y + offset));
}

/** The points of the lines so far, in squares of one spacing. */
class Crowd {
  /** @param {number} width */
  constructor(width) {
    this.columns = Math.ceil(width / SPACING) + 2;
    /** @type {number[][][]} */
    this.squares = [];
  }

  /** @param {number[]} point */
  squareOf([x, y]) {
    return Math.floor(y / SPACING + 1) * this.columns + Math.floor(x / SPACING + 1);
  }

  /** @param {number[]} point */
  add(point) {
    const square = this.squareOf(point);
    if (!this.squares[square]) this.squares[square] = [];
    this.squares[square].push(point);
  }

  /**
   * @param {number[]} point
   * @param {number} distance at most one spacing
   */
  isNear(point, distance) {
    const square = this.squareOf(point);
    for (let k = 0; k < 9; k++) {
      for (const other of this.squares[square + ((k / 3 | 0) - 1) * this.columns + k % 3 - 1] || [])
        if ((other[0] - point[0]) ** 2 + (other[1] - point[1]) ** 2 < distance ** 2) return true;
    }
    return false;
  }
}

/**
 * From the seed on, by the midpoint rule. A line that returns to its seed is closed.
 * @param {Directions} directions
 * @param {Crowd[]} crowds the other lines, and the older part of this one
 * @param {number[]} seed
 * @param {number} step negative to go upstream
 */
function follow(directions, [others, own], seed, step) {
  const points = [seed], lag = SPACING / STEP;
  while (points.length < MAX_STEPS) {
    const [x, y] = points[points.length - 1];
    const first = directions(x, y);
    const middle = first && directions(x + step / 2 * first[0], y + step / 2 * first[1]);
    if (!first || !middle || first[0] * middle[0] + first[1] * middle[1] < 0.8) break;
    const next = [x + step * middle[0], y + step * middle[1]];
    const gap = Math.hypot(next[0] - seed[0], next[1] - seed[1]);
    if (points.length > lag && gap < STEP) return [...points, seed];
    if (others.isNear(next, NEAREST) || (gap > 2 * SPACING && own.isNear(next, NEAREST))) break;
    if (points.push(next) > 2 * lag) own.add(points[points.length - lag]);
  }
  return points;
}

/**
 * Lines of points, each running downstream.
 * @param {Raster} u
 * @param {Raster} v
 */
export function streamlinesOf(u, v) {
  const directions = directionsOf(u, v), crowd = new Crowd(u.width);
  /** @type {number[][][]} */
  const lines = [];
  const tryLine = (/** @type {number[]} */ seed) => {
    if (crowd.isNear(seed, 0.98 * SPACING) || !isClearOfWalls(directions, seed)) return;
    const crowds = [crowd, new Crowd(u.width)];
    const ahead = follow(directions, crowds, seed, STEP);
    const closed = ahead.length > 1 && ahead[ahead.length - 1] === seed;
    const behind = closed ? [] : follow(directions, crowds, seed, -STEP).slice(1).reverse();
    const line = [...behind, ...ahead];
    if (line.length * STEP < 2 * SPACING) return;
    line.forEach(point => crowd.add(point));
    lines.push(line);
  };
  const seedBeside = (/** @type {number[][]} */ line) => {
    for (let k = 1; k < line.length; k += 4) {
      const [x, y] = line[k], dx = (x - line[k - 1][0]) / STEP, dy = (y - line[k - 1][1]) / STEP;
      for (const side of [SPACING, -SPACING]) tryLine([x - side * dy, y + side * dx]);
    }
  };
  let seeded = 0;
  for (let y = SPACING / 2; y < u.height; y += SPACING / 2) { // to reach every body of fluid
    for (let x = SPACING / 2; x < u.width; x += SPACING / 2) {
      tryLine([x, y]);
      while (seeded < lines.length) seedBeside(lines[seeded++]);
    }
  }
  return lines;
}
