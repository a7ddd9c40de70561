// Decides which georeferenced files are tiles (downloads). The rest are segments, copies, crops and canvases.

import { append, groupBy, isDefined, unique } from '../common/collections.ts';
import { attempt, unlessError } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import { compareText, fold } from '../common/text.ts';
import { TILES_VRTS } from '../formats/qlr.ts';
import { readVrt } from '../formats/vrt-read.ts';
import { length } from '../geo/affine.ts';
import { originalNameOfCopy, splitTileName } from '../names/names.ts';
import type { Pattern } from '../names/schemes/pattern.ts';
import { wholeTile } from '../names/schemes/whole-tile.ts';
import type { Directory } from './directory.ts';
import { Footprints } from './footprints.ts';
import type { Memory } from './memory.ts';
import type { PlacedTile, Tile } from './tile.ts';
import { tileCandidates } from './tile-candidates.ts';
import { TileNames } from './tile-names.ts';

export interface FoundTiles {
  readonly tiles: readonly Tile[];
  /** Files that have a position but are not tiles. The user may still choose one with `-b`. */
  readonly nonTiles: readonly Tile[];
  /** The non-tiles that overlap tiles and are not named as segments: crops and canvases. */
  readonly lyingOnTiles: ReadonlySet<Tile>;
  /** The non-tiles that cover exactly the same area as a tile. Any of them may be another year's download. */
  readonly duplicates: ReadonlySet<Tile>;
  /** The non-tiles that were told apart from a tile only by being newer. Each maps to that tile. */
  readonly byTime: ReadonlyMap<Tile, Tile>;
}

export interface TileSearch {
  readonly dir: Directory;
  readonly tilesDir?: Directory;
  readonly pattern?: Pattern;
  readonly memory: Memory;
  /** Reads a candidate's position. Undefined if it cannot be read. */
  readPosition(candidate: Tile): PlacedTile | undefined;
}

/** What each rule is given. */
interface RuleInput extends TileSearch {
  /** The candidates that no earlier rule has excluded. */
  readonly candidates: readonly Tile[];
  /** An index of those candidates by name. */
  readonly names: TileNames;
  /** The lower-case stem of every candidate, excluded or not. */
  readonly allStems: ReadonlySet<string>;
  /** Whether one candidate was made before another. File times are unreliable, so this is the last resort. */
  isOlder(candidate: Tile, other: Tile): boolean;
}

/** A rule returns the candidates that it shows not to be tiles. */
type ExclusionRule = (input: RuleInput) => Iterable<Tile>;

/**
 * The candidates that the folder's memory knows as an export or a canvas. That includes the world file that is left
 * behind when such an image is deleted.
 */
function rememberedExports({ candidates, dir, memory }: RuleInput): Tile[] {
  const writtenFiles = memory.validEntries.filter(({ did }) => did !== 'cut').flatMap(({ files }) => files);
  const writtenNames = new Set(writtenFiles.map(({ name }) => name));
  return candidates.filter((candidate) =>
    candidate.image
      ? candidate.imageDir === dir && memory.of(candidate.image) !== undefined
      : candidate.dir === dir && writtenNames.has(candidate.file),
  );
}

/**
 * The candidates that are named as a segment of another candidate, in one of our own schemes or by `--pattern`.
 *
 * @example `930x2-92Nx2` is a segment if the tile `930-92N` is here too. Otherwise it may be a real tile's name.
 */
function namedAsSegments({ candidates, names }: RuleInput): Tile[] {
  return candidates.filter((candidate) => {
    const segment = names.segmentOf(candidate.file, ({ kind }) => kind !== 'foreign');
    return segment !== undefined && names.called(segment.base).some((parent) => parent !== candidate);
  });
}

/**
 * The candidates that another program has cut from a tile and numbered.
 *
 * @example `sheet-2` is a piece of the tile `sheet` if it lies on that tile, or if most of `sheet-1`, `sheet-2`, … do.
 * Otherwise it is a tile that happens to have a number in its name.
 */
function numberedPieces({ candidates, names, readPosition }: RuleInput): Tile[] {
  const series = new Map<string, Tile[]>();
  const parentsOf = new Map<Tile, readonly Tile[]>();
  for (const candidate of candidates) {
    const name = names.segmentOf(candidate.file, (scheme) => scheme.kind === 'foreign' && scheme !== wholeTile);
    if (!name) continue;
    append(series, `${fold(name.text)}/${name.numbers.length}`, candidate);
    parentsOf.set(candidate, names.called(name.base));
  }
  if (series.size === 0) return [];

  const unnumbered = candidates.filter((candidate) => !parentsOf.has(candidate));
  const footprints = new Footprints(unnumbered, readPosition);
  const startsOnAny = (piece: Tile, tiles: readonly Tile[]): boolean =>
    tiles.some((tile) => footprints.startsOn(tile, piece));

  return [...series.values()].flatMap((pieces) => {
    const parents = parentsOf.get(pieces[0] as Tile) ?? [];
    const onParent = pieces.filter((piece) => startsOnAny(piece, parents));
    // A piece whose world file cannot be read is given the benefit of the doubt.
    const countOnParent = onParent.length + pieces.filter((piece) => !readPosition(piece)).length;
    if (countOnParent > pieces.length / 2) return pieces;
    // Slices of a canvas start on the tile that they are named after, and continue over other tiles.
    if (countOnParent > 0 && pieces.every((piece) => startsOnAny(piece, unnumbered))) return pieces;
    // If the parent's size is unknown, only the piece at its corner can be seen to lie on it.
    if (onParent.length > 0 && parents.every((parent) => !footprints.sizeOf(parent))) return pieces;
    return onParent;
  });
}

/** The candidates that are named as a copy of one that has been excluded, such as `sheet-2 (1).jgw`. */
function copiesOfNonTiles({ candidates, names, allStems }: RuleInput): Tile[] {
  return candidates.filter(({ stem }) => {
    const original = originalNameOfCopy(stem);
    return original !== undefined && allStems.has(fold(original)) && names.called(original).length === 0;
  });
}

/**
 * The images that cover the same area as another candidate, and share its tile name. Of such a set, the one that is most
 * likely the download remains a tile.
 *
 * @example `K1942-A-1.jpg`, if it covers exactly the area of `A-1.jpg`.
 */
function duplicatesOfTiles({ candidates, names, readPosition, dir, isOlder }: RuleInput): Tile[] {
  const footprints = new Footprints(candidates, readPosition);
  const prefixOf = ({ stem }: Tile): string => fold(splitTileName(stem)?.prefix ?? '');
  const byPrefix = groupBy(candidates, prefixOf);
  const countWithSamePrefix = (tile: Tile): number => byPrefix.get(prefixOf(tile))?.length ?? 0;
  const pixelSizeOf = (tile: Tile): number => {
    const affine = readPosition(tile)?.affine;
    return affine ? Number(length(affine.across).toPrecision(6)) : 0;
  };
  const addsPrefixTo = (tile: Tile, other: Tile): boolean =>
    tile.stem.length > other.stem.length && fold(tile.stem).endsWith(fold(other.stem));

  // Negative if `a` is the more likely download. In order, that is the one which is in the --tiles folder, has the
  // shorter name, has the larger pixels, shares its prefix with more files, or is older.
  const compare = (a: Tile, b: Tile): number =>
    Number(a.dir === dir) - Number(b.dir === dir) ||
    Number(addsPrefixTo(a, b)) - Number(addsPrefixTo(b, a)) ||
    pixelSizeOf(b) - pixelSizeOf(a) ||
    countWithSamePrefix(b) - countWithSamePrefix(a) ||
    Number(isOlder(b, a)) - Number(isOlder(a, b)) ||
    compareText(a.file, b.file);

  const isDuplicate = (candidate: Tile): boolean => {
    const nameAfterPrefix = /[-_ ]([^-]+)$/.exec(candidate.stem)?.[1] ?? '';
    return unique([...names.namesakes(candidate), ...names.called(nameAfterPrefix)]).some(
      (other) => other !== candidate && footprints.coverSameArea(other, candidate) && compare(other, candidate) < 0,
    );
  };
  return candidates.filter((candidate) => candidate.image && candidate.dir === dir && isDuplicate(candidate));
}

/**
 * The candidates that our own VRT of the tiles lists. That VRT survives when the folder is copied, whereas the folder's
 * memory and the file times may not.
 */
function listedInTilesVrt(dir: Directory, candidates: readonly Tile[]): Tile[] {
  const vrtName = TILES_VRTS.map((name) => dir.at(name)).findLast(isDefined);
  if (!vrtName) return [];
  const text = unlessError(attempt(() => dir.read(vrtName, LIMITS.sidecarBytes).toString()));
  if (!text) return [];
  const { sources } = readVrt(text);
  return candidates.filter(({ image, imageDir }) => image && imageDir === dir && sources?.has(image));
}

/** The candidates that are certainly tiles: world files with no image, parents of our segments, and those in our VRT. */
function certainTiles({ candidates, names, dir }: RuleInput): Set<Tile> {
  const segments = dir.names.map((file) => names.segmentOf(file, ({ kind }) => kind === 'own')).filter(isDefined);
  return new Set([
    ...candidates.filter(({ image }) => !image),
    ...segments.flatMap(({ base }) => names.called(base)),
    ...listedInTilesVrt(dir, candidates),
  ]);
}

/**
 * The images that lie on tiles whose names are unlike their own.
 *
 * @example `yard.jpg`, placed across the tiles `A-1` and `B-1`.
 */
function cropsAndCanvases(input: RuleInput): Set<Tile> {
  const footprints = new Footprints(input.candidates, input.readPosition);
  return footprints.lyingOnTiles(input.isOlder, () => certainTiles(input));
}

/** A candidate is a tile unless one of these rules excludes it. Each rule sees only what the earlier ones have left. */
const EXCLUSION_RULES: readonly ExclusionRule[] = [
  rememberedExports,
  namedAsSegments,
  numberedPieces,
  copiesOfNonTiles,
  duplicatesOfTiles,
  cropsAndCanvases,
  // This runs again to find the copies of duplicates and crops, such as `yard - Copy.jgw`.
  copiesOfNonTiles,
];

/** Sorts every georeferenced file in the folder into tiles and non-tiles. */
export function findTiles(search: TileSearch): FoundTiles {
  const allCandidates = tileCandidates(search.dir, search.tilesDir);
  const allStems = new Set(allCandidates.map(({ stem }) => fold(stem)));
  const isNamedAsCopy = ({ stem }: Tile): boolean => allStems.has(fold(originalNameOfCopy(stem) ?? ''));

  // Each comparison that file times decide is recorded, newer to older, so that the user can be told about it.
  const decidedByTime = new Map<Tile, Tile>();
  const isOlder = (candidate: Tile, other: Tile): boolean => {
    // `Station 1942` was made after `Station`, even if copying the folder has changed their file times.
    if (isNamedAsCopy(candidate) !== isNamedAsCopy(other)) return isNamedAsCopy(other);
    const isEarlier = candidate.dir.modified(candidate.file) < other.dir.modified(other.file);
    if (isEarlier) decidedByTime.set(other, candidate);
    return isEarlier;
  };

  let candidates = allCandidates;
  let names = new TileNames(candidates, search.pattern);
  const excludedBy = new Map<ExclusionRule, Set<Tile>>();
  for (const rule of EXCLUSION_RULES) {
    const excluded = new Set(rule({ ...search, candidates, names, allStems, isOlder }));
    excludedBy.set(rule, excluded);
    if (excluded.size === 0) continue;
    candidates = candidates.filter((candidate) => !excluded.has(candidate));
    names = new TileNames(candidates, search.pattern);
  }

  const tiles = new Set(candidates);
  return {
    tiles: candidates,
    nonTiles: allCandidates.filter((candidate) => !tiles.has(candidate)),
    lyingOnTiles: excludedBy.get(cropsAndCanvases) ?? new Set(),
    duplicates: excludedBy.get(duplicatesOfTiles) ?? new Set(),
    byTime: new Map([...decidedByTime].filter(([newer, older]) => !tiles.has(newer) && tiles.has(older))),
  };
}
