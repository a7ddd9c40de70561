// Naming schemes that are described by a template, such as `{base}_{row}_{col}`. docs/reference/names.md lists the fields.
import { InputError } from '../../common/errors.ts';
import { extensionOf, IMAGE_TYPES, stemOf } from '../../formats/file-types.ts';
import { type GridPosition, squareGrid } from '../../geo/layout.ts';
import type { NameParts, NamingScheme, Numbering } from './scheme.ts';

/** The naming scheme that the user gave with `--pattern`. */
export interface Pattern extends NamingScheme {
  /** The pattern as it was typed. */
  readonly text: string;
  /** Whether it has a `{base}` field. If not, every name that fits it is a segment of the tile that `-b` names. */
  readonly hasBase: boolean;
}

const MAX_NAME_LENGTH = 255;
/** A field in braces. One whose name ends in 0 counts from 0, and a suffix such as `:2` pads it with zeros. */
const FIELD = /\{(base|n|(?:col|rowup|row|idown|i)0?)(?::(\d{1,2}))?\}/g;
/** The combinations of fields that identify a cell, each sorted and joined with commas. An undivided tile has none. */
const VALID_CELL_FIELDS = ['col,row', 'col,rowup', 'i', 'idown', ''];

/** The fields that identify the cell, in the order in which they appear in the template. */
function cellFieldsOf(template: string): string[] {
  return [...template.matchAll(FIELD)]
    .map(([, field = '']) => field)
    .filter((field) => field !== 'base' && field !== 'n');
}

/** `col0` gives `col`. */
function withoutZero(field: string): string {
  return field.replace('0', '');
}

/** How much lower a field's numbers are than those counted from 1: 1 for `col0`, and 0 for `col`. */
function zeroBasedShift(field: string): number {
  return field.endsWith('0') ? 1 : 0;
}

/** Why a template cannot be used, as a clause for a message; undefined if it can be used. */
function whyUnusable(template: string): string | undefined {
  const literalText = template.replace(FIELD, '');
  const cellFields = cellFieldsOf(template).map(withoutZero).sort().join();
  const baseCount = template.split('{base').length - 1;
  if (template.length > MAX_NAME_LENGTH) return 'it is longer than a file name can be';
  if (/[{}]/.test(literalText))
    return 'it has a field other than {base}, {n}, {col}, {row}, {rowup}, {i} and {idown}, or their forms that count from 0, such as {col0}';
  if (/[/\\]/.test(literalText)) return 'it names another folder';
  if (baseCount > 1) return 'it has {base} more than once';
  const canNameWholeTile = baseCount === 1 && literalText !== '';
  if (!VALID_CELL_FIELDS.includes(cellFields) || (cellFields === '' && !canNameWholeTile)) {
    return 'it needs {col} and {row} once each, or else {i}';
  }
  return /\}\d*\{/.test(template) ? 'two fields have no letter or sign between them' : undefined;
}

/** Parses the numbers found in a name, and notes how many digits the shortest has, so that new names can match it. */
export function parseNumbers(numberTexts: readonly string[]): Pick<NameParts, 'numbers' | 'digits'> {
  const lengths = numberTexts.map((text) => text.length);
  return { numbers: numberTexts.map(Number), digits: lengths.length > 0 ? Math.min(...lengths) : 0 };
}

/** The cell that a running number reaches, counting from 1 along the rows. Each row has `columns` cells. */
function cellOfRunningNumber(number: number, columns: number): GridPosition {
  return { col: ((number - 1) % columns) + 1, row: Math.floor((number - 1) / columns) + 1 };
}

export function numberingFromPattern(template: string): Numbering {
  const fields = cellFieldsOf(template);
  const fieldNames = fields.map(withoutZero);
  let runsAcross: Numbering['runsAcross'];
  if (fieldNames.includes('i')) runsAcross = 'columns';
  else if (fieldNames.includes('idown')) runsAcross = 'rows';
  return {
    pattern: template,
    rowsFromBottom: fieldNames.includes('rowup'),
    runsAcross,
    at(numbers, cellsPerLine) {
      const oneBased: Record<string, number | undefined> = Object.fromEntries(
        fields.map((field, index) => [withoutZero(field), (numbers[index] ?? 0) + zeroBasedShift(field)]),
      );
      if (oneBased.i !== undefined) return cellOfRunningNumber(oneBased.i, cellsPerLine);
      if (oneBased.idown !== undefined) {
        const transposed = cellOfRunningNumber(oneBased.idown, cellsPerLine);
        return { col: transposed.row, row: transposed.col };
      }
      return { col: oneBased.col ?? 1, row: oneBased.row ?? oneBased.rowup ?? 1 };
    },
    write(base, { columns, rows }, { col, row }, digits) {
      const oneBased: Record<string, number> = {
        n: columns,
        col,
        row,
        rowup: rows + 1 - row,
        i: (row - 1) * columns + col,
        idown: (col - 1) * rows + row,
      };
      return template.replace(FIELD, (_, field: string, statedDigits: string | undefined) => {
        if (field === 'base') return base;
        const value = (oneBased[withoutZero(field)] as number) - zeroBasedShift(field);
        const defaultDigits = field === 'n' ? 0 : digits;
        return String(value).padStart(Number(statedDigits ?? defaultDigits), '0');
      });
    },
  };
}

/** A regular expression for the names that fit a template, with a named group for each field and one for any layer prefix. */
function regexOf(template: string): RegExp {
  let divisorCount = 0;
  const body = template.replace(/\{(\w+)(?::\d+)?\}|[^\w\u0080-\uffff]/g, (punctuation, field: string | undefined) => {
    if (!field) return `\\${punctuation}`;
    if (field === 'base') return '(?<base>.+)';
    if (field === 'n') divisorCount++;
    // A second {n} must repeat the number that the first one matched.
    return field === 'n' && divisorCount > 1 ? '\\k<n>' : `(?<${field}>\\d{1,9})`;
  });
  // A leading {base} matches the layer prefix as well, so it needs no group of its own.
  const layerGroup = template.startsWith('{base') ? '' : '(?<layer>.*?[-_ ])??';
  return new RegExp(`^${layerGroup}${body}$`, 'is');
}

/** Parses the value of `--pattern`, or throws `InputError`. `defaultTile` is used if the pattern has no `{base}`. */
export function parsePattern(text: string, defaultTile = ''): Pattern {
  const template = IMAGE_TYPES.has(extensionOf(text)) ? stemOf(text) : text;
  const problem = whyUnusable(template);
  if (problem) throw new InputError(`"${text}" cannot be used: ${problem}. An example is {base}_{row}_{col}.`);

  const regex = regexOf(template);
  const fields = cellFieldsOf(template);
  // A pattern with no cell numbers names a whole tile, which is a 1×1 grid.
  const impliedGrid = fields.length === 0 ? squareGrid(1) : undefined;
  return {
    kind: 'pattern',
    text,
    hasBase: template.includes('{base'),
    orders: [numberingFromPattern(template)],
    read(stem) {
      const groups = regex.exec(stem)?.groups;
      if (!groups) return undefined;
      const { layer = '', base = defaultTile, n: divisor } = groups;
      const grid = divisor === undefined ? impliedGrid : squareGrid(Number(divisor));
      return { text: layer + base, grid, ...parseNumbers(fields.map((field) => groups[field] ?? '')) };
    },
  };
}
