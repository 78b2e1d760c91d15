/* Events on the time line of the frames, and as a list. */
import {addMenu, element, part} from './controls.js';
import {frameTimes} from './data.js';
import {colourOfKind, describeEvent, eventsOf, lanesOf, placeAmong} from './events.js';
import {formatNumber} from './numbers.js';
import {section, tableOf} from './text-views.js';

/** @typedef {import('./data.js').Report} Report */

/**
 * Give the slider of the frames a line of its own, with the events under it.
 * @param {Report} report
 */
export function addTimeLine({events, frames}) {
  /** @type {?HTMLInputElement} */
  const slider = document.querySelector('input[name=frame]');
  const lanes = lanesOf(eventsOf(events));
  if (!slider || !slider.parentElement || !lanes.length) return;
  const placeOf = placeAmong(frameTimes(frames));
  const markOf = (/** @type {import('./events.js').RunEvent} */ event) => {
    const place = placeOf(event.t), mark = element('i', {title: describeEvent(event)});
    mark.style.left = `${100 * place / (frames.length - 1)}%`;
    mark.onclick = () => {
      slider.valueAsNumber = Math.round(place);
      slider.dispatchEvent(new Event('input', {bubbles: true}));
    };
    return mark;
  };
  const line = element('div', {id: 'time-line'}, [slider.parentElement]);
  for (const lane of lanes) {
    const marks = element('div', {className: 'lane'}, lane.events.map(markOf));
    marks.style.color = lane.colour;
    line.append(element('small', {}, [lane.kind]), marks);
  }
  part('controls').append(line);
}

/** @param {string} kind */
function kindLabel(kind) {
  const swatch = element('span', {}, ['■ ']);
  swatch.style.color = colourOfKind(kind);
  return element('span', {}, [swatch, kind]);
}

/**
 * Each line leads to the frame that is nearest in time.
 * @param {Report} report
 */
export function showEvents({events: table, frames}) {
  const events = eventsOf(table), lanes = lanesOf(events), placeOf = placeAmong(frameTimes(frames));
  const chosen = addMenu(
    'kind', 'Kind', ['all', ...lanes.map(({kind}) => kind)], 'all',
    [`all (${events.length})`, ...lanes.map(lane => `${lane.kind} (${lane.events.length})`)]);
  const timeOf = (/** @type {number} */ t) => frames.length ?
    element('a', {href: `#view=flow&frame=${Math.round(placeOf(t))}`}, [formatNumber(t, 6)]) :
    formatNumber(t, 6);
  const heading =
    events.length < table.rowCount ? `${events.length} of ${table.rowCount} events` : 'Events';
  const list = () => {
    const lines = events.filter(({kind}) => [kind, 'all'].includes(chosen())).map(event => [
      timeOf(event.t), kindLabel(event.kind), formatNumber(event.x), formatNumber(event.y),
      event.parents, event.children, formatNumber(event.volume)]);
    const names = ['t', 'kind', 'x', 'y', 'parents', 'children', 'volume'];
    part('content').replaceChildren(element('article', {id: 'events'}, [
      element('section', {}, section(heading, tableOf(lines, names)))]));
  };
  part('controls').oninput = list;
  list();
}
