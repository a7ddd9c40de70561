// Chooses among the possible arrangements of some pieces, by their georeferencing, pixel matches and sizes.
import { unique } from '../common/collections.ts';
import { type Affine, offset, type Size, sizeKey } from '../geo/affine.ts';
import { cellIndex, gridOf } from '../geo/layout.ts';
import { isPlainScale, sameScale } from '../geo/scale.ts';
import { edgeDistance, placeWindow, type Window, windowOf } from '../geo/window.ts';
import type { Numbering } from '../names/schemes/scheme.ts';
import type { Base } from './cell.ts';
import {
  type Arrangement,
  commonScales,
  type KnownLayout,
  type Piece,
  possibleArrangements,
  windowOfPiece,
} from './readings.ts';

export type EvidenceKind = 'sizes' | 'georeferencing' | 'pixels';

/** What is left of the possible arrangements once the evidence has been weighed. */
export interface Conclusion {
  /** The arrangements that are still possible, the likeliest first. */
  readonly readings: readonly Arrangement[];
  /** The evidence that confirms the first arrangement, or undefined if the choice is still open. */
  readonly settledBy?: EvidenceKind;
  /** True if pixel matches put the pieces where no arrangement does. */
  readonly contradicted?: boolean;
}

/** More arrangements than this would not fit on a screen, or help the user to choose. */
const MAX_ARRANGEMENTS = 6;
/** How far a piece's georeferencing may be from a window and still fit it, in the piece's pixels. */
const GEOREFERENCING_TOLERANCE = 0.02;
/** How far a pixel match may be from a window and still fit it, in tile pixels, on top of the match's own error. */
const MATCH_TOLERANCE = 0.75;
/** The extra distance allowed for a near match, in tile pixels, since an old photo is aligned by hand. */
const MANUAL_ALIGNMENT_TOLERANCE = 8;

/** Whether a geotransform puts an image of this size on a window of the tile, with the exact or the legacy origin. */
export function isPlacedOnWindow(base: Base, window: Window, size: Size, placed: Affine): boolean {
  return (['exact', 'legacy'] as const).some(
    (origin) =>
      offset(placeWindow(base.tile.affine, window, size, origin), placed, size).pixels <= GEOREFERENCING_TOLERANCE,
  );
}

/** The first few distinct arrangements. Two count as one if they put every piece within a pixel of the same place. */
function distinct(arrangements: readonly Arrangement[]): Arrangement[] {
  const kept: Arrangement[] = [];
  for (const arrangement of arrangements) {
    const isEquivalent = (other: Arrangement): boolean =>
      arrangement.positions.every(
        (_, i) => edgeDistance(windowOfPiece(arrangement, i), windowOfPiece(other, i)) * arrangement.scale <= 1,
      );
    if (!kept.some(isEquivalent)) kept.push(arrangement);
    if (kept.length === MAX_ARRANGEMENTS) break;
  }
  return kept;
}

/** The arrangements that the most georeferenced pieces fit. Empty unless more than half of those pieces fit. */
function fittingGeoreferencing(
  base: Base,
  pieces: readonly Piece[],
  arrangements: readonly Arrangement[],
): Arrangement[] {
  const placedCount = pieces.filter((piece) => piece.placed && piece.size).length;
  const countFitting = (arrangement: Arrangement): number =>
    pieces.filter(
      ({ size, placed }, i) => size && placed && isPlacedOnWindow(base, windowOfPiece(arrangement, i), size, placed),
    ).length;
  const scores = placedCount > 0 ? arrangements.map(countFitting) : [];
  const best = Math.max(0, ...scores);
  return best > placedCount / 2 ? arrangements.filter((_, i) => scores[i] === best) : [];
}

/**
 * The arrangements that the most pixel matches agree with. Empty unless more than half agree. The other pieces may
 * have been misnamed, and are reported one by one later.
 */
function fittingPixelMatches(
  base: Base,
  pieces: readonly Piece[],
  arrangements: readonly Arrangement[],
): Arrangement[] {
  const countFitting = (arrangement: Arrangement): number =>
    pieces.filter(({ size, pixelMatch }, i) => {
      if (!size || !pixelMatch) return false;
      const matchError = pixelMatch.near === undefined ? 0 : pixelMatch.near + MANUAL_ALIGNMENT_TOLERANCE;
      const tolerance = Math.max(MATCH_TOLERANCE, 1 / arrangement.scale) + matchError;
      const matchedWindow = windowOf(base.tile.affine, pixelMatch.affine, size);
      return edgeDistance(matchedWindow, windowOfPiece(arrangement, i)) <= tolerance;
    }).length;
  const scores = arrangements.map(countFitting);
  const best = Math.max(0, ...scores);
  const matchedCount = pieces.filter(({ pixelMatch }) => pixelMatch).length;
  return best > matchedCount / 2 ? arrangements.filter((_, i) => scores[i] === best) : [];
}

/**
 * Whether an arrangement assumes nothing unusual: it has a plain scale, no unexpected padding or overlap, and a grid
 * that is given or is evident from the pieces.
 */
function isOrdinary(arrangement: Arrangement, pieces: readonly Piece[], known: KnownLayout): boolean {
  const { layout, positions, scale, overlap, cut, reachesEdges } = arrangement;
  if (cut === 'padded' || overlap !== (known.overlap ?? 0) || !(known.scale || isPlainScale(scale))) return false;
  if (known.grid || known.scale) return true;
  if (pieces[0]?.numbers.length === 0) return sameScale(scale, 1);
  const hasMixedSizes = unique(pieces.flatMap(({ size }) => (size ? sizeKey(size) : []))).length > 1;
  const fillsGrid =
    unique(positions.map((at) => cellIndex(gridOf(layout), at))).length === layout.columns.length * layout.rows.length;
  // Equal pieces that fill a grid at half size may as well be the top left quarter of one at full size.
  return reachesEdges && (hasMixedSizes || (fillsGrid && positions.length > 1 && scale >= 1));
}

/** Whether the scale was given, or is one that people choose: a plain factor, or one that gives a round pixel size. */
function hasLikelyScale(base: Base, { scale }: Arrangement, known: KnownLayout): boolean {
  return Boolean(known.scale) || isPlainScale(scale) || commonScales(base).some((each) => sameScale(each, scale));
}

/** What each assumption adds to an arrangement's penalty. */
const PENALTY = {
  fullScale: 0,
  plainScale: 1,
  likelyScale: 3,
  unlikelyScale: 5,
  missingPieces: 2,
  unexpectedOverlap: 0.5,
};

function scalePenalty(base: Base, arrangement: Arrangement, known: KnownLayout): number {
  if (arrangement.scale === 1) return PENALTY.fullScale;
  if (isPlainScale(arrangement.scale)) return PENALTY.plainScale;
  return hasLikelyScale(base, arrangement, known) ? PENALTY.likelyScale : PENALTY.unlikelyScale;
}

/**
 * How unlikely an arrangement is. The lowest penalty is the likeliest.
 *
 * @example A full set of pieces at ×2 scores 1. A partial set at ×1.024 with overlap scores 5 + 2 + 0.5.
 */
function penaltyOf(base: Base, arrangement: Arrangement, known: KnownLayout): number {
  return (
    scalePenalty(base, arrangement, known) +
    (arrangement.reachesEdges ? 0 : PENALTY.missingPieces) +
    (arrangement.overlap > (known.overlap ?? 0) ? PENALTY.unexpectedOverlap : 0)
  );
}

/** The arrangements that are left so far, and the strongest evidence that has narrowed them. */
interface Shortlist {
  readonly base: Base;
  readonly pieces: readonly Piece[];
  readonly known: KnownLayout;
  readonly arrangements: readonly Arrangement[];
  readonly basis: EvidenceKind;
  /** True if every piece is georeferenced, and most of them fit these arrangements. */
  readonly allPlaced?: boolean;
}

interface ArrangementRule {
  readonly name: string;
  readonly example: string;
  /** Returns a narrower shortlist, or the final conclusion, or undefined if the rule does not apply. */
  apply(shortlist: Shortlist): Partial<Shortlist> | { verdict: Conclusion } | undefined;
}

/** The rules are applied in this order, until one of them gives a conclusion. */
const RULES: readonly ArrangementRule[] = [
  {
    name: 'keep the arrangements that most georeferenced pieces fit',
    example: 'T_1_2.tif is tagged as lying right of T_1_1.tif, so the row comes first',
    apply({ base, pieces, arrangements }) {
      const fitted = fittingGeoreferencing(base, pieces, arrangements);
      return fitted.length > 0
        ? { arrangements: fitted, basis: 'georeferencing', allPlaced: pieces.every(({ placed }) => placed) }
        : undefined;
    },
  },
  {
    name: 'keep the arrangements that most pixel matches fit',
    example: 'T_1_2.jpg shows the area below T_1_1.jpg, so the column comes first',
    apply({ base, pieces, arrangements }) {
      if (!pieces.some(({ pixelMatch }) => pixelMatch)) return undefined;
      const agreed = fittingPixelMatches(base, pieces, arrangements);
      return agreed.length > 0
        ? { arrangements: agreed, basis: 'pixels' }
        : { verdict: { readings: [], contradicted: true } };
    },
  },
  {
    name: 'conclude if georeferencing or pixel matches leave one position for each piece',
    example: 'T_1_1 and T_2_2 lie the same whether the row or the column comes first',
    apply({ arrangements, basis, allPlaced }) {
      if (basis === 'sizes' || !(allPlaced || distinct(arrangements).length === 1)) return undefined;
      const fullest = arrangements.toSorted((a, b) => Number(b.reachesEdges) - Number(a.reachesEdges));
      return { verdict: { readings: fullest.slice(0, 1), settledBy: basis } };
    },
  },
  {
    name: 'drop numberings that no known program uses, unless only those fit the positions',
    example: 'T-0-1 is not taken to count its rows from the bottom',
    apply({ arrangements, basis }) {
      const likely = arrangements.filter(({ order }) => !order.unlikely);
      return likely.length > 0 || basis === 'sizes' ? { arrangements: likely } : undefined;
    },
  },
  {
    name: 'prefer the arrangements that assume nothing unusual',
    example: 'widths of 128, 128, 128 and 116 make up a tile of 500 in just one way',
    apply({ pieces, known, arrangements, basis }) {
      const plain = distinct(arrangements.filter((arrangement) => isOrdinary(arrangement, pieces, known)));
      return plain.length > 0
        ? { verdict: { readings: plain, settledBy: plain.length === 1 ? basis : undefined } }
        : undefined;
    },
  },
  {
    name: 'rank by penalty, and confirm only a sole arrangement that fills the tile at a likely scale',
    example: 'pieces of 144 that share 16 make up a tile of 400, and nothing else does',
    apply({ base, pieces, known, arrangements, basis }) {
      const ranked = arrangements
        .map((arrangement) => ({ arrangement, rank: penaltyOf(base, arrangement, known) }))
        .sort((a, b) => a.rank - b.rank);
      const left = distinct(ranked.map(({ arrangement }) => arrangement));
      const [only, other] = left;
      const isConfirmed = only && !other && hasLikelyScale(base, only, known) && only.reachesEdges && pieces.length > 1;
      return { verdict: { readings: left, settledBy: isConfirmed ? basis : undefined } };
    },
  },
];

/** Narrows the given arrangements to those that the evidence supports, and says whether one is confirmed. */
export function chooseArrangement(
  base: Base,
  pieces: readonly Piece[],
  arrangements: readonly Arrangement[],
  known: KnownLayout,
): Conclusion {
  let shortlist: Shortlist = { base, pieces, known, arrangements, basis: 'sizes' };
  for (const rule of RULES) {
    const result = rule.apply(shortlist);
    if (result && 'verdict' in result) return result.verdict;
    shortlist = { ...shortlist, ...result };
  }
  return { readings: shortlist.arrangements };
}

/** Lists the possible arrangements of the pieces under these numberings, and chooses among them. */
export function findArrangement(
  base: Base,
  pieces: readonly Piece[],
  orders: readonly Numbering[],
  known: KnownLayout,
): Conclusion {
  // If every piece is georeferenced, first try only the scale that they have, which is much faster.
  if (pieces.every(({ placed }) => placed)) {
    const atOwnScale = chooseArrangement(base, pieces, possibleArrangements(base, pieces, orders, known, []), known);
    if (atOwnScale.settledBy === 'georeferencing') return atOwnScale;
  }
  return chooseArrangement(base, pieces, possibleArrangements(base, pieces, orders, known), known);
}
