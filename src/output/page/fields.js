/* The fields that can be shown in colour. */
import {categoryColours, DIVERGING, RISING, scaleRange, usefulRange} from './colours.js';
import {extremes} from './numbers.js';
import {spread, spreadFlow} from './picture.js';

/**
 * @typedef {import('./picture.js').Picture} Picture
  * @typedef {{title: string, values: (picture: Picture) => Float64Array, signed?: boolean,
 *            onSurfaces?: boolean}} Field
 */

/** @type {Record<string, Field>} */
export const FIELDS = {
  speed: {title: 'speed', values: at => spreadFlow(at, node => Math.hypot(at.u[node], at.v[node]))},
  pressure: {title: 'pressure', values: at => at.pressure},
  vorticity: {title: 'vorticity', values: at => at.vorticity, signed: true},
  error: {title: 'error estimate', values: at => spread(at, (_, cell) => at.logError[cell])},
  u: {title: 'u', values: at => spreadFlow(at, node => at.u[node]), signed: true},
  v: {title: 'v', values: at => spreadFlow(at, node => at.v[node]), signed: true},
  fluid: {title: 'fluid', values: at => spread(at, (_, cell) => at.fluid[cell])},
};

/**
 * Add the fields that the case has declared to the others, and return their names.
 * @param {Picture} picture
 */
export function addOwnFields({stored}) {
  return (stored.real.fields || []).map(({name, onSurfaces}, k) => {
    FIELDS[name] = {title: name, values: at => at.fields[k], signed: true, onSurfaces};
    return name;
  });
}

/**
 * Some thousands of the cells' nodes, with more from larger cells.
 * @param {Picture} picture
 */
function evenPlaces(picture) {
  const {cells, cellSize, x, y} = picture;
  const areas = spread(picture, (_, cell) => {
    const first = cell * cellSize, a = cells[first], b = cells[first + 1], c = cells[first + 2];
    return Math.abs((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]));
  });
  const share = areas.reduce((sum, area) => sum + area, 0) / 4000;
  const places = [];
  for (let k = 0, covered = 0; k < areas.length && share > 0; k++)
    for (covered += areas[k]; covered > share; covered -= share) places.push(k);
  return places;
}

/**
 * A scale that suits all the pictures.
 * @param {string} name
 * @param {Picture[]} pictures
 * @param {string[]} fluids
 * @returns {import('./colours.js').Scale}
 */
export function scaleOf(name, pictures, fluids) {
  const {title, values, signed = false, onSurfaces} = FIELDS[name];
  if (name === 'fluid') {
    const range = [-0.5, fluids.length - 0.5];
    const categories = fluids.map(fluid => fluid.slice(0, 12));
    return {title: '', colours: categoryColours(fluids.length), range, extremes: range, categories};
  }
  const samples = pictures.map(values);
  const [low, high] = extremes(samples.flatMap(
    (sample, k) => usefulRange(sample, onSurfaces ? [] : evenPlaces(pictures[k]))));
  const aboutZero = signed && (name === 'vorticity' || Math.min(-low, high) > (high - low) / 20);
  return {
    title,
    colours: aboutZero ? DIVERGING : RISING,
    range: name === 'speed' ? [0, high || 1] : scaleRange([low, high], aboutZero),
    extremes: extremes(samples.flatMap(extremes)),
    logarithmic: name === 'error',
  };
}
