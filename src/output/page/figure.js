/* A canvas that can be zoomed, dragged, pointed at and saved. */
import {addButton, element, part} from './controls.js';
import {numbersOption, setOption} from './options.js';

/**
 * @typedef {import('./axes.js').Extent} Extent
 * @typedef {{pen: import('./axes.js').Pen, width: number, height: number, zoom: ?Extent}} Surface
 * @typedef {{mapping: import('./axes.js').Mapping, used: import('./axes.js').Box,
 *            describe: (x: number, y: number) => string}} Drawing
 * @typedef {(surface: Surface) => Drawing} Painter
 */

const PRINT_DENSITY = 3;

/** @returns {?Extent} */
function zoomOption() {
  const ends = numbersOption('zoom', 4);
  if (!ends || ends[0] >= ends[1] || ends[2] >= ends[3]) return null;
  return {x: ends.slice(0, 2), y: ends.slice(2)};
}

/** @param {Extent} extent */
function setZoom({x, y}) {
  if ([x, y].every(([low, high]) => high - low > 1e-10 * Math.abs(high)))
    setOption('zoom', [...x, ...y].map(end => Number(end.toPrecision(13))).join());
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Painter} painter
 * @param {number} density the canvas's pixels for each of CSS
 */
function paint(canvas, painter, density) {
  const {clientWidth: width, clientHeight: height} = part('content');
  Object.assign(canvas, {width: Math.round(density * width), height: Math.round(density * height)});
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  pen.fillStyle = '#fff';
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(density, density);
  return painter({pen, width, height, zoom: zoomOption()});
}

/** @param {Painter} painter */
function savePng(painter) {
  const whole = element('canvas');
  const {left, top, right, bottom} = paint(whole, painter, PRINT_DENSITY).used;
  const cropped = element('canvas', {width: PRINT_DENSITY * (right - left),
                                     height: PRINT_DENSITY * (bottom - top)});
  const pen = /** @type {CanvasRenderingContext2D} */ (cropped.getContext('2d'));
  pen.drawImage(whole, -Math.round(PRINT_DENSITY * left), -Math.round(PRINT_DENSITY * top));
  const name = document.title.replace(/[^\p{L}\p{N}]+/gu, '_').slice(0, 60);
  element('a', {href: cropped.toDataURL('image/png'), download: `${name}.png`}).click();
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {() => Drawing} current
 * @param {() => void} redraw
 */
function followPointer(canvas, current, redraw) {
  const readout = part('content').appendChild(element('div', {id: 'readout'}));
  /** @type {?{event: MouseEvent, mapping: import('./axes.js').Mapping}} */
  let grip = null;
  canvas.onpointerdown = event => {
    grip = {event, mapping: current().mapping};
  };
  canvas.onpointerup = canvas.onpointerleave = () => {
    grip = null;
    readout.textContent = '';
  };
  canvas.onpointermove = event => {
    if (grip) {
      const {extent, perX, perY} = grip.mapping;
      const dx = (event.x - grip.event.x) / perX, dy = (event.y - grip.event.y) / perY;
      setZoom({x: extent.x.map(end => end - dx), y: extent.y.map(end => end - dy)});
      return redraw();
    }
    const {mapping, describe} = current();
    readout.textContent = describe(mapping.plotX(event.offsetX), mapping.plotY(event.offsetY));
    readout.style.left = `${Math.min(event.x + 16, innerWidth - readout.offsetWidth)}px`;
    readout.style.top = `${Math.min(event.y + 16, innerHeight - readout.offsetHeight)}px`;
  };
  canvas.onwheel = event => {
    event.preventDefault();
    const {extent, plotX, plotY} = current().mapping;
    const x = plotX(event.offsetX), y = plotY(event.offsetY);
    const factor = Math.exp(event.deltaY * (event.deltaMode ? 0.05 : 0.002));
    setZoom({x: extent.x.map(end => x + factor * (end - x)),
             y: extent.y.map(end => y + factor * (end - y))});
    redraw();
  };
}

/**
 * Fill the page with a figure, drawn again whenever a control or the window changes.
 * @param {Painter} painter
 * @param {boolean} [keepsZoom] when a control changes
 */
export function showFigure(painter, keepsZoom = true) {
  const canvas = part('content').appendChild(element('canvas'));
  /** @type {Drawing} */
  let drawing;
  const redraw = () => {
    drawing = paint(canvas, painter, devicePixelRatio);
  };
  const showAll = () => {
    setOption('zoom', null);
    redraw();
  };
  addButton('Fit', showAll);
  addButton('Save PNG', () => savePng(painter));
  followPointer(canvas, () => drawing, redraw);
  canvas.ondblclick = showAll;
  part('controls').oninput = keepsZoom ? redraw : showAll;
  window.onresize = redraw;
  redraw();
}
