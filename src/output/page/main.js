/* Show the view that the address asks for. */
import {showBranch, showSpectrum, showSweep, showTrace} from './chart-views.js';
import {element, part} from './controls.js';
import {readReport} from './data.js';
import {showEvents} from './event-views.js';
import {showFlow, showModes} from './flow-views.js';
import {choiceOption, flagOption, loadOptions} from './options.js';
import {hasNumbers} from './table.js';
import {showSummary, showTable, verdictOf} from './text-views.js';

/** @typedef {import('./data.js').Report} Report */

/**
 * Those that the report has data for.
 * @param {Report} report
 */
function viewsOf({run, frames, modes, trace, spectrum, events, sweep}) {
  const measured = sweep.names.slice(run.inputCount).some(name => hasNumbers(sweep, name));
  return [
    {name: 'flow', show: showFlow, offered: frames.length},
    {name: 'branch', show: showBranch, offered: hasNumbers(trace, run.branchColumn || '')},
    {name: 'spectrum', show: showSpectrum, offered: spectrum.cells.length},
    {name: 'modes', show: showModes, offered: modes.length},
    {name: 'trace', show: showTrace, offered: trace.cells.length},
    {name: 'events', show: showEvents, offered: events.cells.length},
    {name: 'sweep', show: showSweep, offered: measured},
    {name: 'table', show: showTable, offered: run.sweep},
    {name: 'summary', show: showSummary, offered: !run.sweep},
  ].filter(view => view.offered);
}

/** @param {Report} report */
function showPage(report) {
  loadOptions();
  const views = viewsOf(report);
  const chosen = choiceOption('view', views.map(({name}) => name));
  document.body.classList.toggle('figure', flagOption('figure'));
  window.onresize = null;
  for (const id of ['tabs', 'controls', 'content']) part(id).replaceChildren();
  for (const {name} of views) {
    const tab = element('a', {href: `#view=${name}`}, [name[0].toUpperCase() + name.slice(1)]);
    if (name === chosen) tab.setAttribute('aria-current', 'page');
    part('tabs').append(tab);
  }
  for (const {name, show} of views)
    if (name === chosen) show(report);
}

/** @param {string} text */
function showAlert(text) {
  Object.assign(part('alert'), {textContent: text, hidden: false});
}

function start() {
  window.onerror = message => showAlert(`This page cannot be shown. ${message}`);
  const report = readReport(), {title, outcome} = report.run;
  part('title').textContent = title;
  if (outcome && outcome.status !== 0)
    showAlert(verdictOf(outcome.status) + (outcome.message ? `: ${outcome.message}` : ''));
  window.onhashchange = () => showPage(report);
  showPage(report);
}

start();
