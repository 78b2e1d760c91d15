/* The views that plot tables: the trace, a branch, a spectrum and a sweep. */
import {drawChart} from './chart.js';
import {LINE_COLOURS} from './colours.js';
import {addMenu, addSwitch} from './controls.js';
import {eventsOf, lanesOf} from './events.js';
import {showFigure} from './figure.js';
import {extremes, formatNumber} from './numbers.js';
import {choiceOption} from './options.js';
import {groupsOf, numbersOf, numericNames, textsOf} from './table.js';

/**
 * @typedef {import('./data.js').Report} Report
 * @typedef {import('./table.js').Table} Table
 * @typedef {import('./chart.js').Series} Series
 */

/** @param {number} k */
function lineColour(k) {
  return LINE_COLOURS[k % LINE_COLOURS.length];
}

/**
 * A plot of one column against another, each chosen from a menu.
 * @param {Table} table
 * @param {{x: string[], y: string[]}} choices
 * @param {{x: string, y: string}} usual
 * @param {(points: number[][]) => Series[]} seriesOf given the point of each row
 * @param {import('./events.js').Lane[]} events to mark in a plot against time
 */
function showColumns(table, choices, usual, seriesOf, events = []) {
  const up = addMenu('y', 'Plot', choices.y, usual.y);
  const menus = [addMenu('x', 'against', choices.x, usual.x), up];
  const logs = [addSwitch('logx', 'Log x'), addSwitch('logy', 'Log y')];
  const marked = events.length ? addSwitch('events', 'Events', true) : () => false;
  const {cells, rows, rowCount} = table;
  const note = rows.length < rowCount ? `${rows.length} of ${rowCount} rows` : '';
  showFigure(surface => {
    const [x, y] = menus.map((menu, k) => axisOf(table, menu(), logs[k]()));
    const points = cells.map((_, row) => [x.values[row], y.values[row]]);
    const lanes = x.title === 't' && marked() ? events : [];
    return drawChart(surface, {x, y, series: seriesOf(points), note, lanes});
  }, false);
}

/**
 * A column of words gets a place on the axis for each.
 * @param {Table} table
 * @param {string} title
 * @param {boolean} logarithmic
 */
function axisOf(table, title, logarithmic) {
  const values = numbersOf(table, title), texts = textsOf(table, title);
  if (!texts.some((text, row) => text && Number.isNaN(values[row]) && !text.endsWith('inf')))
    return {title, values, logarithmic};
  const categories = [...new Set(texts)];
  return {title, values: texts.map(text => categories.indexOf(text)), categories};
}

/**
 * The first monitor, or failing that the first measure of a shape that moves.
 * @param {Report} report
 */
function usualColumn({run, trace}) {
  const names = numericNames(trace);
  const monitors = trace.names.slice(trace.names.length - (run.monitorCount || 0));
  const moving = names.filter(name => {
    const [low, high] = extremes(numbersOf(trace, name));
    return /\.(x|y|[xy]max)$/.test(name) && high - low > 1e-3 * Math.abs(high);
  });
  return [...monitors, ...moving, 'velocity_norm'].find(name => names.includes(name)) || names[0];
}

/**
 * A curve for each stage, and a mark on each fold.
 * @param {Report} report
 * @param {string} usualX
 */
function showStages(report, usualX) {
  const {trace, run} = report, names = ['row', ...numericNames(trace)];
  const parameter = numbersOf(trace, run.branchColumn || '');
  const folds = numbersOf(trace, 'fold').flatMap((fold, row) => fold ? [row] : []);
  const labels =
    folds.map(row => `fold at ${run.branchColumn} = ${formatNumber(parameter[row], 6)}`);
  const stages = [...groupsOf(textsOf(trace, 'stage')).values()], colour = lineColour(0);
  showColumns(trace, {x: names, y: names}, {x: usualX, y: usualColumn(report)}, points => [
    ...stages.map(rows => ({points: rows.map(k => points[k]), colour, joined: true})),
    {points: folds.map(row => points[row]), colour: lineColour(1), labels},
  ], lanesOf(eventsOf(report.events)));
}

/** @param {Report} report */
export function showTrace(report) {
  const [start, end] = extremes(numbersOf(report.trace, 't'));
  showStages(report, end > start ? 't' : 'row');
}

/** @param {Report} report */
export function showBranch(report) {
  showStages(report, report.run.branchColumn || '');
}

/**
 * The problem is real, so each eigenvalue is drawn with its conjugate.
 * @param {Report} report
 */
export function showSpectrum({spectrum}) {
  const growth = numbersOf(spectrum, 'growth_rate'), frequency = numbersOf(spectrum, 'frequency');
  const series = [...groupsOf(textsOf(spectrum, 'stage'))].map(([stage, rows], k) => ({
    points: rows.flatMap(row => [1, -1].map(sign => [growth[row], sign * frequency[row]])),
    colour: lineColour(k),
    name: `stage ${stage}`,
  }));
  const x = {title: 'growth rate', throughZero: true}, y = {title: 'frequency', throughZero: true};
  showFigure(surface => drawChart(surface, {x, y, series}));
}

/**
 * A curve along one input for each set of values of the others.
 * @param {Report} report
 */
export function showSweep({run, sweep}) {
  const inputs = sweep.names.slice(0, run.inputCount);
  const outputs = numericNames(sweep).filter(name => !inputs.includes(name));
  const choices = {x: [...inputs, ...outputs], y: outputs};
  const usual = {x: choices.x[0], y: outputs[0]};
  showColumns(sweep, choices, usual, points => {
    const x = choiceOption('x', choices.x), along = inputs.includes(x) ? x : inputs[0];
    const order = axisOf(sweep, along, false).values;
    const others = inputs.filter(name => name !== along);
    const keys = sweep.cells.map(
      line => others.map(name => `${name} = ${line[sweep.names.indexOf(name)]}`).join(', '));
    return [...groupsOf(keys)].map(([name, rows], k) => ({
      points: rows.sort((a, b) => order[a] - order[b]).map(row => points[row]),
      colour: lineColour(k),
      name,
      joined: true,
    }));
  });
}
