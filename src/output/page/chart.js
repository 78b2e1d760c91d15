/* A plot of curves and points. */
import {drawAxes, INK, mappingOf, outlineBox, stroke, widthOfLabels, write} from './axes.js';
import {describeLanes, drawLanes, LANE_HEIGHT} from './event-lanes.js';
import {divisible, extremes, formatNumber, linearTicks, logTicks} from './numbers.js';

/**
 * @typedef {import('./axes.js').Pen} Pen
 * @typedef {import('./axes.js').Mapping} Mapping
 * @typedef {{title: string, logarithmic?: boolean, categories?: string[],
 *            throughZero?: boolean}} Axis
 * @typedef {{points: number[][], colour: string, name?: string, joined?: boolean,
 *            labels?: string[]}} Series points that have labels are drawn hollow
 * @typedef {{x: Axis, y: Axis, series: Series[], note?: string,
 *            lanes?: import('./events.js').Lane[]}} Chart one with lanes has the time as x
 */

const MAX_DOTS = 80, MAX_LEGEND = 20;

/**
 * Where a point is drawn.
 * @param {Chart} chart
 * @param {number[]} point
 */
function placeOf({x, y}, point) {
  return [x, y].map((axis, k) => axis.logarithmic ? Math.log10(point[k]) : point[k]);
}

/** @param {Chart} chart */
function wholeExtent(chart) {
  const places = chart.series.flatMap(({points}) => points.map(point => placeOf(chart, point)))
    .filter(place => place.every(Number.isFinite));
  const [x, y] = [chart.x, chart.y].map((axis, k) => {
    const values = places.map(place => place[k]);
    const [low, high] = divisible(extremes(axis.throughZero ? [...values, 0] : values));
    const margin = axis.categories ? 0.5 : 0.05 * (high - low);
    return [low - margin, high + margin];
  });
  return {x, y};
}

/**
 * @param {Axis} axis
 * @param {number[]} range
 * @param {number} count
 */
function axisTicks({categories, logarithmic}, range, count) {
  if (!categories) return (logarithmic ? logTicks : linearTicks)(range, count);
  const values = categories.map((_, k) => k).filter(k => k >= range[0] && k <= range[1]);
  return {values, labels: values.map(k => categories[k]), factor: ''};
}

/**
 * @param {Pen} pen
 * @param {Mapping} mapping
 * @param {number[]} xs
 * @param {number[]} ys
 */
function traceGrid(pen, {extent, pixelX, pixelY}, xs, ys) {
  pen.beginPath();
  for (const x of xs) pen.rect(pixelX(x), pixelY(extent.y[1]), 0, pixelY(extent.y[0]));
  for (const y of ys) pen.rect(pixelX(extent.x[0]), pixelY(y), pixelX(extent.x[1]), 0);
}

/**
 * @param {Pen} pen
 * @param {Series} series
 * @param {number[][]} pixels
 * @param {number} middle labels point towards this x
 */
function drawSeries(pen, {colour, joined, labels}, pixels, middle) {
  const shown = pixels.filter(pixel => pixel.every(Number.isFinite));
  pen.beginPath();
  for (const [x, y] of joined ? shown : []) pen.lineTo(x, y);
  stroke(pen, colour, 2);
  if (joined && shown.length > MAX_DOTS) return;
  pen.beginPath();
  const radius = joined && shown.length > 1 ? 3 : 5;
  for (const [x, y] of shown) {
    pen.moveTo(x + radius, y);
    pen.arc(x, y, radius, 0, 2 * Math.PI);
  }
  pen.fillStyle = labels ? '#fff' : colour;
  pen.fill();
  if (!labels) return;
  stroke(pen, colour, 2);
  pixels.forEach(([x, y], k) => write(pen, labels[k], x + (x > middle ? -16 : 16), y,
                                      {align: x > middle ? 1 : 0, colour}));
}

/**
 * @param {Pen} pen
 * @param {Series[]} named
 * @param {number} left
 * @param {number} top
 */
function drawLegend(pen, named, left, top) {
  named.forEach(({name = '', colour}, k) => {
    pen.fillStyle = colour;
    pen.fillRect(left, top + 22 * k + 8, 18, 3);
    write(pen, name, left + 25, top + 22 * k + 10, {align: 0});
  });
}

/**
 * The point nearest the pointer, if any is near.
 * @param {Chart} chart
 * @param {Mapping} mapping
 * @param {number[]} pointer
 */
function describeChart(chart, {perX, perY}, pointer) {
  let nearest = 30, text = '';
  for (const {points, name} of chart.series) {
    for (const point of points) {
      const [x, y] = placeOf(chart, point);
      const distance = Math.hypot(perX * (x - pointer[0]), perY * (y - pointer[1]));
      if (!(distance < nearest)) continue;
      nearest = distance;
      const lines = [chart.x, chart.y].map(({title, categories}, k) =>
        `${title} = ${categories ? categories[point[k]] : formatNumber(point[k], 8)}`);
      text = [...name ? [name] : [], ...lines].join('\n');
    }
  }
  return text;
}

/**
 * @param {import('./figure.js').Surface} surface
 * @param {Chart} chart
 * @returns {import('./figure.js').Drawing}
 */
export function drawChart({pen, width, height, zoom}, chart) {
  const extent = zoom || wholeExtent(chart), {lanes = []} = chart;
  const named = chart.series.filter(({name}) => name).slice(0, MAX_LEGEND);
  const legend = named.length > 1 ? 30 + widthOfLabels(named.map(({name}) => name || '')) : 0;
  const yTicks = axisTicks(chart.y, extent.y, height / 100);
  const breadth = Math.min(width, 1.7 * height + legend), start = Math.round((width - breadth) / 2);
  const box = {left: start + Math.round(widthOfLabels(yTicks.labels)) + 50.5,
               top: 26.5 + LANE_HEIGHT * lanes.length,
               right: start + Math.round(breadth - legend) - 32.5, bottom: height - 62.5};
  const ticks = {x: axisTicks(chart.x, extent.x, (box.right - box.left) / 130), y: yTicks};
  const mapping = mappingOf(extent, box);
  const pixelOf = (/** @type {number} */ t) => mapping.pixelX(placeOf(chart, [t, 1])[0]);
  drawLanes(pen, lanes, pixelOf, box);
  pen.save();
  outlineBox(pen, box);
  pen.clip();
  traceGrid(pen, mapping, ticks.x.values, ticks.y.values);
  stroke(pen, '#e9ecef', 1);
  traceGrid(pen, mapping, chart.x.throughZero ? [0] : [], chart.y.throughZero ? [0] : []);
  stroke(pen, INK, 0.7);
  for (const series of chart.series) {
    const pixels = series.points.map(point => placeOf(chart, point))
      .map(([x, y]) => [mapping.pixelX(x), mapping.pixelY(y)]);
    drawSeries(pen, series, pixels, (box.left + box.right) / 2);
  }
  pen.restore();
  const left = drawAxes(pen, mapping, box, ticks, {x: chart.x.title, y: chart.y.title});
  if (legend) drawLegend(pen, named, box.right + 16, box.top);
  write(pen, chart.note || '', box.right, 14.5, {align: 1, size: 12});
  return {mapping, used: {left, top: 0, right: start + breadth, bottom: height},
          describe: (x, y) =>
            describeLanes(lanes, pixelOf, box, [mapping.pixelX(x), mapping.pixelY(y)]) ||
            describeChart(chart, mapping, [x, y])};
}
