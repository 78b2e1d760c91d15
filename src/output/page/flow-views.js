/* The views that play frames and modes. */
import {addMenu, addPlayer, addSwitch} from './controls.js';
import {parseBlock} from './data.js';
import {addTimeLine} from './event-views.js';
import {addOwnFields, FIELDS, scaleOf} from './fields.js';
import {showFigure} from './figure.js';
import {drawFlow} from './flow-plot.js';
import {extentOf, imagesOf, reflected} from './mirrors.js';
import {formatNumber} from './numbers.js';
import {numbersOption} from './options.js';
import {unpackPicture} from './picture.js';
import {numbersOf} from './table.js';

/**
 * @typedef {import('./data.js').Report} Report
 * @typedef {import('./picture.js').Picture} Picture
 * @typedef {object} Film
 * @property {number} count
 * @property {(step: number) => Picture} pictureAt
 * @property {() => number} step the one to show
 * @property {(picture: Picture) => string} caption
 * @property {() => string} identity changes when the pictures do
 * @property {string[]} fields
 * @property {{field: string, scale: string, mesh: boolean, streamlines: boolean}} usual
 * @property {number[]} [failure] to mark on the last picture
 */

const PHASES = 24, SURVEYED_PICTURES = 12;

/**
 * A function that does its work again only when the key changes.
 * @template Result
 * @param {() => Result} work
 * @returns {(...key: unknown[]) => Result}
 */
function remembered(work) {
  /** @type {?{key: string, result: Result}} */
  let last = null;
  return (...key) => {
    if (!last || last.key !== key.join()) last = {key: key.join(), result: work()};
    return last.result;
  };
}

/**
 * @param {Report} report
 * @param {Film} film
 */
function showFilm({run}, film) {
  const {count, usual, fields} = film, fluids = run.fluids || [];
  const images = imagesOf(film.pictureAt(0), run.axis);
  const field = addMenu('field', 'Colour', fields, usual.field, fields.map(k => FIELDS[k].title));
  const span = addMenu('scale', 'Scale', count > 1 ? ['frame', 'all'] : ['frame'], usual.scale,
                       ['this frame', 'all frames']);
  const streamlines = addSwitch('streamlines', 'Streamlines', usual.streamlines);
  const mesh = addSwitch('mesh', 'Mesh', usual.mesh);
  const mirror = images.length > 1 ? addSwitch('mirror', 'Mirror') : () => false;
  const stretch = addSwitch('stretch', 'Stretch');
  const imagesAt = (/** @type {number} */ step) => {
    const picture = film.pictureAt(step);
    return mirror() ? images.map(image => reflected(picture, image)) : [picture];
  };
  const length = Math.min(count, SURVEYED_PICTURES), stride = (count - 1) / (length - 1 || 1);
  const survey = () => Array.from({length}, (_, k) => imagesAt(Math.round(k * stride))).flat();
  const home = remembered(() => extentOf(survey()));
  const wholeScale = remembered(() => scaleOf(field(), survey(), fluids));
  const shown = remembered(() => imagesAt(film.step()));
  showFigure(surface => {
    const key = [film.identity(), mirror()], pictures = shown(key, film.step());
    const scale = span() === 'all' ? wholeScale(key, field()) : scaleOf(field(), pictures, fluids);
    const given = numbersOption('range', 2);
    const range = given && scale.logarithmic ? given.map(Math.log10) : given;
    const coarsened = pictures[0].cellSize === 3 ? ' (shown on a coarser mesh)' : '';
    return drawFlow(surface, {
      pictures,
      home: home(key),
      field: field(),
      scale: range && range[0] < range[1] ? {...scale, range} : scale,
      caption: film.caption(pictures[0]) + coarsened,
      mesh: mesh(),
      streamlines: streamlines(),
      stretch: stretch(),
      failure: film.step() === count - 1 ? film.failure : undefined,
    });
  });
}

/**
 * The continued parameter on a branch, and otherwise the time, if any passes.
 * @param {Report} report
 * @returns {(picture: Picture) => string}
 */
function frameCaptions({run, trace}) {
  const parameter = numbersOf(trace, run.branchColumn || '');
  const timed = numbersOf(trace, 't').some(t => t !== 0);
  return ({stored}) => {
    const value = parameter[trace.rows.indexOf(stored.row)];
    if (Number.isFinite(value)) return `${run.branchColumn} = ${formatNumber(value, 5)}`;
    return timed || stored.t !== 0 ? `t = ${formatNumber(stored.t, 5)}` : '';
  };
}

/** @param {Report} report */
export function showFlow(report) {
  const {frames, run: {outcome}} = report;
  const pictureAt = (/** @type {number} */ step) => unpackPicture(parseBlock(frames[step]));
  const last = pictureAt(frames.length - 1);
  const moves = last.u.some(Boolean) || last.v.some(Boolean);
  const [own] = addOwnFields(last);
  const step = addPlayer('frame', 'Frame', frames.length, frames.length - 1);
  addTimeLine(report);
  showFilm(report, {
    count: frames.length,
    pictureAt,
    step,
    caption: frameCaptions(report),
    identity: () => '',
    fields: Object.keys(FIELDS),
    usual: {field: own || (moves ? 'speed' : 'fluid'), scale: 'frame', mesh: !moves && !own,
            streamlines: moves},
    failure: outcome && outcome.place,
  });
}

/** @param {import('./picture.js').Stored} stored */
function modeCaption({mode, growth, frequency}) {
  return `mode ${mode}: growth rate ${formatNumber(growth, 5)}, ` +
    `frequency ${formatNumber(frequency, 5)}`;
}

/** @param {Report} report */
export function showModes(report) {
  /** @type {import('./picture.js').Stored[]} */
  const modes = report.modes.map(parseBlock);
  const mode = addMenu('mode', 'Mode', modes.map((_, k) => String(k)), '0',
                       modes.map(stored => `stage ${stored.stage}, ${modeCaption(stored)}`));
  addOwnFields(unpackPicture(modes[0]));
  const count = modes.some(stored => stored.imaginary) ? PHASES : 1;
  showFilm(report, {
    count,
    pictureAt: step => unpackPicture(modes[Number(mode())], 2 * Math.PI * step / PHASES),
    step: addPlayer('phase', 'Phase', count, 0),
    caption: ({stored}) => modeCaption(stored),
    identity: mode,
    fields: Object.keys(FIELDS).filter(name => name !== 'error'),
    usual: {field: 'speed', scale: 'all', mesh: false, streamlines: true},
  });
}
