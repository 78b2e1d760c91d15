/* The views that hold text: the summary with the case, and a sweep's table. */
import {element, part} from './controls.js';
import {formatNumber} from './numbers.js';
import {numbersOf} from './table.js';

/** @typedef {import('./data.js').Report} Report */

/** @param {number} status */
export function verdictOf(status) {
  /** @type {Record<number, string>} */
  const verdicts = {0: 'Done', 130: 'Interrupted'};
  return verdicts[status] || 'Failed';
}

/**
 * @param {string} heading
 * @param {Node[]} content
 */
export function section(heading, content) {
  return content.length ? [element('h2', {}, [heading]), ...content] : [];
}

/**
 * @param {(Node | string)[][]} lines
 * @param {string[]} header
 */
export function tableOf(lines, header = []) {
  const table = element('table');
  table.insertRow().append(...header.map(name => element('th', {}, [name])));
  for (const line of lines)
    table.appendChild(element('tr', {}, line.map(text => element('td', {}, [text]))));
  return lines.length ? [table] : [];
}

/**
 * Each column with the last value that it had.
 * @param {import('./table.js').Table} trace
 * @param {string[]} names
 */
function lastValues(trace, names) {
  return tableOf(names.flatMap(name => {
    const values = numbersOf(trace, name).filter(Number.isFinite);
    return values.length ? [[name, formatNumber(values[values.length - 1], 9)]] : [];
  }));
}

/**
 * @param {string} name
 * @param {number} count
 * @param {unknown[]} shown
 */
function countOf(name, count, {length}) {
  return count ? [[name, length < count ? `${count}, of which ${length} shown` : `${count}`]] : [];
}

/** @param {Report} report */
function factsOf({run, trace, spectrum, events, frames, modes}) {
  const {outcome, version, frameCount = 0} = run;
  const facts = outcome ? [
    ['Result', verdictOf(outcome.status)],
    ['Wall time', `${formatNumber(outcome.seconds, 3)} s`],
    ...countOf('Rows', trace.rowCount, trace.rows),
    ...countOf('Frames', frameCount, frames),
    ...countOf('Events', events.rowCount, events.rows),
    ...countOf('Modes', spectrum.rowCount, modes),
  ] : [];
  return tableOf([...facts, ['Program', `menisk ${version}`]]);
}

/** @param {Report} report */
export function showSummary(report) {
  const {run: {outcome, caseText, monitorCount = 0}, trace} = report;
  const firstMonitor = trace.names.length - monitorCount;
  const warnings = outcome ? outcome.warnings : [];
  part('content').append(element('article', {}, [
    element('section', {}, [
      ...section('Run', factsOf(report)),
      ...section('Monitors', lastValues(trace, trace.names.slice(firstMonitor))),
      ...section('Last values', lastValues(trace, trace.names.slice(0, firstMonitor))),
    ]),
    element('section', {}, [
      ...section('Warnings', warnings.length ? [element('pre', {}, [warnings.join('\n')])] : []),
      ...section('Case', caseText ? [element('pre', {}, [caseText])] : []),
    ]),
  ]));
}

/** @param {Report} report */
export function showTable({sweep}) {
  const brief = (/** @type {string} */ text) =>
    text.trim() && Number.isFinite(Number(text)) ? formatNumber(Number(text), 9) : text;
  const table = tableOf(sweep.cells.map(line => line.map(brief)), sweep.names);
  part('content').append(element('article', {}, [element('section', {}, section('Runs', table))]));
}
