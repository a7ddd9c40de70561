// Which of the things that have a position are tiles. The rest are segments, copies, crops and canvases.

import { groupBy, unique } from '../common/collections.ts';
import { attempt, orNothing } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import { compareText, fold } from '../common/text.ts';
import { extensionOf, IMAGE_TYPES, stemOf, WORLD_EXTENSIONS } from '../formats/file-types.ts';
import { TILES_VRTS } from '../formats/qlr.ts';
import { readVrt } from '../formats/vrt-read.ts';
import { length } from '../geo/affine.ts';
import { layerBeyond } from '../names/beyond.ts';
import { looksLikeSegment, originalNameOfCopy, splitTileName } from '../names/names.ts';
import type { Pattern } from '../names/schemes/pattern.ts';
import { wholeTile } from '../names/schemes/whole-tile.ts';
import type { Directory } from './directory.ts';
import { Footprints } from './footprints.ts';
import { ownPosition } from './gdal-view.ts';
import type { Memory } from './memory.ts';
import { type PlacedTile, type Tile, tileOf, tilesOf } from './tile.ts';
import { TileNames } from './tile-names.ts';

export interface FoundTiles {
  readonly tiles: readonly Tile[];
  /** What has a position but is no tile. `-b` may still name one. */
  readonly nonTiles: readonly Tile[];
  /** Those of them that lie on tiles under no segment's name. */
  readonly lyingOnTiles: ReadonlySet<Tile>;
  /** Those of them that cover just what a tile does. Any of them may be another year's download. */
  readonly duplicates: ReadonlySet<Tile>;
  /** Those of them that only their files' times told from a tile, with that tile. */
  readonly byTime: ReadonlyMap<Tile, Tile>;
}

export interface TileSearch {
  readonly dir: Directory;
  readonly tilesDir?: Directory;
  readonly pattern?: Pattern;
  readonly memory: Memory;
  place(tile: Tile): PlacedTile | undefined;
}

/** The tiles folder comes first, and a name that it has hides the same name in the other. */
function candidatesIn({ dir, tilesDir }: TileSearch): Tile[] {
  const taken = new Set<string>();
  const take = (tiles: Tile[]): Tile[] => {
    const fresh = tiles.filter(({ stem }) => !taken.has(fold(stem)));
    for (const { stem } of fresh) taken.add(fold(stem));
    return fresh;
  };
  const dirs = tilesDir ? [tilesDir, dir] : [dir];
  const files = (where: Directory, wanted: (extension: string) => boolean): string[] =>
    where.names.filter(
      (file) => wanted(extensionOf(file)) && !looksLikeSegment(file) && layerBeyond(file) === undefined,
    );
  const withWorldFiles = dirs.flatMap((where) => {
    const other = dirs.find((each) => each !== where);
    const tiles = tilesOf(
      where,
      files(where, (extension) => WORLD_EXTENSIONS.includes(extension)),
    );
    return take(tiles.map((tile) => (tile.image || !other ? tile : tileOf(where, tile.file, tile.name, other))));
  });
  const selfPlaced = dirs.flatMap((where) => {
    const images = files(where, (extension) => IMAGE_TYPES.has(extension)).filter(
      (image) => !taken.has(fold(stemOf(image))) && ownPosition(where, image),
    );
    const shared = groupBy(images, (image) => fold(stemOf(image)));
    return take(
      images.map((image) => {
        const stem = stemOf(image);
        return {
          name: shared.get(fold(stem))?.length === 1 ? stem : image,
          stem,
          file: image,
          dir: where,
          image,
          imageDir: where,
        };
      }),
    );
  });
  return [...withWorldFiles, ...selfPlaced];
}

/** `sheet-2` is a piece of the tile `sheet` if it lies on it, or most of those named like it do. If not, it is a tile. */
function numberedPieces(candidates: readonly Tile[], names: TileNames, place: TileSearch['place']): Set<Tile> {
  const named = candidates.flatMap((tile) => {
    const image = names.segmentOf(tile.file, (scheme) => scheme.kind === 'foreign' && scheme !== wholeTile);
    return image ? { tile, image } : [];
  });
  const pieces = new Set<Tile>();
  if (named.length === 0) return pieces;
  const mayBePieces = new Set(named.map(({ tile }) => tile));
  const others = candidates.filter((tile) => !mayBePieces.has(tile));
  const footprints = new Footprints(others, place);
  for (const group of groupBy(named, ({ image }) => `${fold(image.text)}/${image.numbers.length}`).values()) {
    const parents = names.called(group[0]?.image.base ?? '');
    const on = group.filter(({ tile }) => !place(tile) || parents.some((parent) => footprints.startsOn(parent, tile)));
    const sizeUnknown = parents.every((parent) => !footprints.sizeOf(parent));
    // Slices of a canvas start on the tile that they are named after, and go on over others.
    const onOthers = (): boolean => group.every(({ tile }) => others.some((other) => footprints.startsOn(other, tile)));
    const all =
      on.length > group.length / 2 ||
      (on.length > 0 && onOthers()) ||
      (sizeUnknown && on.some(({ tile }) => place(tile)));
    for (const { tile } of all ? group : on) if (all || place(tile)) pieces.add(tile);
  }
  return pieces;
}

/** Of images that cover the same ground under the same tile's name, one is the download and the rest are its eras. */
function placedEras({ tiles: candidates, names, place, dir, isOlder }: SoFar): Set<Tile> {
  const footprints = new Footprints(candidates, place);
  const prefixOf = ({ stem }: Tile): string => fold(splitTileName(stem)?.prefix ?? '');
  const prefixes = groupBy(candidates, prefixOf);
  const pixel = (tile: Tile): number =>
    Number(length(footprints.place(tile)?.affine.across ?? { x: 0, y: 0 }).toPrecision(6));
  const endsWith = (a: Tile, b: Tile): number =>
    Number(a.stem.length > b.stem.length && fold(a.stem).endsWith(fold(b.stem)));
  /** Negative if `a` is more likely the download. */
  const compare = (a: Tile, b: Tile): number =>
    Number(a.dir === dir) - Number(b.dir === dir) ||
    endsWith(a, b) - endsWith(b, a) ||
    pixel(b) - pixel(a) ||
    (prefixes.get(prefixOf(b))?.length ?? 0) - (prefixes.get(prefixOf(a))?.length ?? 0) ||
    Number(isOlder(b, a)) - Number(isOlder(a, b)) ||
    compareText(a.file, b.file);
  const isEra = (tile: Tile): boolean => {
    const rivals = unique([...names.namesakes(tile), ...names.called(/[-_ ]([^-]+)$/.exec(tile.stem)?.[1] ?? '')]);
    return rivals.some((other) => other !== tile && footprints.coverSameArea(other, tile) && compare(other, tile) < 0);
  };
  return new Set(candidates.filter((tile) => tile.image && tile.dir === dir && isEra(tile)));
}

/** The would-be tiles that are left so far. */
interface SoFar extends TileSearch {
  readonly tiles: readonly Tile[];
  readonly names: TileNames;
  /** Folded, of everything that has a position. */
  readonly stems: ReadonlySet<string>;
  /** The last resort. */
  isOlder(tile: Tile, than: Tile): boolean;
}

interface TileRule {
  readonly name: string;
  readonly example: string;
  setsAside(standing: SoFar): Iterable<Tile>;
}

/** `930x2-92Nx2` is a real tile's name unless a tile `930-92N` is here too, and likewise under a pattern. */
function namedAsSegments({ tiles, names }: SoFar): Tile[] {
  return tiles.filter((tile) => {
    const image = names.segmentOf(tile.file, ({ kind }) => kind !== 'foreign');
    return image !== undefined && names.called(image.base).some((parent) => parent !== tile);
  });
}

function copiesOfNoTile({ tiles, names, stems }: SoFar): Tile[] {
  return tiles.filter(({ stem }) => {
    const original = originalNameOfCopy(stem);
    return original !== undefined && stems.has(fold(original)) && names.called(original).length === 0;
  });
}

/** An export that has been deleted leaves a world file, which is no tile either. */
function rememberedExports({ tiles, dir, memory }: SoFar): Tile[] {
  const made = new Set(
    memory.holding.flatMap(({ did, files }) => (did === 'cut' ? [] : files.map(({ name }) => name))),
  );
  return tiles.filter((tile) =>
    tile.image ? tile.imageDir === dir && memory.of(tile.image) : tile.dir === dir && made.has(tile.file),
  );
}

/** Those that our layer of tiles draws. It comes with a copy of the folder, which the memory and the files' times may not. */
function drawnAsTiles(dir: Directory, tiles: readonly Tile[]): Tile[] {
  const vrt = TILES_VRTS.map((name) => dir.at(name)).findLast(Boolean);
  const text = vrt && orNothing(attempt(() => dir.read(vrt, LIMITS.sidecarBytes).toString()));
  const sources = text ? readVrt(text).sources : undefined;
  return tiles.filter(({ image, imageDir }) => image && imageDir === dir && sources?.has(image));
}

const LIES_ON_TILES: TileRule = {
  name: 'it lies on tiles that are named otherwise',
  example: 'yard.jpg, placed across A-1 and B-1',
  setsAside: ({ tiles, names, dir, place, isOlder }) =>
    new Footprints(tiles, place).lyingOnTiles(isOlder, () => {
      const segments = dir.names.flatMap((file) => names.segmentOf(file, ({ kind }) => kind === 'own') ?? []);
      return new Set([
        ...tiles.filter(({ image }) => !image),
        ...segments.flatMap(({ base }) => names.called(base)),
        ...drawnAsTiles(dir, tiles),
      ]);
    }),
};

const IS_AN_ERA: TileRule = {
  name: 'it is an era of another tile',
  example: 'K1942-A-1.jpg, on the very ground of A-1.jpg',
  setsAside: placedEras,
};

/** Whatever has a position is a tile, unless one of these sets it aside. Each sees only what the earlier ones left. */
const NOT_A_TILE: readonly TileRule[] = [
  { name: 'it is remembered as an export or a canvas', example: 'Station.jpg', setsAside: rememberedExports },
  {
    name: "it is named as another tile's segment",
    example: 'T-Ax2-1x2.jgw, beside A-1.jgw',
    setsAside: namedAsSegments,
  },
  {
    name: 'it is a numbered piece of another tile',
    example: 'sheet-2.jgw, which lies on sheet.jgw',
    setsAside: ({ tiles, names, place }) => numberedPieces(tiles, names, place),
  },
  { name: 'it is a copy of one of those', example: 'sheet-2 (1).jgw', setsAside: copiesOfNoTile },
  IS_AN_ERA,
  LIES_ON_TILES,
  { name: 'it is a copy of an era or a crop', example: 'yard - Copy.jgw', setsAside: copiesOfNoTile },
];

export function findTiles(search: TileSearch): FoundTiles {
  const candidates = candidatesIn(search);
  const stems = new Set(candidates.map(({ stem }) => fold(stem)));
  const byTime = new Map<Tile, Tile>();
  const isNamedAfterAnother = ({ stem }: Tile): boolean => stems.has(fold(originalNameOfCopy(stem) ?? ''));
  const isOlder = (tile: Tile, than: Tile): boolean => {
    // `Station 1942` was made after `Station`, whatever a copy has done to their times.
    if (isNamedAfterAnother(tile) !== isNamedAfterAnother(than)) return isNamedAfterAnother(than);
    const isEarlier = tile.dir.modified(tile.file) < than.dir.modified(than.file);
    if (isEarlier) byTime.set(than, tile);
    return isEarlier;
  };
  const standingOf = (tiles: readonly Tile[]): SoFar => ({
    ...search,
    isOlder,
    stems,
    tiles,
    names: new TileNames(tiles, search.pattern),
  });
  let standing = standingOf(candidates);
  const setAside = new Map<TileRule, Set<Tile>>();
  for (const rule of NOT_A_TILE) {
    const out = new Set(rule.setsAside(standing));
    setAside.set(rule, out);
    if (out.size > 0) standing = standingOf(standing.tiles.filter((tile) => !out.has(tile)));
  }
  const kept = new Set(standing.tiles);
  return {
    tiles: standing.tiles,
    nonTiles: candidates.filter((tile) => !kept.has(tile)),
    lyingOnTiles: setAside.get(LIES_ON_TILES) ?? new Set(),
    duplicates: setAside.get(IS_AN_ERA) ?? new Set(),
    byTime: new Map([...byTime].filter(([newer, older]) => !kept.has(newer) && kept.has(older))),
  };
}
