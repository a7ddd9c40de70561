// Parses and builds the file names of tiles and segments. A "stem" is a file name without its extension.
import { LIMITS } from '../common/limits.ts';
import { fold } from '../common/text.ts';
import { type Grid, type GridPosition, gridText, squareGrid } from '../geo/layout.ts';
import { dotted } from './schemes/dotted.ts';
import { enlarged } from './schemes/enlarged.ts';
import { hyphenPair } from './schemes/hyphen-pair.ts';
import type { Pattern } from './schemes/pattern.ts';
import { hyphenNumber, underscoreNumber } from './schemes/running-number.ts';
import type { NameParts, NamingScheme, Numbering } from './schemes/scheme.ts';
import { suffixed } from './schemes/suffixed.ts';
import { underscorePair } from './schemes/underscore-pair.ts';
import { wholeTile } from './schemes/whole-tile.ts';

/** The built-in naming schemes. They are tried in this order, after any `--pattern`. */
const SCHEMES: readonly NamingScheme[] = [
  dotted,
  suffixed,
  enlarged,
  hyphenPair,
  underscorePair,
  hyphenNumber,
  underscoreNumber,
  wholeTile,
];

/** A file name as one naming scheme parses it. */
export interface SegmentName extends NameParts {
  readonly scheme: NamingScheme;
  /** Why the numbers in the name are not a valid cell, as a clause for a message; undefined if they are valid. */
  readonly flaw?: string;
}

/** Everything that is needed to build the file name of any segment in a layer. */
export interface NameFormat {
  readonly order: Numbering;
  /** The layer name and the separator after it, such as `K1977-`. Empty if there is no layer name. */
  readonly prefix: string;
  /** The tile's name, as it appears in its segments' names. */
  readonly base: string;
  /** Numbers are padded with zeros to this many digits. */
  readonly digits?: number;
}

/** Why the numbers in a parsed name are not a valid cell, or undefined if they are. Other programs' names are not checked. */
function whyInvalid(scheme: NamingScheme, { grid, numbers }: NameParts): string | undefined {
  if (scheme.kind === 'foreign') return undefined;
  const { columns, rows } = grid ?? squareGrid(LIMITS.divisor);
  if (Math.min(columns, rows) < 1 || Math.max(columns, rows) > LIMITS.divisor)
    return `a divisor is 1 to ${LIMITS.divisor}`;
  const { col, row } = scheme.orders[0].at(numbers, columns);
  // With --pattern, a 0 means that the pattern is wrong for the whole layer. identify/arrange.ts reports that.
  const isTooLow = scheme.kind !== 'pattern' && Math.min(col, row) < 1;
  if (col <= columns && row <= rows && !isTooLow) return undefined;
  return `column ${col}, row ${row} is outside 1 to ${gridText({ columns, rows })}`;
}

/** Parses a stem with every naming scheme that fits it. Which result is right depends on the tiles in the folder. */
export function readSegmentName(stem: string, pattern?: Pattern): SegmentName[] {
  const names: SegmentName[] = [];
  for (const scheme of pattern ? [pattern, ...SCHEMES] : SCHEMES) {
    const parts = scheme.read(stem);
    if (!parts) continue;
    const { text, numbers, grid, scale, digits } = parts;
    names.push({ scheme, text, numbers, grid, scale, digits, flaw: whyInvalid(scheme, parts) });
    if (scheme.unmistakable) break;
  }
  return names;
}

/** Whether a name is one of our segment names, even with a typo (`x4,2`) or an addition (` (1)`, `.jpg.jpg`). */
export function looksLikeSegment(stem: string): boolean {
  return /x\d+[.,]\d+[^.,]*x\d+[.,]\d|_x\d+(?:x\d+)?_c\d+_r\d/i.test(stem);
}

/** Whether a name contains a word such as `thumb` or `preview`, which marks a thumbnail and is not a layer name. */
export function isThumbnailName(text: string): boolean {
  return /(?:^|[-_ .])(?:thumb(?:nail)?s?|tn|preview|quicklook|browse|small|icon)(?:$|[-_ .])/i.test(text);
}

/**
 * The stem of the original file, if `stem` is a name that a file manager gives to a copy; otherwise undefined.
 *
 * @example `Copy of A-1`, `A-1 - Copy`, `A-1 (2)` and `A-1 2` all give `A-1`.
 */
export function originalNameOfCopy(stem: string): string | undefined {
  const match = /^(?:Copy of (.+)|(.+?)(?: - \p{L}+| copy| ?\((?:\d+|copy)\)| \d+)+)$/iu.exec(stem);
  return match?.[1] ?? match?.[2];
}

/** Splits a tile's stem into an optional `PREFIX-` and `COL-ROW`. Undefined if it does not end with a column and a row. */
export function splitTileName(stem: string): { prefix: string; colRow: string } | undefined {
  const match = /^(.*-)?([^-]+-[^-]+)$/s.exec(stem);
  return match ? { prefix: match[1] ?? '', colRow: match[2] ?? '' } : undefined;
}

/**
 * Splits `text` into a layer prefix and the longest known tile name that it ends with; undefined if it ends with none.
 * The tile name must start the text or follow a separator, so `12-3` is never split into `1` and the tile `2-3`.
 */
export function splitAtKnownTile(
  text: string,
  tileNames: { has(lowerCaseName: string): boolean },
): { prefix: string; base: string } | undefined {
  for (let start = 0; start < text.length; start++) {
    if (start > 0 && !'-_ '.includes(text.charAt(start - 1))) continue;
    const base = text.slice(start);
    if (tileNames.has(fold(base))) return { prefix: text.slice(0, start), base };
  }
  return undefined;
}

/** The file stem of the segment at a position in the grid. */
export function segmentStem(format: NameFormat, grid: Grid, position: GridPosition): string {
  return format.prefix + format.order.write(format.base, grid, position, format.digits ?? 0);
}

/** The layer name, which is the prefix without its trailing separator. */
export function layerOf({ prefix }: Pick<NameFormat, 'prefix'>): string {
  return prefix.slice(0, -1);
}

/**
 * The layer name for segments cut from a picture: the picture's stem, without the tile's name if it ends with that.
 *
 * @example For the tile `92XJ7-92MKF`, both `K1977-92XJ7x4-92MKFx4` and `K1977` give `K1977`.
 */
export function layerOfMosaic(stem: string, tileStem: string): string {
  const tileNames = new Set([fold(splitTileName(tileStem)?.colRow ?? tileStem)]);
  const stemsWithoutNumbers = readSegmentName(stem)
    .filter(({ scheme }) => scheme.kind === 'own')
    .map(({ text }) => text);
  for (const text of [stem, ...stemsWithoutNumbers]) {
    const parts = splitAtKnownTile(text, tileNames);
    if (parts) return layerOf(parts);
  }
  return stem;
}
