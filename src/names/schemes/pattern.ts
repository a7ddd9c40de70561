import { InputError } from '../../common/errors.ts';
import { extensionOf, IMAGE_TYPES, stemOf } from '../../formats/file-types.ts';
import { squareGrid } from '../../geo/layout.ts';
import type { NameParts, NamingScheme, Numbering } from './scheme.ts';

/** A scheme that the user spells out, such as `{base}_{row}_{col}`. */
export interface Pattern extends NamingScheme {
  readonly text: string;
  /** If not, every name that fits it is taken for a piece of the tile that `-b` names. */
  readonly hasBase: boolean;
}

const MAX_NAME = 255;
/** A 0 at the end of a field counts from 0, and `:2` pads. */
const FIELD = /\{(base|n|(?:col|rowup|row|idown|i)0?)(?::(\d{1,2}))?\}/g;
const RUNNING = [
  ['i', 'columns'],
  ['idown', 'rows'],
] as const;
const WAYS_TO_NUMBER = ['col,row', 'col,rowup', 'i', 'idown', ''];

/** The fields that tell which cell, in the order that they come. */
function numberFields(template: string): string[] {
  return [...template.matchAll(FIELD)].flatMap(([, field = '']) => (field === 'base' || field === 'n' ? [] : field));
}

function withoutZero(field: string): string {
  return field.replace('0', '');
}

function whatIsWrong(template: string): string | undefined {
  const literal = template.replace(FIELD, '');
  const numbering = numberFields(template).map(withoutZero).sort().join();
  const bases = template.split('{base').length - 1;
  if (template.length > MAX_NAME) return 'it is longer than a file name can be';
  if (/[{}]/.test(literal))
    return 'it has a field other than {base}, {n}, {col}, {row}, {rowup}, {i} and {idown}, or one of those with a 0';
  if (/[/\\]/.test(literal)) return 'it names another folder';
  if (bases > 1) return 'it has {base} more than once';
  if (!WAYS_TO_NUMBER.includes(numbering) || (numbering === '' && (literal === '' || bases === 0))) {
    return 'it needs {col} and {row} once each, or else {i}';
  }
  return /\}\d*\{/.test(template) ? 'two fields have no letter or sign between them' : undefined;
}

export function parseNumbers(digits: readonly string[]): Pick<NameParts, 'numbers' | 'digits'> {
  return {
    numbers: digits.map(Number),
    digits: digits.length > 0 ? Math.min(...digits.map(({ length }) => length)) : 0,
  };
}

export function numberingFromPattern(template: string): Numbering {
  const fields = numberFields(template);
  const has = (name: string): boolean => fields.map(withoutZero).includes(name);
  return {
    pattern: template,
    rowsFromBottom: has('rowup'),
    runsAcross: RUNNING.find(([field]) => has(field))?.[1],
    at(numbers, perLine) {
      const fromOne = fields.map((field, i) => [withoutZero(field), (numbers[i] ?? 0) + Number(field.endsWith('0'))]);
      const {
        col = 1,
        rowup = 1,
        row = rowup,
        i,
        idown = i,
      }: Record<string, number | undefined> = Object.fromEntries(fromOne);
      if (idown === undefined) return { col, row };
      const [along, line] = [((idown - 1) % perLine) + 1, Math.floor((idown - 1) / perLine) + 1];
      return i === undefined ? { col: line, row: along } : { col: along, row: line };
    },
    write(base, { columns, rows }, { col, row }, pad) {
      const [i, idown] = [(row - 1) * columns + col, (col - 1) * rows + row];
      const fromOne: Record<string, number> = { n: columns, col, row, rowup: rows + 1 - row, i, idown };
      return template.replace(FIELD, (_, field: string, width: string | undefined) => {
        if (field === 'base') return base;
        const value = (fromOne[withoutZero(field)] as number) - Number(field.endsWith('0'));
        return String(value).padStart(Number(width ?? (field === 'n' ? 0 : pad)), '0');
      });
    },
  };
}

/** `tile` stands in for a `{base}` that the pattern leaves out. */
export function parsePattern(text: string, tile = ''): Pattern {
  const template = IMAGE_TYPES.has(extensionOf(text)) ? stemOf(text) : text;
  const wrong = whatIsWrong(template);
  if (wrong) throw new InputError(`"${text}" cannot be used: ${wrong}. An example is {base}_{row}_{col}.`);

  let divisors = 0;
  const body = template.replace(/\{(\w+)(?::\d+)?\}|[^\w\u0080-\uffff]/g, (literal, field: string | undefined) => {
    if (!field) return `\\${literal}`;
    if (field === 'n' && divisors++ > 0) return '\\k<n>';
    return field === 'base' ? '(?<base>.+)' : `(?<${field}>\\d{1,9})`;
  });
  const regex = new RegExp(`^${template.startsWith('{base') ? '' : '(?<layer>.*?[-_ ])??'}${body}$`, 'is');
  const fields = numberFields(template);
  return {
    kind: 'pattern',
    text,
    hasBase: template.includes('{base'),
    orders: [numberingFromPattern(template)],
    read(stem) {
      const found = regex.exec(stem)?.groups;
      if (!found) return undefined;
      const { layer = '', base = tile, n } = found;
      const divisor = n ?? (fields.length > 0 ? undefined : 1);
      const grid = divisor === undefined ? undefined : squareGrid(Number(divisor));
      return { text: layer + base, grid, ...parseNumbers(fields.map((field) => found[field] ?? '')) };
    },
  };
}
