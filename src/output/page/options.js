/* What is shown. It is all in the URL's fragment, so that any view can be linked to. */

let options = new URLSearchParams();
let pendingAddress = 0;

export function loadOptions() {
  clearTimeout(pendingAddress);
  options = new URLSearchParams(location.hash.slice(1));
}

/**
 * @param {string} name
 * @param {?string} value null for the default
 */
export function setOption(name, value) {
  if (value === null) options.delete(name);
  else options.set(name, value);
  clearTimeout(pendingAddress); // browsers limit how often the address may change
  pendingAddress = setTimeout(
    () => history.replaceState(null, '', `#${options.toString().replace(/%2C/g, ',')}`), 300);
}

/**
 * @param {string} name
 * @param {string[]} choices
 */
export function choiceOption(name, choices, usual = choices[0]) {
  return choices.find(choice => choice === options.get(name)) || usual;
}

/** @param {string} name */
export function flagOption(name, usual = false) {
  return options.has(name) ? options.get(name) !== '0' : usual;
}

/**
 * So many numbers with commas between them, or null.
 * @param {string} name
 * @param {number} count
 */
export function numbersOption(name, count) {
  const numbers = (options.get(name) || '').split(',').map(parseFloat);
  return numbers.length === count && numbers.every(Number.isFinite) ? numbers : null;
}

/**
 * From 0 up to, but not including, `count`.
 * @param {string} name
 * @param {number} count
 * @param {number} usual
 */
export function indexOption(name, count, usual) {
  const [index] = numbersOption(name, 1) || [usual];
  return Math.max(0, Math.min(count - 1, Math.round(index)));
}
