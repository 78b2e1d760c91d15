/* The fields that can be shown in colour. */
import {categoryColours, DIVERGING, RISING, scaleRange, usefulRange} from './colours.js';
import {extremes} from './numbers.js';
import {spread} from './picture.js';

/**
 * @typedef {import('./picture.js').Picture} Picture
 * @typedef {{title: string, values: (picture: Picture) => Float64Array, signed?: boolean}} Field
 */

/** @type {Record<string, Field>} */
export const FIELDS = {
  speed: {title: 'speed', values: at => spread(at, node => Math.hypot(at.u[node], at.v[node]))},
  pressure: {title: 'pressure', values: at => at.pressure},
  vorticity: {title: 'vorticity', values: at => at.vorticity, signed: true},
  error: {title: 'error estimate', values: at => spread(at, (_, cell) => at.logError[cell])},
  u: {title: 'u', values: at => spread(at, node => at.u[node]), signed: true},
  v: {title: 'v', values: at => spread(at, node => at.v[node]), signed: true},
  fluid: {title: 'fluid', values: at => spread(at, (_, cell) => at.fluid[cell])},
};

/**
 * A scale that suits all the pictures.
 * @param {string} name
 * @param {Picture[]} pictures
 * @param {string[]} fluids
 * @returns {import('./colours.js').Scale}
 */
export function scaleOf(name, pictures, fluids) {
  const {title, values, signed = false} = FIELDS[name];
  if (name === 'fluid') {
    const range = [-0.5, fluids.length - 0.5];
    const categories = fluids.map(fluid => fluid.slice(0, 12));
    return {title: '', colours: categoryColours(fluids.length), range, extremes: range, categories};
  }
  const samples = pictures.map(values);
  const [low, high] = extremes(samples.flatMap(usefulRange));
  const aboutZero = signed && (name === 'vorticity' || Math.min(-low, high) > (high - low) / 20);
  return {
    title,
    colours: aboutZero ? DIVERGING : RISING,
    range: name === 'speed' ? [0, high || 1] : scaleRange([low, high], aboutZero),
    extremes: extremes(samples.flatMap(extremes)),
    logarithmic: name === 'error',
  };
}
