/* What report.c puts after the page. */
import {parseTable} from './table.js';

/**
 * @typedef {import('./table.js').Excerpt} Excerpt
 * @typedef {{status: number, seconds: number, message: ?string, warnings: string[],
 *            place?: number[]}} Outcome
 * @typedef {{version: string, title: string, caseText?: ?string, branchColumn?: ?string,
 *            fluids?: string[], monitorCount?: number, axis?: 'x' | 'y', outcome?: Outcome,
 *            frameCount?: number, trace?: Excerpt, spectrum?: Excerpt, events?: Excerpt,
 *            sweep?: Excerpt, inputCount?: number}} Run
 * @typedef {ReturnType<typeof readReport>} Report
 */

/** @param {string} kind */
function blocksOf(kind) {
  return [...document.querySelectorAll(`script.${kind}`)];
}

/** @param {Element} block */
export function parseBlock(block) {
  return JSON.parse(block.textContent || '');
}

/**
 * Without parsing the frames, each of which gives its time before its arrays.
 * @param {Element[]} frames
 */
export function frameTimes(frames) {
  return frames.map(block => Number((/"t":([^,]*)/.exec(block.textContent || '') || [])[1]));
}

/** Frames and modes are parsed only when they are shown. */
export function readReport() {
  /** @type {Run} */
  const run = parseBlock(blocksOf('run')[0]);
  return {
    run,
    frames: blocksOf('frame'),
    modes: blocksOf('mode'),
    trace: parseTable(run.trace),
    spectrum: parseTable(run.spectrum),
    events: parseTable(run.events),
    sweep: parseTable(run.sweep),
  };
}
