/* A picture of the flow with its axes and its colour bar. */
import {drawAxes, mappingOf, outlineBox, write} from './axes.js';
import {interpolate, locateOrigin} from './cells.js';
import {categoryColours, drawColourBar, RISING} from './colours.js';
import {FIELDS} from './fields.js';
import {drawColours, drawFailure, drawMesh, drawOnSurfaces, drawOutlines, drawStreamlines}
  from './flow-layers.js';
import {formatNumber, linearTicks} from './numbers.js';
import {spread} from './picture.js';

/**
 * @typedef {import('./axes.js').Box} Box
 * @typedef {import('./axes.js').Extent} Extent
 * @typedef {import('./picture.js').Picture} Picture
 * @typedef {{pictures: Picture[], home: Extent, field: string, scale: import('./colours.js').Scale,
 *            caption: string, mesh: boolean, streamlines: boolean, stretch: boolean,
 *            failure?: number[]}} Scene `pictures` holds one picture and its mirror images
 */

/* The background of a field that lies on surfaces. */
const FLUID_TINTS = {title: '', colours: categoryColours(5), range: [-0.5, 4.5], extremes: []};

/**
 * The least extent about the wanted one that has the box's proportions.
 * @param {Extent} wanted
 * @param {Box} box
 */
function trueToShape({x, y}, {left, top, right, bottom}) {
  const perPixel = Math.max((x[1] - x[0]) / (right - left), (y[1] - y[0]) / (bottom - top));
  return {x: [-1, 1].map(end => (x[0] + x[1] + end * perPixel * (right - left)) / 2),
          y: [-1, 1].map(end => (y[0] + y[1] + end * perPixel * (bottom - top)) / 2)};
}

/**
 * The part of the room that the domain covers, or all of it if that is out of sight.
 * @param {import('./axes.js').Mapping} mapping
 * @param {Extent} home
 * @param {Box} room
 */
function coveredBox({pixelX, pixelY}, home, room) {
  const box = {left: Math.round(Math.max(room.left, pixelX(home.x[0]))),
               right: Math.round(Math.min(room.right, pixelX(home.x[1]))),
               top: Math.round(Math.max(room.top, pixelY(home.y[1]))),
               bottom: Math.round(Math.min(room.bottom, pixelY(home.y[0])))};
  return box.left < box.right && box.top < box.bottom ? box : room;
}

/**
 * @param {import('./flow-layers.js').Sheet} sheet
 * @param {Scene} scene
 */
function drawLayers(sheet, {pictures, field, scale, mesh, streamlines}) {
  const {values, onSurfaces} = FIELDS[field], dark = scale.colours === RISING && !onSurfaces;
  if (onSurfaces) drawColours(sheet, pictures, FIELDS.fluid.values, FLUID_TINTS);
  else drawColours(sheet, pictures, values, scale);
  sheet.pen.save();
  outlineBox(sheet.pen, sheet.box, 1);
  sheet.pen.clip();
  for (const picture of pictures) {
    if (mesh) drawMesh(sheet, picture, dark && !streamlines ? '#ffffffa0' : '#00000080');
    if (streamlines) drawStreamlines(sheet, picture, dark);
  }
  for (const picture of pictures) drawOutlines(sheet, picture);
  for (const picture of onSurfaces ? pictures : [])
    drawOnSurfaces(sheet, picture, values(picture), scale);
  sheet.pen.restore();
}

/**
 * @param {Scene} scene
 * @param {number} x
 * @param {number} y
 */
function describeFlow({pictures, field}, x, y) {
  for (const picture of pictures) {
    const found = locateOrigin(picture, [spread(picture, node => picture.x[node] - x),
                                         spread(picture, node => picture.y[node] - y)]);
    if (!found) continue;
    const [u, v, pressure, vorticity] = ['u', 'v', 'pressure', 'vorticity'].map(
      name => interpolate(found.weights, FIELDS[name].values(picture), found.cell));
    const error = field === 'error' ? {error: 10 ** picture.logError[found.cell]} : {};
    const own = (picture.stored.real.fields || []).map(
      ({name}, k) => [name, interpolate(found.weights, picture.fields[k], found.cell)]);
    const known = Object.fromEntries(own.filter(([, value]) => Number.isFinite(value)));
    return Object.entries({x, y, u, v, speed: Math.hypot(u, v), pressure, vorticity, ...known,
                           ...error})

      .map(([name, value]) => `${name} = ${formatNumber(value)}`).join('\n');
  }
  return '';
}

/**
 * @param {import('./figure.js').Surface} surface
 * @param {Scene} scene
 * @returns {import('./figure.js').Drawing}
 */
export function drawFlow({pen, width, height, zoom}, scene) {
  const room = {left: 84, top: 40, right: Math.max(width - 130, 100),
                bottom: Math.max(height - 62, 60)};
  const wanted = zoom || scene.home;
  const mapping = mappingOf(scene.stretch ? wanted : trueToShape(wanted, room), room);
  const box = coveredBox(mapping, scene.home, room), sheet = {pen, mapping, box};
  drawLayers(sheet, scene);
  const ticks = {
    x: linearTicks([box.left - 1, box.right + 1].map(mapping.plotX), (box.right - box.left) / 110),
    y: linearTicks([box.bottom + 1, box.top - 1].map(mapping.plotY), (box.bottom - box.top) / 80),
  };
  const left = drawAxes(pen, mapping, box, ticks, {x: 'x', y: 'y'});
  if (scene.failure) drawFailure(sheet, scene.failure);
  const middle = (box.top + box.bottom) / 2;
  const half = Math.max(70, Math.min(220, (box.bottom - box.top) / 2));
  const bar = {left: box.right + 20, right: box.right + 36,
               top: middle - half, bottom: middle + half};
  const right = drawColourBar(pen, scene.scale, bar);
  const centre = (box.left + box.right) / 2;
  const reach = write(pen, scene.caption, centre, box.top - 20, {size: 17}) / 2 + 6;
  const used = {left: Math.min(left, centre - reach), right: Math.max(right, centre + reach),
                top: Math.min(box.top - 34, bar.top - 10),
                bottom: Math.max(box.bottom + 54, bar.bottom + 10)};
  return {mapping, used, describe: (x, y) => describeFlow(scene, x, y)};
}
