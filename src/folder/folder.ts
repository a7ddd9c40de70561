import path from 'node:path';
import { groupBy, isDefined, remember, spread } from '../common/collections.ts';
import { attempt, InputError, unlessError } from '../common/errors.ts';
import { fold, naturalSort } from '../common/text.ts';
import { extensionOf, IMAGE_TYPES, stemOf, WORLD_EXTENSIONS } from '../formats/file-types.ts';
import { length } from '../geo/affine.ts';
import { type Corners, cornersOf } from '../geo/neighbours.ts';
import { looksLikeSegment } from '../names/names.ts';
import type { Pattern } from '../names/schemes/pattern.ts';
import type { Directory } from './directory.ts';
import { type FoundTiles, findTiles } from './find-tiles.ts';
import { nameTemplateOf } from './footprints.ts';
import { isGeoreferenced, ownPosition } from './gdal-view.ts';
import { type Evidence, type KnownImage, NO_EVIDENCE } from './known-image.ts';
import { Memory } from './memory.ts';
import {
  decideRoles,
  imagesNamedFor,
  type OrphanSegment,
  type Resemblance,
  type Role,
  type Roles,
  resemblanceOf,
} from './roles.ts';
import { type PlacedTile, readWorldFile, type Tile, tileOf } from './tile.ts';
import { type NamedImage, TileNames } from './tile-names.ts';

/** The most tiles that `siblingsOf` samples from one download. */
const MAX_SIBLINGS = 9;

/** The results of scanning a folder, with caches for what is read later on demand. */
interface Scan extends FoundTiles {
  readonly dir: Directory;
  /** The `--tiles` folder, if one was given. */
  readonly tilesDir?: Directory;
  readonly pattern?: Pattern;
  readonly memory: Memory;
  readonly names: TileNames;
  readonly roles: Roles;
  /** The position of each tile that has been read so far, or the error that reading it gave. */
  readonly placed: Map<Tile, PlacedTile | InputError>;
  readonly cache: {
    corners?: Corners<PlacedTile>;
    withImages?: Corners<PlacedTile>;
    bySeries?: Map<string, PlacedTile[]>;
  };
}

/** A tile with its position, from its world file or its own tags; or the error that reading it gave. It is cached. */
function readPosition(placed: Scan['placed'], tile: Tile): PlacedTile | InputError {
  return remember(placed, tile, () => {
    const affine = tile.file === tile.image ? ownPosition(tile.dir, tile.file) : undefined;
    return affine ? { ...tile, affine } : attempt(() => ({ ...tile, ...readWorldFile(tile.dir, tile.file) }));
  });
}

/** Finds the tiles in a folder, and gives every image a role. No pixels are read. */
export function readFolder(
  dir: Directory,
  tilesDir?: Directory,
  pattern?: Pattern,
  memory = new Memory(dir, []),
): Folder {
  const placed: Scan['placed'] = new Map();
  const found = findTiles({
    dir,
    tilesDir,
    pattern,
    memory,
    readPosition: (tile) => unlessError(readPosition(placed, tile)),
  });
  const names = new TileNames(found.tiles, pattern);
  const tiles = naturalSort(found.tiles, ({ name }) => name);
  return new Folder(
    {
      ...found,
      dir,
      tilesDir,
      pattern,
      tiles,
      names,
      memory,
      roles: decideRoles(dir, found, names, memory, pattern),
      placed,
      cache: {},
    },
    NO_EVIDENCE,
  );
}

/** A scanned folder: its tiles, and what is known about every image. It is immutable. */
export class Folder {
  readonly dir: Directory;
  readonly tilesDir?: Directory;
  readonly pattern?: Pattern;
  readonly tiles: readonly Tile[];
  readonly names: TileNames;
  readonly orphans: readonly OrphanSegment[];
  readonly memory: Memory;
  readonly byTime: FoundTiles['byTime'];

  constructor(
    private readonly scan: Scan,
    readonly evidence: Evidence,
  ) {
    this.dir = scan.dir;
    this.tilesDir = scan.tilesDir;
    this.pattern = scan.pattern;
    this.tiles = scan.tiles;
    this.names = scan.names;
    this.orphans = scan.roles.orphans;
    this.memory = scan.memory;
    this.byTime = scan.byTime;
  }

  /** A copy of this folder that has the given results of pixel matching. */
  knowing(evidence: Evidence): Folder {
    return new Folder(this.scan, evidence);
  }

  /** What is known about one image. An image in another folder is always `loose`, whatever its name. */
  image(file: string, dir = this.dir): KnownImage {
    const decided = dir === this.dir ? this.scan.roles.byImage.get(file) : undefined;
    return {
      file,
      role: decided?.role ?? 'loose',
      rule: decided?.rule ?? 'it is in another folder',
      hasPosition: isGeoreferenced(dir, file),
      ...this.evidence.searchResults.get(path.join(dir.path, file)),
    };
  }

  /**
   * Whether an image looks like a mistyped segment, a copy of a tile or a thumbnail. Undefined if it may be an export.
   */
  resemblanceOf(file: string): Resemblance | undefined {
    return resemblanceOf(this.dir, this.names, file);
  }

  /** The images that are not tiles, segments or remembered exports. */
  get loose(): string[] {
    return this.withRole('loose', 'source');
  }

  /** The names of the images that have any of these roles. */
  withRole(...roles: Role[]): string[] {
    return [...this.scan.roles.byImage].filter(([, { role }]) => roles.includes(role)).map(([file]) => file);
  }

  /** Every image that is named after this tile. */
  imagesOf(tile: Tile): NamedImage[] {
    return imagesNamedFor(this.scan.roles.byTileName, tile);
  }

  /** How many of a tile's segment images have no position. */
  waiting(tile: Tile): number {
    return this.imagesOf(tile).filter(({ file }) => !isGeoreferenced(this.dir, file)).length;
  }

  /** The other tiles that have the same `COL-ROW` in their names as this one. */
  namesakes(tile: Tile): Tile[] {
    return this.names.namesakes(tile);
  }

  /** The tile with its position, or the error that says why its world file cannot be read. */
  tryPlace(tile: Tile | PlacedTile): PlacedTile | InputError {
    return 'affine' in tile ? tile : readPosition(this.scan.placed, tile);
  }

  /** The tile with its position. Throws `InputError` if its world file cannot be read. */
  place(tile: Tile): PlacedTile {
    const placed = this.tryPlace(tile);
    if (placed instanceof InputError) throw placed;
    return placed;
  }

  /** These tiles with their positions. Those whose world files cannot be read are left out. */
  private withPositions(tiles: readonly Tile[]): PlacedTile[] {
    return tiles.map((tile) => unlessError(this.tryPlace(tile))).filter(isDefined);
  }

  /** Every tile whose position can be read, with its corner, for finding neighbours. */
  get allCorners(): Corners<PlacedTile> {
    this.scan.cache.corners ??= cornersOf(this.withPositions(this.tiles));
    return this.scan.cache.corners;
  }

  /** The same as `allCorners`, for only the tiles that have an image. */
  get cornersWithImages(): Corners<PlacedTile> {
    this.scan.cache.withImages ??= cornersOf(this.allCorners.tiles.filter(({ image }) => image));
    return this.scan.cache.withImages;
  }

  /** Every image that may be a download: the tiles, and then the images that cover exactly the same area as a tile. */
  get downloads(): PlacedTile[] {
    return [...this.cornersWithImages.tiles, ...this.withPositions([...this.scan.duplicates])];
  }

  /** A sample of the other tiles of the same download: they have images, similar names and the same pixel size. */
  siblingsOf(tile: PlacedTile): PlacedTile[] {
    const keyOf = (each: PlacedTile): string => `${nameTemplateOf(each)} ${length(each.affine.across).toPrecision(3)}`;
    const { cache } = this.scan;
    cache.bySeries ??= groupBy(this.cornersWithImages.tiles, keyOf);
    return spread(cache.bySeries.get(keyOf(tile)) ?? [], MAX_SIBLINGS).filter(({ name }) => name !== tile.name);
  }

  /** The world files that are named as segments, or that belong to any other image that is not a tile. */
  get segmentWorldFiles(): string[] {
    const nonTileFiles = new Set(this.scan.nonTiles.filter(({ dir }) => dir === this.dir).map(({ file }) => file));
    return this.dir.names.filter(
      (file) => WORLD_EXTENSIONS.includes(extensionOf(file)) && (looksLikeSegment(file) || nonTileFiles.has(file)),
    );
  }

  /** The folder or folders that were searched for tiles, as text for a message. */
  get places(): string {
    return this.tilesDir ? `${this.tilesDir.path} or ${this.dir.path}` : this.dir.path;
  }

  /**
   * The tile that the user means by a name: its own name, with or without an extension, its image's name, or just its
   * `COL-ROW`. Throws `InputError` if no tile matches, or several do.
   */
  tileNamed(name: string): Tile {
    const extension = extensionOf(name);
    const isWorld = WORLD_EXTENSIONS.includes(extension);
    const stem = isWorld || IMAGE_TYPES.has(extension) ? stemOf(name) : name;
    const segment = this.names.segmentOf(`${stem}.jpg`, ({ kind }) => kind !== 'foreign');
    const exact =
      findByExactName(name, this.tiles) ?? (segment ? undefined : findByExactName(name, this.scan.nonTiles));
    if (exact) return exact;
    const found = this.names.called(stem);
    if (found.length > 0) {
      const tile = onlyMatch(name, found);
      const file = isWorld ? tile.dir.find(name) : undefined;
      return file ? tileOf(tile.dir, file, file) : tile;
    }
    if (segment) throw new InputError(`${name} is a segment, not a tile. Name its tile, ${segment.base}, instead.`);
    const examples = this.tiles.slice(0, 3).map((tile) => tile.name);
    const hint = `${examples.join(', ')}${this.tiles.length > 3 ? ', …' : ''}`;
    throw new InputError(`No world file for ${name} in ${this.places}. Check the name (tiles here: ${hint}).`, {
      to: 'name-tiles-folder',
    });
  }
}

/**
 * The tile that has exactly this name, or undefined if none has. A whole file name wins over a stem, and a match in the
 * same case wins over one that ignores case. Throws if several tiles match equally well.
 */
function findByExactName(name: string, tiles: readonly Tile[]): Tile | undefined {
  const wholeNames = (tile: Tile): string[] => [tile.name, tile.file, tile.image].filter(isDefined);
  const stems = (tile: Tile): string[] => [tile.stem];
  const keepCase = (text: string): string => text;
  for (const normalise of [keepCase, fold]) {
    const wanted = normalise(name);
    for (const namesOf of [wholeNames, stems]) {
      const matches = tiles.filter((tile) => namesOf(tile).some((text) => normalise(text) === wanted));
      if (matches.length > 0) return onlyMatch(name, matches);
    }
  }
  return undefined;
}

/** The one tile that a name has matched. Throws `InputError` if it has matched several. */
function onlyMatch(name: string, found: readonly Tile[]): Tile {
  if (found[0] && found.length === 1) return found[0];
  throw new InputError(`${name} could be ${found.map(({ file }) => file).join(' or ')}. Give the whole file name.`);
}
