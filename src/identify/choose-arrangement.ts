// Which reading the evidence settles on, if any.
import { unique } from '../common/collections.ts';
import { type Affine, offset, type Size, sizeKey } from '../geo/affine.ts';
import { cellIndex, gridOf } from '../geo/layout.ts';
import { isPlainScale, sameScale } from '../geo/scale.ts';
import { edgeDistance, placeWindow, type Window, windowOf } from '../geo/window.ts';
import type { Numbering } from '../names/schemes/scheme.ts';
import type { Base } from './cell.ts';
import {
  commonScales,
  type KnownLayout,
  type Piece,
  possibleArrangements,
  type Reading,
  windowOfPiece,
} from './readings.ts';

export type Proof = 'sizes' | 'georeferencing' | 'pixels';

/** A verdict is what is left of the readings once the evidence has been weighed. */
export interface Conclusion {
  /** The readings that are still possible, the likeliest first. */
  readonly readings: readonly Reading[];
  /** What settles it on the first of them, if anything does. */
  readonly settledBy?: Proof;
  /** Pixels put a piece where no reading does. */
  readonly contradicted?: boolean;
}

/** Any more would not fit on a screen, or help. */
const MOST_READINGS = 6;
/** In a piece's pixels: georeferencing this close to a window was made from that reading. */
const FITS = 0.02;
/** In the base's pixels: how far from its window a piece may be seen, besides what the sighting itself allows. */
const SEEN_WITHIN = 0.75;
/** And how much further, if what was matched is an old photo and not the tile's own pixels. */
const LAID_BY_HAND = 8;

export function isPlacedOnWindow(base: Base, window: Window, size: Size, placed: Affine): boolean {
  return (['exact', 'legacy'] as const).some(
    (origin) => offset(placeWindow(base.tile.affine, window, size, origin), placed, size).pixels <= FITS,
  );
}

/** Readings that put every piece within a pixel of the same place count as one. */
function distinct(readings: readonly Reading[]): Reading[] {
  const kept: Reading[] = [];
  for (const reading of readings) {
    const alike = (other: Reading): boolean =>
      reading.positions.every(
        (_, i) => edgeDistance(windowOfPiece(reading, i), windowOfPiece(other, i)) * reading.scale <= 1,
      );
    if (!kept.some(alike) && kept.push(reading) === MOST_READINGS) break;
  }
  return kept;
}

/** The readings that most of the georeferenced pieces fit. */
function byGeoreferencing(base: Base, pieces: readonly Piece[], readings: readonly Reading[]): Reading[] {
  const placed = pieces.filter((piece) => piece.placed && piece.size).length;
  const fitting = (reading: Reading): number =>
    pieces.filter(
      ({ size, placed: at }, i) => size && at && isPlacedOnWindow(base, windowOfPiece(reading, i), size, at),
    ).length;
  const scores = placed > 0 ? readings.map(fitting) : [];
  const best = Math.max(0, ...scores);
  return best > placed / 2 ? readings.filter((_, i) => scores[i] === best) : [];
}

/** The readings that most of the sighted pieces agree with. A few may have been misnamed, and are dealt with one by one. */
function byPixels(base: Base, pieces: readonly Piece[], readings: readonly Reading[]): Reading[] {
  const agreeing = (reading: Reading): number =>
    pieces.filter(({ size, pixelMatch: found }, i) => {
      const within =
        Math.max(SEEN_WITHIN, 1 / reading.scale) + (found?.near === undefined ? 0 : found.near + LAID_BY_HAND);
      return (
        size &&
        found &&
        edgeDistance(windowOf(base.tile.affine, found.affine, size), windowOfPiece(reading, i)) <= within
      );
    }).length;
  const scores = readings.map(agreeing);
  const best = Math.max(0, ...scores);
  return best > pieces.filter(({ pixelMatch: found }) => found).length / 2
    ? readings.filter((_, i) => scores[i] === best)
    : [];
}

/** A reading that needs nothing unusual to be supposed: a plain scale, no padding or overlap, and a grid that is known. */
function isPlain(reading: Reading, pieces: readonly Piece[], known: KnownLayout): boolean {
  const { layout, positions, scale, overlap, cut, reachesEdges } = reading;
  if (cut === 'padded' || overlap !== (known.overlap ?? 0) || !(known.scale || isPlainScale(scale))) return false;
  if (known.grid || known.scale) return true;
  if (pieces[0]?.numbers.length === 0) return sameScale(scale, 1);
  const ragged = unique(pieces.flatMap(({ size }) => (size ? sizeKey(size) : []))).length > 1;
  const filled =
    unique(positions.map((at) => cellIndex(gridOf(layout), at))).length === layout.columns.length * layout.rows.length;
  // Equal pieces that fill a grid at half size may as well be the top left quarter of one at full size.
  return reachesEdges && (ragged || (filled && positions.length > 1 && scale >= 1));
}

function isChosen(base: Base, { scale }: Reading, known: KnownLayout): boolean {
  return Boolean(known.scale) || isPlainScale(scale) || commonScales(base).some((each) => sameScale(each, scale));
}

function strangenessOfScale(base: Base, reading: Reading, known: KnownLayout): number {
  if (reading.scale === 1) return 0;
  if (isPlainScale(reading.scale)) return 1;
  return isChosen(base, reading, known) ? 3 : 5;
}

/**
 * How much a reading has to suppose.
 *
 * @example All the pieces at ×2 come to 1. Only some of them, at ×1.024 and overlapping, come to 5 + 2 + 0.5.
 */
function strangeness(base: Base, reading: Reading, known: KnownLayout): number {
  return (
    strangenessOfScale(base, reading, known) +
    (reading.reachesEdges ? 0 : 2) +
    (reading.overlap > (known.overlap ?? 0) ? 0.5 : 0)
  );
}

/** The readings that are left so far, and the strongest evidence that has narrowed them. */
interface Weighing {
  readonly base: Base;
  readonly pieces: readonly Piece[];
  readonly known: KnownLayout;
  readonly readings: readonly Reading[];
  readonly basis: Proof;
  /** Every piece has a position of its own, and most fit these readings. */
  readonly allPlaced?: boolean;
}

interface ReadingRule {
  readonly name: string;
  readonly example: string;
  /** Narrows the readings, or gives the verdict, or has nothing to say. */
  apply(weighing: Weighing): Partial<Weighing> | { verdict: Conclusion } | undefined;
}

/** In order, until one gives a verdict. */
const RULES: readonly ReadingRule[] = [
  {
    name: 'positions that most pieces have already',
    example: 'T_1_2.tif is tagged as lying right of T_1_1.tif, so the row comes first',
    apply({ base, pieces, readings }) {
      const fitted = byGeoreferencing(base, pieces, readings);
      return fitted.length > 0
        ? { readings: fitted, basis: 'georeferencing', allPlaced: pieces.every(({ placed }) => placed) }
        : undefined;
    },
  },
  {
    name: 'what the pixels show',
    example: 'T_1_2.jpg shows the ground below T_1_1.jpg, so the column comes first',
    apply({ base, pieces, readings }) {
      if (!pieces.some(({ pixelMatch: found }) => found)) return undefined;
      const agreed = byPixels(base, pieces, readings);
      return agreed.length > 0
        ? { readings: agreed, basis: 'pixels' }
        : { verdict: { readings: [], contradicted: true } };
    },
  },
  {
    name: 'those two leave one place for each piece',
    example: 'T_1_1 and T_2_2 lie the same whether the row or the column comes first',
    apply({ readings, basis, allPlaced }) {
      if (basis === 'sizes' || !(allPlaced || distinct(readings).length === 1)) return undefined;
      const fullest = readings.toSorted((a, b) => Number(b.reachesEdges) - Number(a.reachesEdges));
      return { verdict: { readings: fullest.slice(0, 1), settledBy: basis } };
    },
  },
  {
    name: 'an order that no program is known for needs a position to speak for it',
    example: 'T-0-1 is not taken to count its rows from the bottom',
    apply({ readings, basis }) {
      const likely = readings.filter(({ order }) => !order.unlikely);
      return likely.length > 0 || basis === 'sizes' ? { readings: likely } : undefined;
    },
  },
  {
    name: 'a reading that supposes nothing unusual',
    example: 'widths of 128, 128, 128 and 116 make up a tile of 500 in just one way',
    apply({ pieces, known, readings, basis }) {
      const plain = distinct(readings.filter((reading) => isPlain(reading, pieces, known)));
      return plain.length > 0
        ? { verdict: { readings: plain, settledBy: plain.length === 1 ? basis : undefined } }
        : undefined;
    },
  },
  {
    name: 'the least strange, which is sure only if it is alone, fills the tile and has a scale that people choose',
    example: 'pieces of 144 that share 16 make up a tile of 400, and nothing else does',
    apply({ base, pieces, known, readings, basis }) {
      const ranked = readings
        .map((reading) => ({ reading, rank: strangeness(base, reading, known) }))
        .sort((a, b) => a.rank - b.rank);
      const left = distinct(ranked.map(({ reading }) => reading));
      const [only, other] = left;
      const sure = only && !other && isChosen(base, only, known) && only.reachesEdges && pieces.length > 1;
      return { verdict: { readings: left, settledBy: sure ? basis : undefined } };
    },
  },
];

export function chooseArrangement(
  base: Base,
  pieces: readonly Piece[],
  readings: readonly Reading[],
  known: KnownLayout,
): Conclusion {
  let weighing: Weighing = { base, pieces, known, readings, basis: 'sizes' };
  for (const rule of RULES) {
    const result = rule.apply(weighing);
    if (result && 'verdict' in result) return result.verdict;
    weighing = { ...weighing, ...result };
  }
  return { readings: weighing.readings };
}

export function findArrangement(
  base: Base,
  pieces: readonly Piece[],
  orders: readonly Numbering[],
  known: KnownLayout,
): Conclusion {
  // Pieces that are all in place need only be tried at the scale that they have, which is far quicker.
  const quick =
    pieces.every(({ placed }) => placed) &&
    chooseArrangement(base, pieces, possibleArrangements(base, pieces, orders, known, []), known);
  return quick && quick.settledBy === 'georeferencing'
    ? quick
    : chooseArrangement(base, pieces, possibleArrangements(base, pieces, orders, known), known);
}
