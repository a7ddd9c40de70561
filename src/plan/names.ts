import { fold } from '../common/text.ts';
import { LIMITS } from './formats.ts';
import type { Pattern } from './pattern.ts';

/**
 * dotted    [LAYER-]COLx4.3-ROWx4.2
 * suffixed  [LAYER-]BASE_x4_c3_r2
 * whole     [LAYER-]COLx2-ROWx2, scaled and not divided
 */
export type Form = 'dotted' | 'suffixed' | 'whole' | 'pattern';

export interface SegmentName {
  readonly form: Form;
  /** `[LAYER-]BASE`, with the grid's numbers taken out. */
  readonly text: string;
  /** Unknown only under a pattern with no `{n}`. */
  readonly divisor?: number;
  /** How much a whole tile was enlarged. */
  readonly scale?: number;
  readonly col: number;
  readonly row: number;
  readonly pad?: number;
  /** Why these numbers name no cell, if they do not. */
  readonly flaw?: string;
}

/** All it takes to spell the name of any cell of a layer. */
export interface Spelling {
  readonly form: Form;
  /** The layer with its separator, or nothing. */
  readonly prefix: string;
  readonly base: string;
  readonly pad?: number;
}

const DOTTED = /^(.+)x(\d{1,9})\.(\d{1,9})-([^-]+)x(\d{1,9})\.(\d{1,9})$/is;
const SUFFIXED = /^(.+)_x(\d{1,9})_c(\d{1,9})_r(\d{1,9})$/is;
const WHOLE = /^(.+)x([1-9]\d{0,2})-([^-]+)x\2$/is;

function checked(name: SegmentName): SegmentName {
  const { divisor = LIMITS.divisor, col, row } = name;
  if (divisor < 1 || divisor > LIMITS.divisor) return { ...name, flaw: `a divisor is 1 to ${LIMITS.divisor}` };
  if (Math.min(col, row) >= 1 && Math.max(col, row) <= divisor) return name;
  return { ...name, flaw: `column ${col}, row ${row} is outside 1 to ${divisor}` };
}

/** Every way in which a file's stem could name a segment. Which is meant depends on the tiles there are. */
export function readSegmentName(stem: string, pattern?: Pattern): SegmentName[] {
  const readings: SegmentName[] = [];
  const custom = pattern?.read(stem);
  if (custom) readings.push(checked({ form: 'pattern', ...custom }));
  const dotted = DOTTED.exec(stem);
  if (dotted) {
    const [, head, n, col, tail, m, row] = dotted;
    const name: SegmentName = {
      form: 'dotted',
      text: `${head}-${tail}`,
      divisor: Number(n),
      col: Number(col),
      row: Number(row),
    };
    readings.push(Number(n) === Number(m) ? checked(name) : { ...name, flaw: `it gives two divisors, ${n} and ${m}` });
    return readings;
  }
  const suffixed = SUFFIXED.exec(stem);
  if (suffixed) {
    const [, text = '', n, col, row] = suffixed;
    readings.push(checked({ form: 'suffixed', text, divisor: Number(n), col: Number(col), row: Number(row) }));
  }
  const whole = WHOLE.exec(stem);
  if (whole)
    readings.push({
      form: 'whole',
      text: `${whole[1]}-${whole[3]}`,
      divisor: 1,
      scale: Number(whole[2]),
      col: 1,
      row: 1,
    });
  return readings;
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
  if (pattern || !parts) return { form: pattern ? 'pattern' : 'suffixed', prefix, base: tileStem };
  return { form: 'dotted', prefix: layer === undefined ? parts.prefix : prefix, base: parts.key };
}

export function segmentStem(spelling: Spelling, divisor: number, col: number, row: number, pattern?: Pattern): string {
  const { form, prefix, base, pad = 0 } = spelling;
  if (form === 'pattern' && pattern) return prefix + pattern.write(base, divisor, col, row, pad);
  if (form === 'suffixed') return `${prefix}${base}_x${divisor}_c${col}_r${row}`;
  const hyphen = base.lastIndexOf('-');
  return `${prefix}${base.slice(0, hyphen)}x${divisor}.${col}${base.slice(hyphen)}x${divisor}.${row}`;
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
