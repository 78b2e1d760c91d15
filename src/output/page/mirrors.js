/* The images of a domain in its lines of symmetry. */
import {extremes} from './numbers.js';

/** @typedef {import('./picture.js').Picture} Picture */

/**
 * @param {Picture} picture
 * @param {Int32Array} nodes
 * @returns {DOMMatrix[]} the reflection in the line, if it is straight
 */
function reflectionIn({x, y}, nodes) {
  const first = nodes[0], last = nodes[nodes.length - 1];
  const length = Math.hypot(x[last] - x[first], y[last] - y[first]);
  const nx = (y[last] - y[first]) / length, ny = (x[first] - x[last]) / length;
  const offset = nx * x[first] + ny * y[first];
  if (!nodes.every(k => Math.abs(nx * x[k] + ny * y[k] - offset) < 1e-4 * length)) return [];
  return [new DOMMatrix([1 - 2 * nx * nx, -2 * nx * ny, -2 * nx * ny, 1 - 2 * ny * ny,
                         2 * offset * nx, 2 * offset * ny])];
}

/**
 * The identity, then the reflections in one line and in a second at right angles to it.
 * @param {Picture} picture
 * @param {'x' | 'y'} [axis] of an axisymmetric case
 */
export function imagesOf(picture, axis) {
  const reflections = picture.lines.filter(line => line.kind === 'mirror')
    .flatMap(line => reflectionIn(picture, line.nodes));
  const sign = axis === 'x' ? 1 : -1;
  const first = axis ? new DOMMatrix([sign, 0, 0, -sign, 0, 0]) : reflections[0];
  if (!first) return [new DOMMatrix()];
  const second = reflections.find(({a, b}) => Math.hypot(a + first.a, b + first.b) < 1e-3);
  return [new DOMMatrix(), first, ...second ? [second, first.multiply(second)] : []];
}

/**
 * The picture's x, y, u, v and vorticity as they are in one image.
 * @param {Picture} picture
 * @param {DOMMatrix} image
 * @returns {Picture}
 */
export function reflected(picture, {a, b, c, d, e, f, isIdentity}) {
  const {x, y, u, v, vorticity} = picture;
  return isIdentity ? picture : {
    ...picture,
    x: x.map((_, k) => a * x[k] + c * y[k] + e),
    y: x.map((_, k) => b * x[k] + d * y[k] + f),
    u: x.map((_, k) => a * u[k] + c * v[k]),
    v: x.map((_, k) => b * u[k] + d * v[k]),
    vorticity: vorticity.map(value => (a * d - b * c) * value),
  };
}

/**
 * @param {Picture[]} pictures
 * @returns {import('./axes.js').Extent}
 */
export function extentOf(pictures) {
  return {x: extremes(pictures.flatMap(({x}) => extremes(x))),
          y: extremes(pictures.flatMap(({y}) => extremes(y)))};
}
