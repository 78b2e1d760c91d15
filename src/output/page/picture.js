/* Frames and modes, as picture.c packs them. */
import {extremes} from './numbers.js';

/**
 * @typedef {{width: number, low: number, step: number, bytes: string}} Packed
  * @typedef {{u: Packed, v: Packed, pressure: Packed, vorticity: Packed, dx: Packed, dy: Packed,
 *            fields?: {name: string, onSurfaces: boolean, values: Packed}[]}} Flow
 * @typedef {{stage: number, row: number, t: number, cellSize: number, x: Packed, y: Packed,
 *            cells: Packed, fluid: Packed, outline: Packed, logError?: Packed, still?: Packed,
 *            real: Flow, imaginary?: Flow, mode: number, growth: number,
 *            frequency: number}} Stored
 * @typedef {{kind: string, nodes: Int32Array}} Line
 * @typedef {ReturnType<typeof unpackPicture>} Picture
 */

/* How far a mode is drawn to displace the mesh, as a share of the domain's shorter side. */
const MODE_AMPLITUDE = 0.1;

/** @param {Packed} packed */
function unpack({width, low, step, bytes}) {
  const raw = atob(bytes), notANumber = 256 ** width - 1;
  const values = new Float64Array(raw.length / width);
  for (let k = 0; k < values.length; k++) {
    let number = 0;
    for (let byte = width - 1; byte >= 0; byte--)
      number = 256 * number + raw.charCodeAt(k * width + byte);
    values[k] = number === notANumber ? NaN : low + step * number;
  }
  return values;
}

/** @param {Packed} packed */
function unpackLines(packed) {
  const numbers = Int32Array.from(unpack(packed));
  /** @type {Line[]} */
  const lines = [];
  for (let k = 0; k < numbers.length; k += 2 + numbers[k + 1])
    lines.push({kind: ['wall', 'free', 'mirror'][numbers[k]],
                nodes: numbers.subarray(k + 2, k + 2 + numbers[k + 1])});
  return lines;
}

/**
 * Re((real + i imaginary) exp(i phase))
 * @param {Stored} stored
 * @param {(flow: Flow) => Packed} pick
 * @param {number} phase
 */
function atPhase(stored, pick, phase) {
  const real = unpack(pick(stored.real));
  if (!stored.imaginary) return real;
  const imaginary = unpack(pick(stored.imaginary));
  return real.map((value, k) => value * Math.cos(phase) - imaginary[k] * Math.sin(phase));
}

/**
 * @param {Stored} stored
 * @param {Float64Array[]} position
 * @param {number} phase
 */
function displace(stored, position, phase) {
  const names = /** @type {const} */ (['dx', 'dy']);
  const parts = names.flatMap(
    name => [0, Math.PI / 2].map(angle => atPhase(stored, flow => flow[name], angle)));
  const largest = Math.max(...parts.flatMap(extremes).map(Math.abs));
  const side = Math.min(...position.map(extremes).map(([low, high]) => high - low));
  if (!(largest > 0)) return;
  names.forEach((name, axis) => atPhase(stored, flow => flow[name], phase).forEach((shift, k) => {
    position[axis][k] += MODE_AMPLITUDE * side / largest * shift;
  }));
}

/**
 * x, y, u and v are for each node; pressure, vorticity and fields for each node of each cell.
 * @param {Stored} stored
 */
export function unpackPicture(stored, phase = 0) {
  const x = unpack(stored.x), y = unpack(stored.y), fluid = unpack(stored.fluid);
  if (stored.real.dx) displace(stored, [x, y], phase);
  return {
    stored,
    cellSize: stored.cellSize,
    cellCount: fluid.length,
    cells: Int32Array.from(unpack(stored.cells)),
    lines: unpackLines(stored.outline),
    x,
    y,
    fluid,
    still: stored.still ? unpack(stored.still) : fluid.map(() => 0),
    logError: stored.logError ? unpack(stored.logError) : fluid.map(() => NaN),
    u: atPhase(stored, flow => flow.u, phase),
    v: atPhase(stored, flow => flow.v, phase),
    pressure: atPhase(stored, flow => flow.pressure, phase),
    vorticity: atPhase(stored, flow => flow.vorticity, phase),
    fields: (stored.real.fields || []).map(
      (_, k) => atPhase(stored, flow => (flow.fields || [])[k].values, phase)),
  };
}

/**
 * Values for each node of each cell.
 * @param {Picture} picture
 * @param {(node: number, cell: number) => number} valueAt
 */
export function spread({cells, cellSize}, valueAt) {
  const values = new Float64Array(cells.length);
  for (let k = 0; k < cells.length; k++) values[k] = valueAt(cells[k], k / cellSize | 0);
  return values;
}

/**
 * Likewise for what comes from the velocity, which is 0 in a still cell.
 * @param {Picture} picture
 * @param {(node: number) => number} valueAt
 */
export function spreadFlow(picture, valueAt) {
  return spread(picture, (node, cell) => picture.still[cell] ? 0 : valueAt(node));
}
