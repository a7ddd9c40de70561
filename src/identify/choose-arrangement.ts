// Which arrangement the evidence settles on, if any.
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

export type EvidenceKind = 'sizes' | 'georeferencing' | 'pixels';

/** A verdict is what is left of the arrangements once the evidence has been weighed. */
export interface Conclusion {
  /** The arrangements that are still possible, the likeliest first. */
  readonly arrangements: readonly Reading[];
  /** What settles it on the first of them, if anything does. */
  readonly settledBy?: EvidenceKind;
  /** Pixels put a piece where no arrangement does. */
  readonly contradicted?: boolean;
}

/** Any more would not fit on a screen, or help. */
const MAX_ARRANGEMENTS = 6;
/** In a piece's pixels: georeferencing this close to a window was made from that arrangement. */
const GEOREFERENCING_TOLERANCE = 0.02;
/** In the base's pixels: how far from its window a piece may be seen, besides what the sighting itself allows. */
const MATCH_TOLERANCE = 0.75;
/** And how much further, if what was matched is an old photo and not the tile's own pixels. */
const MANUAL_ALIGNMENT_TOLERANCE = 8;

export function isPlacedOnWindow(base: Base, window: Window, size: Size, placed: Affine): boolean {
  return (['exact', 'legacy'] as const).some(
    (origin) => offset(placeWindow(base.tile.affine, window, size, origin), placed, size).pixels <= GEOREFERENCING_TOLERANCE,
  );
}

/** Readings that put every piece within a pixel of the same place count as one. */
function distinct(arrangements: readonly Reading[]): Reading[] {
  const kept: Reading[] = [];
  for (const arrangement of arrangements) {
    const alike = (other: Reading): boolean =>
      arrangement.positions.every(
        (_, i) => edgeDistance(windowOfPiece(arrangement, i), windowOfPiece(other, i)) * arrangement.scale <= 1,
      );
    if (!kept.some(alike) && kept.push(arrangement) === MAX_ARRANGEMENTS) break;
  }
  return kept;
}

/** The arrangements that most of the georeferenced pieces fit. */
function fittingGeoreferencing(base: Base, pieces: readonly Piece[], arrangements: readonly Reading[]): Reading[] {
  const placed = pieces.filter((piece) => piece.placed && piece.size).length;
  const fitting = (arrangement: Reading): number =>
    pieces.filter(
      ({ size, placed: at }, i) => size && at && isPlacedOnWindow(base, windowOfPiece(arrangement, i), size, at),
    ).length;
  const scores = placed > 0 ? arrangements.map(fitting) : [];
  const best = Math.max(0, ...scores);
  return best > placed / 2 ? arrangements.filter((_, i) => scores[i] === best) : [];
}

/** The arrangements that most of the sighted pieces agree with. A few may have been misnamed, and are dealt with one by one. */
function fittingPixelMatches(base: Base, pieces: readonly Piece[], arrangements: readonly Reading[]): Reading[] {
  const agreeing = (arrangement: Reading): number =>
    pieces.filter(({ size, pixelMatch: found }, i) => {
      const within =
        Math.max(MATCH_TOLERANCE, 1 / arrangement.scale) + (found?.near === undefined ? 0 : found.near + MANUAL_ALIGNMENT_TOLERANCE);
      return (
        size &&
        found &&
        edgeDistance(windowOf(base.tile.affine, found.affine, size), windowOfPiece(arrangement, i)) <= within
      );
    }).length;
  const scores = arrangements.map(agreeing);
  const best = Math.max(0, ...scores);
  return best > pieces.filter(({ pixelMatch: found }) => found).length / 2
    ? arrangements.filter((_, i) => scores[i] === best)
    : [];
}

/** A arrangement that needs nothing unusual to be supposed: a plain scale, no padding or overlap, and a grid that is known. */
function isOrdinary(arrangement: Reading, pieces: readonly Piece[], known: KnownLayout): boolean {
  const { layout, positions, scale, overlap, cut, reachesEdges } = arrangement;
  if (cut === 'padded' || overlap !== (known.overlap ?? 0) || !(known.scale || isPlainScale(scale))) return false;
  if (known.grid || known.scale) return true;
  if (pieces[0]?.numbers.length === 0) return sameScale(scale, 1);
  const ragged = unique(pieces.flatMap(({ size }) => (size ? sizeKey(size) : []))).length > 1;
  const filled =
    unique(positions.map((at) => cellIndex(gridOf(layout), at))).length === layout.columns.length * layout.rows.length;
  // Equal pieces that fill a grid at half size may as well be the top left quarter of one at full size.
  return reachesEdges && (ragged || (filled && positions.length > 1 && scale >= 1));
}

function hasLikelyScale(base: Base, { scale }: Reading, known: KnownLayout): boolean {
  return Boolean(known.scale) || isPlainScale(scale) || commonScales(base).some((each) => sameScale(each, scale));
}

function scalePenalty(base: Base, arrangement: Reading, known: KnownLayout): number {
  if (arrangement.scale === 1) return 0;
  if (isPlainScale(arrangement.scale)) return 1;
  return hasLikelyScale(base, arrangement, known) ? 3 : 5;
}

/**
 * How much a arrangement has to suppose.
 *
 * @example All the pieces at ×2 come to 1. Only some of them, at ×1.024 and overlapping, come to 5 + 2 + 0.5.
 */
function penaltyOf(base: Base, arrangement: Reading, known: KnownLayout): number {
  return (
    scalePenalty(base, arrangement, known) +
    (arrangement.reachesEdges ? 0 : 2) +
    (arrangement.overlap > (known.overlap ?? 0) ? 0.5 : 0)
  );
}

/** The arrangements that are left so far, and the strongest evidence that has narrowed them. */
interface Shortlist {
  readonly base: Base;
  readonly pieces: readonly Piece[];
  readonly known: KnownLayout;
  readonly arrangements: readonly Reading[];
  readonly basis: EvidenceKind;
  /** Every piece has a position of its own, and most fit these arrangements. */
  readonly allPlaced?: boolean;
}

interface ArrangementRule {
  readonly name: string;
  readonly example: string;
  /** Narrows the arrangements, or gives the verdict, or has nothing to say. */
  apply(shortlist: Shortlist): Partial<Shortlist> | { verdict: Conclusion } | undefined;
}

/** In order, until one gives a verdict. */
const RULES: readonly ArrangementRule[] = [
  {
    name: 'positions that most pieces have already',
    example: 'T_1_2.tif is tagged as lying right of T_1_1.tif, so the row comes first',
    apply({ base, pieces, arrangements }) {
      const fitted = fittingGeoreferencing(base, pieces, arrangements);
      return fitted.length > 0
        ? { arrangements: fitted, basis: 'georeferencing', allPlaced: pieces.every(({ placed }) => placed) }
        : undefined;
    },
  },
  {
    name: 'what the pixels show',
    example: 'T_1_2.jpg shows the ground below T_1_1.jpg, so the column comes first',
    apply({ base, pieces, arrangements }) {
      if (!pieces.some(({ pixelMatch: found }) => found)) return undefined;
      const agreed = fittingPixelMatches(base, pieces, arrangements);
      return agreed.length > 0
        ? { arrangements: agreed, basis: 'pixels' }
        : { verdict: { arrangements: [], contradicted: true } };
    },
  },
  {
    name: 'those two leave one place for each piece',
    example: 'T_1_1 and T_2_2 lie the same whether the row or the column comes first',
    apply({ arrangements, basis, allPlaced }) {
      if (basis === 'sizes' || !(allPlaced || distinct(arrangements).length === 1)) return undefined;
      const fullest = arrangements.toSorted((a, b) => Number(b.reachesEdges) - Number(a.reachesEdges));
      return { verdict: { arrangements: fullest.slice(0, 1), settledBy: basis } };
    },
  },
  {
    name: 'an order that no program is known for needs a position to speak for it',
    example: 'T-0-1 is not taken to count its rows from the bottom',
    apply({ arrangements, basis }) {
      const likely = arrangements.filter(({ order }) => !order.unlikely);
      return likely.length > 0 || basis === 'sizes' ? { arrangements: likely } : undefined;
    },
  },
  {
    name: 'a arrangement that supposes nothing unusual',
    example: 'widths of 128, 128, 128 and 116 make up a tile of 500 in just one way',
    apply({ pieces, known, arrangements, basis }) {
      const plain = distinct(arrangements.filter((arrangement) => isOrdinary(arrangement, pieces, known)));
      return plain.length > 0
        ? { verdict: { arrangements: plain, settledBy: plain.length === 1 ? basis : undefined } }
        : undefined;
    },
  },
  {
    name: 'the least strange, which is sure only if it is alone, fills the tile and has a scale that people choose',
    example: 'pieces of 144 that share 16 make up a tile of 400, and nothing else does',
    apply({ base, pieces, known, arrangements, basis }) {
      const ranked = arrangements
        .map((arrangement) => ({ arrangement, rank: penaltyOf(base, arrangement, known) }))
        .sort((a, b) => a.rank - b.rank);
      const left = distinct(ranked.map(({ arrangement }) => arrangement));
      const [only, other] = left;
      const sure = only && !other && hasLikelyScale(base, only, known) && only.reachesEdges && pieces.length > 1;
      return { verdict: { arrangements: left, settledBy: sure ? basis : undefined } };
    },
  },
];

export function chooseArrangement(
  base: Base,
  pieces: readonly Piece[],
  arrangements: readonly Reading[],
  known: KnownLayout,
): Conclusion {
  let shortlist: Shortlist = { base, pieces, known, arrangements, basis: 'sizes' };
  for (const rule of RULES) {
    const result = rule.apply(shortlist);
    if (result && 'verdict' in result) return result.verdict;
    shortlist = { ...shortlist, ...result };
  }
  return { arrangements: shortlist.arrangements };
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
