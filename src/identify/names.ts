import { fold } from '../common/text.ts';
import { LIMITS } from '../formats/file-types.ts';
import { type Grid, type GridPosition, gridText, squareGrid } from '../geo/layout.ts';
import { dotted } from './schemes/dotted.ts';
import { enlarged } from './schemes/enlarged.ts';
import type { Pattern } from './schemes/pattern.ts';
import type { NameParts, NamingScheme } from './schemes/scheme.ts';
import { suffixed } from './schemes/suffixed.ts';

/** Tried in this order, after any `--pattern`. */
const SCHEMES: readonly NamingScheme[] = [dotted, suffixed, enlarged];

export interface SegmentName extends NameParts {
  readonly scheme: NamingScheme;
}

/** All it takes to spell the name of any cell of a layer. */
export interface Spelling {
  readonly scheme: NamingScheme;
  /** The layer with its separator, or nothing. */
  readonly prefix: string;
  readonly base: string;
  readonly pad?: number;
}

function flawIn({ grid = squareGrid(LIMITS.divisor), col, row }: NameParts): string | undefined {
  const { columns, rows } = grid;
  if (Math.min(columns, rows) < 1 || Math.max(columns, rows) > LIMITS.divisor)
    return `a divisor is 1 to ${LIMITS.divisor}`;
  if (Math.min(col, row) >= 1 && col <= columns && row <= rows) return undefined;
  return `column ${col}, row ${row} is outside 1 to ${gridText(grid)}`;
}

/** Every way in which a file's stem could name a segment. Which is meant depends on the tiles there are. */
export function readSegmentName(stem: string, pattern?: Pattern): SegmentName[] {
  const names: SegmentName[] = [];
  for (const scheme of pattern ? [pattern, ...SCHEMES] : SCHEMES) {
    const parts = scheme.read(stem);
    if (!parts) continue;
    const { text, grid, scale, col, row, pad, flaw = flawIn(parts) } = parts;
    names.push({ scheme, text, grid, scale, col, row, pad, flaw });
    if (scheme.unmistakable) break;
  }
  return names;
}

/** A tile's stem as `[PREFIX-]` and `COL-ROW`; nothing if it has no column and row. */
export function splitTileName(stem: string): { prefix: string; key: string } | undefined {
  const match = /^(.*-)?([^-]+-[^-]+)$/s.exec(stem);
  return match ? { prefix: match[1] ?? '', key: match[2] ?? '' } : undefined;
}

/** Finds the longest known ending of `text` that starts at a separator, so tile `2-3` never claims `12-3`. */
export function claim(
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

/** How a tile's segments are named when no image shows the way: with the tile's own prefix, unless a layer is given. */
export function ownSpelling(tileStem: string, pattern: Pattern | undefined, layer?: string): Spelling {
  const prefix = layer ? `${layer}-` : '';
  const parts = splitTileName(tileStem);
  if (pattern || !parts) return { scheme: pattern ?? suffixed, prefix, base: tileStem };
  return { scheme: dotted, prefix: layer === undefined ? parts.prefix : prefix, base: parts.key };
}

export function segmentStem({ scheme, prefix, base, pad = 0 }: Spelling, grid: Grid, at: GridPosition): string {
  return prefix + scheme.write(base, grid, at, pad);
}

export function layerOf({ prefix }: Spelling): string {
  return prefix.slice(0, -1);
}

/** The layer that a mosaic's name stands for: `K1977-92XJ7x4-92MKFx4` and `K1977` both give `K1977`. */
export function layerOfMosaic(stem: string, tileStem: string): string {
  const known = new Set([fold(splitTileName(tileStem)?.key ?? tileStem)]);
  const texts = [stem, ...readSegmentName(stem).map(({ text }) => text)];
  const found = texts.map((text) => claim(text, known)).find(Boolean);
  return found ? found.prefix.slice(0, -1) : stem;
}
