// Which reading the evidence settles on, if any.
import { unique } from '../common/collections.ts';
import { type Affine, offset, type Size, sizeKey } from '../geo/affine.ts';
import { cellIndex, gridOf } from '../geo/layout.ts';
import { isPlainScale, sameScale } from '../geo/scale.ts';
import { edgeDistance, placeWindow, type Window, windowOf } from '../geo/window.ts';
import type { Base } from './cell.ts';
import { allReadings, chosenScales, type Known, type Piece, type Reading, windowOfPiece } from './readings.ts';
import type { Order } from './schemes/scheme.ts';

export type Evidence = 'sizes' | 'georeferencing' | 'pixels';

export interface Verdict {
  /** The readings that are still possible, the likeliest first. */
  readonly readings: readonly Reading[];
  /** What settles it on the first of them, if anything does. */
  readonly by?: Evidence;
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

export function fitsWindow(base: Base, window: Window, size: Size, placed: Affine): boolean {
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
    pieces.filter(({ size, placed: at }, i) => size && at && fitsWindow(base, windowOfPiece(reading, i), size, at))
      .length;
  const scores = placed > 0 ? readings.map(fitting) : [];
  const best = Math.max(0, ...scores);
  return best > placed / 2 ? readings.filter((_, i) => scores[i] === best) : [];
}

/** The readings that most of the sighted pieces agree with. A few may have been misnamed, and are dealt with one by one. */
function byPixels(base: Base, pieces: readonly Piece[], readings: readonly Reading[]): Reading[] {
  const agreeing = (reading: Reading): number =>
    pieces.filter(({ size, seen }, i) => {
      const within =
        Math.max(SEEN_WITHIN, 1 / reading.scale) + (seen?.near === undefined ? 0 : seen.near + LAID_BY_HAND);
      return (
        size && seen && edgeDistance(windowOf(base.tile.affine, seen.affine, size), windowOfPiece(reading, i)) <= within
      );
    }).length;
  const scores = readings.map(agreeing);
  const best = Math.max(0, ...scores);
  return best > pieces.filter(({ seen }) => seen).length / 2 ? readings.filter((_, i) => scores[i] === best) : [];
}

/** A reading that needs nothing unusual to be supposed: a plain scale, no padding or overlap, and a grid that is known. */
function isPlain(reading: Reading, pieces: readonly Piece[], known: Known): boolean {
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

function isChosen(base: Base, { scale }: Reading, known: Known): boolean {
  return Boolean(known.scale) || isPlainScale(scale) || chosenScales(base).some((each) => sameScale(each, scale));
}

/** How much a reading has to suppose. */
function strangeness(base: Base, reading: Reading, known: Known): number {
  const scale = reading.scale === 1 ? 0 : isPlainScale(reading.scale) ? 1 : isChosen(base, reading, known) ? 3 : 5;
  return scale + (reading.reachesEdges ? 0 : 2) + (reading.overlap > (known.overlap ?? 0) ? 0.5 : 0);
}

export function weigh(base: Base, pieces: readonly Piece[], all: readonly Reading[], known: Known): Verdict {
  const fitted = byGeoreferencing(base, pieces, all);
  let readings = fitted.length > 0 ? fitted : all;
  const looked = pieces.some(({ seen }) => seen);
  if (looked) readings = byPixels(base, pieces, readings);
  if (looked && readings.length === 0) return { readings, contradicted: true };
  const evidence: Evidence = looked ? 'pixels' : fitted.length > 0 ? 'georeferencing' : 'sizes';
  const everyPiece = fitted.length > 0 && pieces.every(({ placed }) => placed);
  if (evidence !== 'sizes' && (everyPiece || distinct(readings).length === 1)) {
    return {
      readings: readings.toSorted((a, b) => Number(b.reachesEdges) - Number(a.reachesEdges)).slice(0, 1),
      by: evidence,
    };
  }

  const likely = readings.filter(({ order }) => !order.unlikely);
  if (likely.length > 0 || evidence === 'sizes') readings = likely;
  const plain = readings.filter((reading) => isPlain(reading, pieces, known));
  const ranked = (): Reading[] =>
    readings
      .map((reading) => ({ reading, rank: strangeness(base, reading, known) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ reading }) => reading);
  const left = distinct(plain.length > 0 ? plain : ranked());
  const [only] = left;
  const sure =
    only &&
    left.length === 1 &&
    (plain.length > 0 || (isChosen(base, only, known) && only.reachesEdges && pieces.length > 1));
  return { readings: left, by: sure ? evidence : undefined };
}

export function verdictOn(base: Base, pieces: readonly Piece[], orders: readonly Order[], known: Known): Verdict {
  // Pieces that are all in place need only be tried at the scale that they have, which is far quicker.
  const quick =
    pieces.every(({ placed }) => placed) && weigh(base, pieces, allReadings(base, pieces, orders, known, []), known);
  return quick && quick.by === 'georeferencing'
    ? quick
    : weigh(base, pieces, allReadings(base, pieces, orders, known), known);
}
