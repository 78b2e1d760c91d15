/* Tables, from the text of a CSV file. */

/**
 * @typedef {{text: string, rows: number[], rowCount: number}} Excerpt
 * @typedef {{names: string[], cells: string[][], rows: number[], rowCount: number}} Table
 */

const CSV_FIELD = /(?:"((?:[^"]|"")*)"|([^,\r\n]*))(,|\r?\n|$)/g;

/** @param {string} text */
function splitCsv(text) {
  /** @type {string[][]} */
  const lines = [];
  let line = [];
  for (const [, quoted, plain, end] of text.matchAll(CSV_FIELD)) {
    const field = quoted === undefined ? plain : quoted.replace(/""/g, '"');
    line.push(field.replace(/^'(?=\s*[-=+@])/, '')); // which kept a spreadsheet from running it
    if (end === ',') continue;
    if (line.length > 1 || line[0]) lines.push(line);
    line = [];
  }
  return lines;
}

/**
 * @param {Excerpt} [excerpt]
 * @returns {Table}
 */
export function parseTable(excerpt) {
  const {text, rows, rowCount} = excerpt || {text: '', rows: [], rowCount: 0};
  const [names = [], ...cells] = splitCsv(text);
  return {names, cells, rows, rowCount};
}

/**
 * @param {Table} table
 * @param {string} name
 */
export function textsOf(table, name) {
  const index = table.names.indexOf(name);
  return table.cells.map(line => line[index] || '');
}

/**
 * NaN where a cell holds no number. Unless the table has its own, the column `row` counts rows.
 * @param {Table} table
 * @param {string} name
 */
export function numbersOf(table, name) {
  if (name === 'row' && !table.names.includes(name)) return table.rows;
  return textsOf(table, name).map(text => text.trim() ? Number(text) : NaN);
}

/**
 * @param {Table} table
 * @param {string} name
 */
export function hasNumbers(table, name) {
  return numbersOf(table, name).some(Number.isFinite);
}

/** @param {Table} table */
export function numericNames(table) {
  return table.names.filter(name => hasNumbers(table, name));
}

/**
 * The indices of a list, grouped by the value there.
 * @param {string[]} keys
 */
export function groupsOf(keys) {
  /** @type {Map<string, number[]>} */
  const groups = new Map();
  keys.forEach((key, k) => {
    const group = groups.get(key);
    if (group) group.push(k);
    else groups.set(key, [k]);
  });
  return groups;
}
