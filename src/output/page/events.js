/* The run's changes of topology, and where they lie among its frames. */
import {LINE_COLOURS} from './colours.js';
import {formatNumber} from './numbers.js';
import {groupsOf, numbersOf, textsOf} from './table.js';

/**
 * @typedef {{kind: string, t: number, x: number, y: number, volume: number, parents: string,
 *            children: string}} RunEvent
 * @typedef {{kind: string, colour: string, events: RunEvent[]}} Lane the events of one kind
 */

const EVENT_KINDS = ['break', 'merge', 'touch', 'detach', 'leave', 'remove'];

/**
 * @param {import('./table.js').Table} table
 * @returns {RunEvent[]}
 */
export function eventsOf(table) {
  const [t, x, y, volume] = ['t', 'x', 'y', 'volume'].map(name => numbersOf(table, name));
  const [parents, children] = ['parents', 'children'].map(name => textsOf(table, name));
  return textsOf(table, 'kind').map((kind, k) => ({
    kind, t: t[k], x: x[k], y: y[k], volume: volume[k], parents: parents[k], children: children[k],
  }));
}

/**
 * The first colour is left to the curves.
 * @param {string} kind
 */
export function colourOfKind(kind) {
  return LINE_COLOURS[1 + EVENT_KINDS.indexOf(kind)];
}

/**
 * Each kind is marked in a lane of its own, so that a common one cannot hide a rare one.
 * @param {RunEvent[]} events
 * @returns {Lane[]}
 */
export function lanesOf(events) {
  const groups = groupsOf(events.map(({kind}) => kind));
  return EVENT_KINDS.filter(kind => groups.has(kind)).map(kind => (
    {kind, colour: colourOfKind(kind), events: (groups.get(kind) || []).map(k => events[k])}));
}

/** @param {RunEvent} event */
export function describeEvent({kind, t, x, y, parents, children}) {
  return [`${kind}: ${parents}${children ? ` → ${children}` : ''}`, `t = ${formatNumber(t, 6)}`,
          `x = ${formatNumber(x)}`, `y = ${formatNumber(y)}`].join('\n');
}

/**
 * A function from a time to its place among the frames, counted from 0, with a fraction between
 * two. Of frames at the same time it takes the last.
 * @param {number[]} times of the frames
 * @returns {(t: number) => number}
 */
export function placeAmong(times) {
  return t => {
    const next = times.findIndex(time => time > t);
    if (next <= 0) return next < 0 ? times.length - 1 : 0;
    return next - (times[next] - t) / (times[next] - times[next - 1]);
  };
}
