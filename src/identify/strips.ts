// The ways in which pieces of known sizes could lie along one axis. Everything here is in the pieces' own pixels.
import { isDefined, unique } from '../common/collections.ts';
import { LIMITS } from '../common/limits.ts';
import { fixedStrips, flipStrips, type Strip, stripsInTurn } from '../geo/layout.ts';

/** What is known along one axis. */
export interface AxisFacts {
  /** The size of each column or row, up to the last that has a piece. It is undefined for one with no piece. */
  readonly sizes: readonly (number | undefined)[];
  /** Where each column or row starts, if georeferencing or a pixel match shows it. */
  readonly starts: readonly (number | undefined)[];
  /** The tile's length along this axis. */
  readonly total: number;
  /** The number of columns or rows, if a name or an option gives it. */
  readonly parts?: number;
  /** True if the pieces are numbered from the far end, so that the short one may come first. */
  readonly numberedFromEnd?: boolean;
}

/** One way to divide an axis into strips (columns or rows) that fits the pieces. */
export interface AxisFit {
  readonly strips: readonly Strip[];
  /** True if the last strip has a piece, so that the pieces reach the tile's edge. */
  readonly reachesEdge: boolean;
  /** True if the last piece runs past the tile's edge. */
  readonly padded?: boolean;
}

/** Whether there is the expected number of strips, and each has the size of its piece. */
function fitsSizes(strips: readonly Strip[], { sizes, parts = strips.length }: AxisFacts): boolean {
  const inRange = strips.length === parts && parts <= LIMITS.divisor;
  return inRange && sizes.every((size, i) => size === undefined || size === strips[i]?.length);
}

/** The distance from one strip to the next that each known start implies, if the strips are evenly spaced. */
function stepsFromStarts(starts: AxisFacts['starts']): number[] {
  return starts.map((start, i) => (start && i > 0 ? start / i : undefined)).filter(isDefined);
}

/** The fit for pieces of any sizes that add up to the tile. Empty if they do not, or if one is missing. */
function edgeToEdgeFits(facts: AxisFacts, overlap: number): AxisFit[] {
  const sizes = facts.sizes.filter((size) => size !== undefined);
  if (sizes.length < facts.sizes.length) return [];
  const strips = stripsInTurn(sizes, overlap);
  const last = strips.at(-1);
  const addsUp = last && last.start + last.length === facts.total && sizes.every((size) => size > overlap);
  return addsUp && fitsSizes(strips, facts) ? [{ strips, reachesEdge: true }] : [];
}

/** The fits for pieces of one size, of which the last is cut short or padded. Any of the pieces may be missing. */
function fixedSizeFits(facts: AxisFacts, overlap: number): AxisFit[] {
  const { sizes, starts, total } = facts;
  // If only the last piece is here, its position is all that tells the size of the others.
  const fromStarts = stepsFromStarts(starts).map((step) => Math.round(step) + overlap);
  const lengths = unique([Math.max(...sizes.map((size) => size ?? 0)), ...fromStarts.slice(-1)]);
  return lengths.flatMap((size): AxisFit[] => {
    const stripCount = Math.max(1, Math.ceil((total - overlap) / (size - overlap)));
    if (
      size <= overlap ||
      stripCount > LIMITS.divisor ||
      stripCount < sizes.length ||
      stripCount !== (facts.parts ?? stripCount)
    )
      return [];
    const strips = fixedStrips(total, size, overlap);
    const ways = [strips, ...(facts.numberedFromEnd ? [flipStrips(strips, total)] : [])].filter((way) =>
      fitsSizes(way, facts),
    );
    if (ways.length > 0) return ways.map((way) => ({ strips: way, reachesEdge: way.length === sizes.length }));
    const padded = strips.map(({ start }) => ({ start, length: size }));
    return fitsSizes(padded, facts) ? [{ strips: padded, reachesEdge: true, padded: true }] : [];
  });
}

/**
 * The fit for equal parts that were rounded to whole pixels, of which some may be missing. For example, 483 pixels
 * in four parts may be cut at 120, 241 and 362.
 */
function roundedPartFits(facts: AxisFacts): AxisFit[] {
  const { sizes, starts, total, parts } = facts;
  if (!parts || total % parts === 0) return [];
  const edges = Array.from({ length: parts + 1 }, (_, i) => {
    const previousStart = starts[i - 1];
    const previousSize = sizes[i - 1];
    const previousEnd = previousStart !== undefined && previousSize ? previousStart + previousSize : undefined;
    return Math.round(starts[i] ?? previousEnd ?? (i * total) / parts);
  });
  // Rounding each part the same way drifts by less than a pixel for each.
  const isNearlyEqual = edges.every((edge, i) => Math.abs(edge - (i * total) / parts) < (i % parts === 0 ? 0.5 : i));
  const strips = stripsInTurn(edges.slice(1).map((edge, i) => edge - (edges[i] as number)));
  const reachesEdge = sizes.length === parts;
  if (starts.some((start) => start !== undefined))
    return isNearlyEqual && fitsSizes(strips, facts) ? [{ strips, reachesEdge }] : [];
  // With no position to go by, the sizes must fit just one way of rounding.
  const ways = [Math.floor, Math.round, Math.ceil]
    .map((round) =>
      stripsInTurn(edges.slice(1).map((_, i) => round(((i + 1) * total) / parts) - round((i * total) / parts))),
    )
    .filter((way) => fitsSizes(way, facts));
  const startsOfPieces = (way: readonly Strip[]): string =>
    way
      .filter((_, i) => sizes[i])
      .map(({ start }) => start)
      .join();
  return unique(ways.map(startsOfPieces)).length === 1
    ? ways.slice(0, 1).map((way) => ({ strips: way, reachesEdge }))
    : [];
}

/** Every way in which the pieces could lie along an axis with this overlap. An exact sum rules out the others. */
export function axisFits(facts: AxisFacts, overlap: number): AxisFit[] {
  const exact = edgeToEdgeFits(facts, overlap);
  return exact.length > 0
    ? exact
    : [...fixedSizeFits(facts, overlap), ...(overlap === 0 ? roundedPartFits(facts) : [])];
}

/**
 * The overlaps that the pieces' sizes or positions along an axis suggest.
 *
 * @example Three pieces of 144 on a tile of 400 have 32 to spare, which is 16 at each of their two joins.
 */
export function suggestedOverlaps({ sizes, starts, total }: AxisFacts): number[] {
  const sum = sizes.reduce((all: number, size) => all + (size ?? Number.NaN), 0);
  const first = sizes.find((size) => size !== undefined) ?? 0;
  const fromStarts = stepsFromStarts(starts).map((step) => Math.round(first - step));
  const overlaps = [(sum - total) / (sizes.length - 1), ...fromStarts.slice(0, 2)];
  return overlaps.filter((overlap) => Number.isInteger(overlap) && overlap > 0 && overlap <= first / 2);
}
