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

/** Tried in this order, after any `--pattern`. */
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

export interface SegmentName extends NameParts {
  readonly scheme: NamingScheme;
  /** Why its numbers name no cell, if they do not. */
  readonly flaw?: string;
}

/** All it takes to spell the name of any cell of a layer. */
export interface NameFormat {
  readonly order: Numbering;
  /** The layer with its separator, or nothing. */
  readonly prefix: string;
  readonly base: string;
  readonly digits?: number;
}

function flawIn({ kind, orders: [order] }: NamingScheme, { grid, numbers }: NameParts): string | undefined {
  if (kind === 'foreign') return undefined;
  const { columns, rows } = grid ?? squareGrid(LIMITS.divisor);
  if (Math.min(columns, rows) < 1 || Math.max(columns, rows) > LIMITS.divisor)
    return `a divisor is 1 to ${LIMITS.divisor}`;
  const { col, row } = order.at(numbers, columns);
  // A 0 under a pattern shows that the pattern is wrong for the whole layer, which is dealt with there.
  if (col <= columns && row <= rows && (kind === 'pattern' || Math.min(col, row) >= 1)) return undefined;
  return `column ${col}, row ${row} is outside 1 to ${gridText({ columns, rows })}`;
}

/** Every way in which a file's stem could name a segment. Which is meant depends on the tiles there are. */
export function readSegmentName(stem: string, pattern?: Pattern): SegmentName[] {
  const names: SegmentName[] = [];
  for (const scheme of pattern ? [pattern, ...SCHEMES] : SCHEMES) {
    const parts = scheme.read(stem);
    if (!parts) continue;
    const { text, numbers, grid, scale, digits } = parts;
    names.push({ scheme, text, numbers, grid, scale, digits, flaw: flawIn(scheme, parts) });
    if (scheme.unmistakable) break;
  }
  return names;
}

/** One of our own names, or one that has had a slip or an addition: `x4,2`, ` (1)`, `.jpg.jpg`. */
export function looksLikeSegment(stem: string): boolean {
  return /x\d+[.,]\d+[^.,]*x\d+[.,]\d|_x\d+(?:x\d+)?_c\d+_r\d/i.test(stem);
}

/** `thumb_` and its like are no era's name. */
export function isThumbnailName(text: string): boolean {
  return /(?:^|[-_ .])(?:thumb(?:nail)?s?|tn|preview|quicklook|browse|small|icon)(?:$|[-_ .])/i.test(text);
}

/** The name that a file manager made this copy's name from, if it is a copy's. */
export function originalNameOfCopy(stem: string): string | undefined {
  return /^(?:Copy of (.+)|(.+?)(?: - \p{L}+| copy| ?\((?:\d+|copy)\)| \d+)+)$/iu.exec(stem)?.slice(1).find(Boolean);
}

/** A tile's stem as `[PREFIX-]` and `COL-ROW`; nothing if it has no column and row. */
export function splitTileName(stem: string): { prefix: string; colRow: string } | undefined {
  const match = /^(.*-)?([^-]+-[^-]+)$/s.exec(stem);
  return match ? { prefix: match[1] ?? '', colRow: match[2] ?? '' } : undefined;
}

/** Finds the longest known ending of `text` that starts at a separator, so tile `2-3` never claims `12-3`. */
export function splitAtKnownTile(
  text: string,
  known: { has(folded: string): boolean },
): { prefix: string; base: string } | undefined {
  for (let start = 0; start < text.length; start++) {
    if (start > 0 && !'-_ '.includes(text.charAt(start - 1))) continue;
    const base = text.slice(start);
    if (known.has(fold(base))) return { prefix: text.slice(0, start), base };
  }
  return undefined;
}

export function segmentStem({ order, prefix, base, digits = 0 }: NameFormat, grid: Grid, at: GridPosition): string {
  return prefix + order.write(base, grid, at, digits);
}

export function layerOf({ prefix }: Pick<NameFormat, 'prefix'>): string {
  return prefix.slice(0, -1);
}

/** The layer that a mosaic's name stands for: `K1977-92XJ7x4-92MKFx4` and `K1977` both give `K1977`. */
export function layerOfMosaic(stem: string, tileStem: string): string {
  const known = new Set([fold(splitTileName(tileStem)?.colRow ?? tileStem)]);
  const texts = [stem, ...readSegmentName(stem).flatMap(({ scheme, text }) => (scheme.kind === 'own' ? text : []))];
  const found = texts.map((text) => splitAtKnownTile(text, known)).find(Boolean);
  return found ? found.prefix.slice(0, -1) : stem;
}
