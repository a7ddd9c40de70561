import { InputError } from '../../common/errors.ts';
import { extensionOf, IMAGE_TYPES, stemOf } from '../../formats/file-types.ts';
import { squareGrid } from '../../geo/layout.ts';
import type { NamingScheme } from './scheme.ts';

/** Another splitter's naming scheme, such as `{base}_{row}_{col}`. */
export interface Pattern extends NamingScheme {
  readonly text: string;
}

const MAX_NAME = 255;
const FIELD = /\{(base|n|col0?|row0?)(?::(\d{1,2}))?\}/g;

function whatIsWrong(template: string): string | undefined {
  const fields = [...template.matchAll(FIELD)].map((match) => match[1]?.replace('0', ''));
  const literal = template.replace(FIELD, '');
  if (/[{}]/.test(literal)) return 'it has a field other than {base}, {n}, {col}, {row}, {col0} and {row0}';
  if (/[/\\]/.test(literal)) return 'it names another folder';
  const wrong = ['base', 'col', 'row'].find((name) => fields.filter((field) => field === name).length !== 1);
  if (wrong) return `it needs {${wrong}} exactly once`;
  return /\}\d*\{/.test(template) ? 'two fields have no letter or sign between them' : undefined;
}

export function parsePattern(text: string): Pattern {
  const template = IMAGE_TYPES.has(extensionOf(text)) ? stemOf(text) : text;
  if (template.length > MAX_NAME)
    throw new InputError(`It is longer than a file name can be. An example is {base}_{row}_{col}.`);
  const wrong = whatIsWrong(template);
  if (wrong) throw new InputError(`"${text}" cannot be used: ${wrong}. An example is {base}_{row}_{col}.`);

  let divisors = 0;
  const body = template.replace(/\{(\w+)(?::\d+)?\}|[^\w\u0080-\uffff]/g, (literal, field: string | undefined) => {
    if (!field) return `\\${literal}`;
    if (field === 'n' && divisors++ > 0) return '\\k<n>';
    return field === 'base' ? '(?<base>.+)' : `(?<${field}>\\d{1,9})`;
  });
  const regex = new RegExp(`^${template.startsWith('{base') ? '' : '(?<layer>.*?[-_ ])??'}${body}$`, 'is');
  return {
    text,
    read(stem) {
      const fields = regex.exec(stem)?.groups;
      if (!fields) return undefined;
      const { layer = '', base, n, col, col0, row, row0 } = fields;
      return {
        text: layer + base,
        grid: n === undefined ? undefined : squareGrid(Number(n)),
        col: col === undefined ? Number(col0) + 1 : Number(col),
        row: row === undefined ? Number(row0) + 1 : Number(row),
        pad: Math.min((col ?? col0 ?? '').length, (row ?? row0 ?? '').length),
      };
    },
    write(base, { columns: n }, { col, row }, pad) {
      const numbers: Record<string, number> = { n, col, row, col0: col - 1, row0: row - 1 };
      return template.replace(FIELD, (_, field: string, width: string | undefined) =>
        field === 'base' ? base : String(numbers[field]).padStart(Number(width ?? (field === 'n' ? 0 : pad)), '0'),
      );
    },
  };
}
