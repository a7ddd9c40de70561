import path from 'node:path';
import { groupBy, remember, spread } from '../common/collections.ts';
import { attempt, InputError, orNothing } from '../common/errors.ts';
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
  type Resemblance,
  type Role,
  type Roles,
  resemblanceOf,
  type Stray,
} from './roles.ts';
import { type PlacedTile, readWorldFile, type Tile, tileOf } from './tile.ts';
import { type NamedImage, TileNames } from './tile-names.ts';

const FELLOWS = 9;

/** What the scan found, and what has been read since on demand. World files are read when first asked for. */
interface Scan extends FoundTiles {
  readonly dir: Directory;
  /** Where else there are tiles. */
  readonly tilesDir?: Directory;
  readonly pattern?: Pattern;
  readonly memory: Memory;
  readonly names: TileNames;
  readonly roles: Roles;
  readonly placed: Map<Tile, PlacedTile | InputError>;
  readonly memo: {
    corners?: Corners<PlacedTile>;
    withImages?: Corners<PlacedTile>;
    families?: Map<string, PlacedTile[]>;
  };
}

function readPosition(placed: Scan['placed'], tile: Tile): PlacedTile | InputError {
  return remember(placed, tile, () => {
    const affine = tile.file === tile.image ? ownPosition(tile.dir, tile.file) : undefined;
    return affine ? { ...tile, affine } : attempt(() => ({ ...tile, ...readWorldFile(tile.dir, tile.file) }));
  });
}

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
    readPosition: (tile) => orNothing(readPosition(placed, tile)),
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
      memo: {},
    },
    NO_EVIDENCE,
  );
}

/** The tiles, and what is known of every image. It never changes: more evidence makes another. */
export class Folder {
  readonly dir: Directory;
  readonly tilesDir?: Directory;
  readonly pattern?: Pattern;
  readonly tiles: readonly Tile[];
  readonly names: TileNames;
  readonly strays: readonly Stray[];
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
    this.strays = scan.roles.strays;
    this.memory = scan.memory;
    this.byTime = scan.byTime;
  }

  knowing(evidence: Evidence): Folder {
    return new Folder(this.scan, evidence);
  }

  /** An image in another folder is known only by its position and its pixels. */
  image(file: string, dir = this.dir): KnownImage {
    const { role = 'loose', rule = 'it is in another folder' } =
      (dir === this.dir && this.scan.roles.byImage.get(file)) || {};
    return {
      file,
      role,
      rule,
      hasPosition: isGeoreferenced(dir, file),
      ...this.evidence.looks.get(path.join(dir.path, file)),
    };
  }

  resemblanceOf(file: string): Resemblance | undefined {
    return resemblanceOf(this.dir, this.names, file);
  }

  /** Images that belong to no cell of any tile. */
  get loose(): string[] {
    return this.withRole('loose', 'source');
  }

  withRole(...roles: Role[]): string[] {
    return [...this.scan.roles.byImage].flatMap(([file, { role }]) => (roles.includes(role) ? file : []));
  }

  /** Every image whose name points to this tile. */
  imagesOf(tile: Tile): NamedImage[] {
    return imagesNamedFor(this.scan.roles.byTileName, tile);
  }

  /** How many of a tile's segment images have no position. */
  waiting(tile: Tile): number {
    return this.imagesOf(tile).filter(({ file }) => !isGeoreferenced(this.dir, file)).length;
  }

  namesakes(tile: Tile): Tile[] {
    return this.names.namesakes(tile);
  }

  tryPlace(tile: Tile | PlacedTile): PlacedTile | InputError {
    return 'affine' in tile ? tile : readPosition(this.scan.placed, tile);
  }

  place(tile: Tile): PlacedTile {
    const placed = this.tryPlace(tile);
    if (placed instanceof InputError) throw placed;
    return placed;
  }

  /** Every readable tile. */
  get allCorners(): Corners<PlacedTile> {
    this.scan.memo.corners ??= cornersOf(this.tiles.flatMap((tile) => orNothing(this.tryPlace(tile)) ?? []));
    return this.scan.memo.corners;
  }

  get cornersWithImages(): Corners<PlacedTile> {
    this.scan.memo.withImages ??= cornersOf(this.allCorners.tiles.filter(({ image }) => image));
    return this.scan.memo.withImages;
  }

  /** Every image that may be a download: the tiles, and then what covers the very same ground. */
  get downloads(): PlacedTile[] {
    return [
      ...this.cornersWithImages.tiles,
      ...[...this.scan.duplicates].flatMap((era) => orNothing(this.tryPlace(era)) ?? []),
    ];
  }

  /** A few other tiles of the same download, with images: their names are of one form, and their pixels of one size. */
  siblingsOf(tile: PlacedTile): PlacedTile[] {
    const keyOf = (each: PlacedTile): string => `${nameTemplateOf(each)} ${length(each.affine.across).toPrecision(3)}`;
    const { memo } = this.scan;
    memo.families ??= groupBy(this.cornersWithImages.tiles, keyOf);
    return spread(memo.families.get(keyOf(tile)) ?? [], FELLOWS).filter(({ name }) => name !== tile.name);
  }

  /** World files that are named as segments. */
  get segmentWorldFiles(): string[] {
    const others = new Set(this.scan.nonTiles.flatMap(({ dir, file }) => (dir === this.dir ? file : [])));
    return this.dir.names.filter(
      (file) => WORLD_EXTENSIONS.includes(extensionOf(file)) && (looksLikeSegment(file) || others.has(file)),
    );
  }

  get places(): string {
    return this.tilesDir ? `${this.tilesDir.path} or ${this.dir.path}` : this.dir.path;
  }

  /** A tile by its name, with or without extension, by its image's name, or by its column and row alone. */
  tileNamed(name: string): Tile {
    const extension = extensionOf(name);
    const isWorld = WORLD_EXTENSIONS.includes(extension);
    const stem = isWorld || IMAGE_TYPES.has(extension) ? stemOf(name) : name;
    const segment = this.names.segmentOf(`${stem}.jpg`, ({ kind }) => kind !== 'foreign');
    const exact = exactly(name, this.tiles) ?? (segment ? undefined : exactly(name, this.scan.nonTiles));
    if (exact) return exact;
    const found = this.names.called(stem);
    if (found.length > 0) {
      const tile = only(name, found);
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

/** By its listed name, its world file or its image; then by its stem; then by either in any case. */
function exactly(name: string, tiles: readonly Tile[]): Tile | undefined {
  const ways: ((tile: Tile) => (string | undefined)[])[] = [
    ({ name: listed, file, image }) => [listed, file, image],
    ({ stem }) => [stem],
  ];
  for (const same of [String, fold]) {
    const wanted = same(name);
    for (const way of ways) {
      const found = tiles.filter((tile) => way(tile).some((text) => text && same(text) === wanted));
      if (found.length > 0) return only(name, found);
    }
  }
  return undefined;
}

function only(name: string, found: readonly Tile[]): Tile {
  if (found[0] && found.length === 1) return found[0];
  throw new InputError(`${name} could be ${found.map(({ file }) => file).join(' or ')}. Give the whole file name.`);
}
