// The ways in which pieces of known sizes could lie along one axis. Everything here is in the pieces' own pixels.
import { unique } from '../common/collections.ts';
import { LIMITS } from '../common/limits.ts';
import { fixedStrips, flipStrips, type Strip, stripsInTurn } from '../geo/layout.ts';

/** What is known along one axis. */
export interface AxisFacts {
  /** The size of each column or row, as far as the last that has a piece. */
  readonly sizes: readonly (number | undefined)[];
  /** Where each starts, if georeferencing or pixels say so. */
  readonly starts: readonly (number | undefined)[];
  /** The tile's size. */
  readonly total: number;
  /** How many there are, if a name or an option says. */
  readonly parts?: number;
  /** They are numbered from the far end, so the short one may come first. */
  readonly numberedFromEnd?: boolean;
}

export interface AxisFit {
  readonly strips: readonly Strip[];
  /** The last strip has a piece, and it ends with the tile. */
  readonly reachesEdge: boolean;
  /** The last piece runs on past the tile. */
  readonly padded?: boolean;
}

function fitsSizes(strips: readonly Strip[], { sizes, parts = strips.length }: AxisFacts): boolean {
  const inRange = strips.length === parts && parts <= LIMITS.divisor;
  return inRange && sizes.every((size, i) => size === undefined || size === strips[i]?.length);
}

/** Pieces of any sizes that add up to the tile. */
function edgeToEdgeFits(facts: AxisFacts, overlap: number): AxisFit[] {
  const sizes = facts.sizes.filter((size) => size !== undefined);
  if (sizes.length < facts.sizes.length) return [];
  const strips = stripsInTurn(sizes, overlap);
  const last = strips.at(-1);
  const addsUp = last && last.start + last.length === facts.total && sizes.every((size) => size > overlap);
  return addsUp && fitsSizes(strips, facts) ? [{ strips, reachesEdge: true }] : [];
}

/** Pieces of one size, of which the last is cut short or padded. Any of them may be missing. */
function fixedSizeFits(facts: AxisFacts, overlap: number): AxisFit[] {
  const { sizes, starts, total } = facts;
  // If only the last piece is here, its position is all that tells the size of the others.
  const fromStarts = starts.flatMap((start, i) => (start && i > 0 ? Math.round(start / i) + overlap : []));
  const lengths = unique([Math.max(...sizes.map((size) => size ?? 0)), ...fromStarts.slice(-1)]);
  return lengths.flatMap((size): AxisFit[] => {
    const needed = Math.max(1, Math.ceil((total - overlap) / (size - overlap)));
    if (size <= overlap || needed > LIMITS.divisor || needed < sizes.length || needed !== (facts.parts ?? needed))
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

/** Equal parts rounded to whole pixels, with some missing: 483 in four may be cut at 120, 241 and 362. */
function roundedPartFits(facts: AxisFacts): AxisFit[] {
  const { sizes, starts, total, parts } = facts;
  if (!parts || total % parts === 0) return [];
  const edges = Array.from({ length: parts + 1 }, (_, i) => {
    const [before, size] = [starts[i - 1], sizes[i - 1]];
    return Math.round(starts[i] ?? (before !== undefined && size ? before + size : (i * total) / parts));
  });
  // Rounding each part the same way drifts by less than a pixel for each.
  const near = edges.every((edge, i) => Math.abs(edge - (i * total) / parts) < (i % parts === 0 ? 0.5 : i));
  const strips = stripsInTurn(edges.slice(1).map((edge, i) => edge - (edges[i] as number)));
  const reachesEdge = sizes.length === parts;
  if (starts.some((start) => start !== undefined))
    return near && fitsSizes(strips, facts) ? [{ strips, reachesEdge }] : [];
  // With no position to go by, the sizes must fit just one way of rounding.
  const ways = [Math.floor, Math.round, Math.ceil]
    .map((round) =>
      stripsInTurn(edges.slice(1).map((_, i) => round(((i + 1) * total) / parts) - round((i * total) / parts))),
    )
    .filter((way) => fitsSizes(way, facts));
  const startsOfPieces = (way: readonly Strip[]): string =>
    way.flatMap(({ start }, i) => (sizes[i] ? start : [])).join();
  return unique(ways.map(startsOfPieces)).length === 1
    ? ways.slice(0, 1).map((way) => ({ strips: way, reachesEdge }))
    : [];
}

export function axisFits(facts: AxisFacts, overlap: number): AxisFit[] {
  const exact = edgeToEdgeFits(facts, overlap);
  return exact.length > 0
    ? exact
    : [...fixedSizeFits(facts, overlap), ...(overlap === 0 ? roundedPartFits(facts) : [])];
}

/**
 * The overlaps that the sizes or the positions along an axis point to.
 *
 * @example Three pieces of 144 on a tile of 400 have 32 to spare, which is 16 at each of their two joins.
 */
export function suggestedOverlaps({ sizes, starts, total }: AxisFacts): number[] {
  const sum = sizes.reduce((all: number, size) => all + (size ?? Number.NaN), 0);
  const first = sizes.find((size) => size !== undefined) ?? 0;
  const fromStarts = starts.flatMap((start, i) => (start && i > 0 ? Math.round(first - start / i) : []));
  const all = [(sum - total) / (sizes.length - 1), ...fromStarts.slice(0, 2)];
  return all.filter((overlap) => Number.isInteger(overlap) && overlap > 0 && overlap <= first / 2);
}
