/* Added to a report by test_report.py, to use it as a person would. */

const canvas = () => document.querySelector('canvas');
const control = name => document.querySelector(`[name=${name}]`);

/** Set the address, and return the names of the tabs. */
export function show(fragment) {
  location.hash = fragment;
  window.dispatchEvent(new HashChangeEvent('hashchange'));
  return [...document.querySelectorAll('nav a')].map(tab => tab.textContent);
}

export function press(label) {
  [...document.querySelectorAll('button')].find(button => button.textContent === label).click();
}

export function toggle(name) {
  control(name).click();
}

export function valueOf(name) {
  return control(name).value;
}

export function text(selector) {
  return document.querySelector(selector).textContent;
}

/** Places are shares of the canvas's width and height. */
function eventAt([x, y]) {
  const {left, top, width, height} = canvas().getBoundingClientRect();
  return {clientX: Math.round(left + x * width), clientY: Math.round(top + y * height)};
}

/** The numbers shown under the pointer. */
export function point(place) {
  canvas().dispatchEvent(new PointerEvent('pointermove', eventAt(place)));
  const lines = text('#readout').replace(/−/g, '-').split('\n').filter(Boolean);
  return Object.fromEntries(lines.map(line => line.split(' = '))
    .map(([name, value]) => [name, /× 10⁻/.test(value) ? 0 : Number(value)]));
}

export function scroll(place, deltaY) {
  canvas().dispatchEvent(new WheelEvent('wheel', {...eventAt(place), deltaY}));
}

export function colourAt([x, y]) {
  const {width, height} = canvas();
  return [...canvas().getContext('2d').getImageData(x * width, y * height, 1, 1).data].slice(0, 3);
}

/** How many pixels have the colour, and the place of their centre. */
export function find(colour) {
  const {width, height} = canvas();
  const {data} = canvas().getContext('2d').getImageData(0, 0, width, height);
  let count = 0, x = 0, y = 0;
  for (let k = 0; k < width * height; k++) {
    if (colour.some((level, channel) => data[4 * k + channel] !== level)) continue;
    count++;
    x += k % width + 0.5;
    y += Math.floor(k / width) + 0.5;
  }
  return {count, place: [x / count / width, y / count / height]};
}

/** The name and the start of the address of what the button would download. */
export function save() {
  let saved = null;
  HTMLAnchorElement.prototype.click = function () {
    saved = [this.download, this.href.slice(0, 30)];
  };
  press('Save PNG');
  return saved;
}
