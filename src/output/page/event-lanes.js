/* Events along the top of a plot against time. */
import {stroke, write} from './axes.js';
import {describeEvent} from './events.js';

/**
 * @typedef {import('./events.js').Lane} Lane
 */

export const LANE_HEIGHT = 13;

/* More lines than this across a plot would hide its curves. */
const MAX_EVENT_LINES = 20;
const POINTER_REACH = 8;

/**
 * A tick for each event above the box, and a line across the box if few are in view.
 * @param {import('./axes.js').Pen} pen
 * @param {Lane[]} lanes
 * @param {(t: number) => number} pixelOf
 * @param {import('./axes.js').Box} box
 */
export function drawLanes(pen, lanes, pixelOf, box) {
  const pixels = lanes.map(({events}) =>
    events.map(({t}) => pixelOf(t)).filter(x => x >= box.left && x <= box.right));
  const few = pixels.flat().length <= MAX_EVENT_LINES;
  lanes.forEach(({kind, colour}, k) => {
    const top = box.top - (lanes.length - k) * LANE_HEIGHT;
    write(pen, kind, box.left - 9, top + LANE_HEIGHT / 2 - 1, {align: 1, size: 12});
    pen.fillStyle = colour;
    for (const x of pixels[k]) pen.fillRect(Math.round(x) - 1, top + 0.5, 2, LANE_HEIGHT - 3);
    pen.beginPath();
    for (const x of few ? pixels[k] : []) {
      pen.moveTo(x, box.top);
      pen.lineTo(x, box.bottom);
    }
    stroke(pen, colour, 1, [4, 4]);
  });
}

/**
 * The event nearest the pointer in the lane that it is on, if any is near.
 * @param {Lane[]} lanes
 * @param {(t: number) => number} pixelOf
 * @param {import('./axes.js').Box} box
 * @param {number[]} pointer in pixels
 */
export function describeLanes(lanes, pixelOf, box, [x, y]) {
  const lane = lanes[lanes.length - Math.ceil((box.top - y) / LANE_HEIGHT)];
  let nearest = POINTER_REACH, text = '';
  for (const event of lane ? lane.events : []) {
    const distance = Math.abs(pixelOf(event.t) - x);
    if (!(distance < nearest)) continue;
    nearest = distance;
    text = describeEvent(event);
  }
  return text;
}
