/* Elements of the page. A control sets the option of its name, and reads as that option. */
import {choiceOption, flagOption, indexOption, setOption} from './options.js';

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function element(tag, properties = {}, children = []) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string} id */
export function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} label
 * @param {() => void} onclick
 */
export function addButton(label, onclick) {
  return part('controls').appendChild(element('button', {onclick}, [label]));
}

/**
 * @param {string} name
 * @param {string} label
 * @param {string[]} choices
 */
export function addMenu(name, label, choices, usual = choices[0], captions = choices) {
  const read = () => choiceOption(name, choices, usual);
  const items = choices.map((value, k) => element('option', {value}, [captions[k]]));
  const menu = element('select', {name}, items);
  menu.oninput = () => setOption(name, menu.value);
  menu.value = read();
  if (choices.length > 1) part('controls').append(element('label', {}, [label, menu]));
  return read;
}

/**
 * @param {string} name
 * @param {string} label
 */
export function addSwitch(name, label, usual = false) {
  const read = () => flagOption(name, usual);
  const box = element('input', {name, type: 'checkbox', checked: read()});
  box.oninput = () => setOption(name, box.checked ? '1' : '0');
  part('controls').append(element('label', {}, [box, label]));
  return read;
}

/**
 * A slider through `count` steps, and a button that plays them in a loop.
 * @param {string} name
 * @param {string} label
 * @param {number} count
 * @param {number} usual
 */
export function addPlayer(name, label, count, usual) {
  const read = () => indexOption(name, count, usual);
  if (count < 2) return read;
  const slider = element('input', {name, type: 'range', min: '0', max: String(count - 1)});
  slider.valueAsNumber = read();
  slider.oninput = () => setOption(name, slider.value);
  let timer = 0;
  const advance = () => {
    if (!slider.isConnected) return;
    slider.valueAsNumber = (read() + 1) % count;
    slider.dispatchEvent(new Event('input', {bubbles: true}));
    timer = setTimeout(advance, Math.max(20, Math.min(400, 4000 / count)));
  };
  const button = addButton('Play', () => {
    const playing = button.textContent === 'Pause';
    button.textContent = playing ? 'Play' : 'Pause';
    if (playing) clearTimeout(timer);
    else advance();
  });
  button.className = 'player';
  part('controls').append(element('label', {}, [label, slider]));
  return read;
}
