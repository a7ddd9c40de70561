import { append, groupBy, remember, spread, unique } from '../common/collections.ts';
import { attempt, InputError, orNothing } from '../common/errors.ts';
import { fold, naturalSort } from '../common/text.ts';
import { extensionOf, IMAGE_TYPES, stemOf, WORLD_EXTENSIONS } from '../formats/file-types.ts';
import type { Affine } from '../geo/affine.ts';
import { length } from '../geo/affine.ts';
import { type Corners, cornersOf } from '../geo/neighbours.ts';
import {
  isThumbnailName,
  layerOf,
  layerOfMosaic,
  looksLikeSegment,
  readSegmentName,
  type SegmentName,
  splitTileName,
} from '../identify/names.ts';
import { era } from '../identify/schemes/era.ts';
import type { Pattern } from '../identify/schemes/pattern.ts';
import type { Directory } from './directory.ts';
import { findTiles } from './find-tiles.ts';
import { formOfName } from './footprints.ts';
import { isGeoreferenced, ownPosition } from './gdal-view.ts';
import { type PlacedTile, readWorldFile, type Tile, tileOf } from './tile.ts';
import { type SegmentImage, TileNames } from './tile-names.ts';

/** An image with one of our own names, or the pattern's, which no tile can place. */
export interface Stray {
  readonly file: string;
  readonly name: SegmentName;
}

export interface Sighting {
  readonly affine: Affine;
  /** The tile's own pixels show in it. If not, this is how far out it may be, in the tile's pixels. */
  readonly near?: number;
}

const FELLOWS = 9;

/** Every image in a folder, as a tile's, a segment, a stray or a loose one. World files are read when first asked for. */
export class Folder {
  readonly tiles: readonly Tile[];
  readonly names: TileNames;
  readonly strays: Stray[] = [];
  /** Images whose names point to no cell of any tile. */
  readonly loose: string[] = [];
  private readonly others: readonly Tile[];
  private readonly images = new Map<string, SegmentImage[]>();
  private readonly placed = new Map<Tile, PlacedTile | InputError>();
  private cachedCorners?: Corners<PlacedTile>;
  private cachedWithImages?: Corners<PlacedTile>;
  /** Where pixels have shown images to lie. An image that was looked for and not found has no value. */
  readonly sightings = new Map<string, Sighting | undefined>();
  /** Why images cannot be decoded, under the same keys. */
  readonly damage = new Map<string, string>();
  private readonly fellows = new Map<string, PlacedTile[]>();
  private families?: Map<string, PlacedTile[]>;
  /** Why no pixels can be looked at, once that has been found. */
  cannotLook?: string;

  constructor(
    readonly dir: Directory,
    /** Where else there are tiles. */
    readonly tilesDir?: Directory,
    readonly pattern?: Pattern,
  ) {
    const { tiles, others, lyingOnTiles } = findTiles({
      dir,
      tilesDir,
      pattern,
      place: (tile) => orNothing(this.tryPlace(tile)),
    });
    this.tiles = naturalSort(tiles, ({ name }) => name);
    this.others = others;
    this.names = new TileNames(tiles, pattern);
    const imagesOf = (list: Iterable<Tile>): Set<string | undefined> =>
      new Set([...list].map((tile) => (tile.imageDir === dir ? tile.image : undefined)));
    const [ofTiles, onTiles] = [imagesOf(tiles), imagesOf(lyingOnTiles)];
    for (const file of dir.names) {
      if (!IMAGE_TYPES.has(extensionOf(file)) || ofTiles.has(file)) continue;
      if (onTiles.has(file)) this.loose.push(file);
      else this.addImage(file);
    }
    this.setMosaicsAside();
  }

  private addImage(file: string): void {
    const image = this.names.segmentOf(file);
    const name = image
      ? undefined
      : readSegmentName(stemOf(file), this.pattern).findLast(({ scheme }) => scheme.kind !== 'habit');
    if (image?.scheme === era && isThumbnailName(image.prefix) && !isGeoreferenced(this.dir, file))
      this.loose.push(file);
    else if (image) append(this.images, fold(image.base), image);
    else if (name) this.strays.push({ file, name });
    else this.loose.push(file);
  }

  /** `K1977-A-1.jpg` beside the segments of layer `K1977` is what they were cut from, and no era of its own. */
  private setMosaicsAside(): void {
    for (const [base, images] of this.images) {
      const mosaics = images.filter(({ scheme, file }) => scheme === era && this.isMosaic(file));
      this.loose.push(...mosaics.map(({ file }) => file));
      if (mosaics.length > 0)
        this.images.set(
          base,
          images.filter((image) => !mosaics.includes(image)),
        );
    }
  }

  /** Does a tile that this image is named after have a layer of the name that cutting it would give? */
  isMosaic(file: string): boolean {
    return this.names.borneBy(file).some((tile) => {
      const layer = fold(layerOfMosaic(stemOf(file), tile.stem));
      return this.imagesOf(tile).some(
        (image) =>
          image.scheme !== era &&
          image.file !== file &&
          fold(layerOf(image)) === layer &&
          (layer !== '' || image.scheme.kind === 'own'),
      );
    });
  }

  /** Every image whose name points to this tile. Those under another program's names may yet turn out to be loose. */
  imagesOf({ stem }: Tile): SegmentImage[] {
    const folded = fold(stem);
    return unique([folded, splitTileName(folded)?.key ?? folded]).flatMap((text) => this.images.get(text) ?? []);
  }

  /** How many of a tile's segment images have no position. */
  waiting(tile: Tile): number {
    return this.imagesOf(tile).filter(({ file }) => !isGeoreferenced(this.dir, file)).length;
  }

  namesakes(tile: Tile): Tile[] {
    return this.names.namesakes(tile);
  }

  tryPlace(tile: Tile | PlacedTile): PlacedTile | InputError {
    if ('affine' in tile) return tile;
    return remember(this.placed, tile, () => {
      const affine = tile.file === tile.image ? ownPosition(tile.dir, tile.file) : undefined;
      return affine ? { ...tile, affine } : attempt(() => ({ ...tile, ...readWorldFile(tile.dir, tile.file) }));
    });
  }

  place(tile: Tile): PlacedTile {
    const placed = this.tryPlace(tile);
    if (placed instanceof InputError) throw placed;
    return placed;
  }

  /** Every readable tile. */
  get allCorners(): Corners<PlacedTile> {
    this.cachedCorners ??= cornersOf(this.tiles.flatMap((tile) => orNothing(this.tryPlace(tile)) ?? []));
    return this.cachedCorners;
  }

  get cornersWithImages(): Corners<PlacedTile> {
    this.cachedWithImages ??= cornersOf(this.allCorners.tiles.filter(({ image }) => image));
    return this.cachedWithImages;
  }

  /** A few other tiles of the same download, with images: their names are of one form, and their pixels of one size. */
  fellowsOf(tile: PlacedTile): PlacedTile[] {
    const keyOf = (each: PlacedTile): string => `${formOfName(each)} ${length(each.affine.across).toPrecision(3)}`;
    this.families ??= groupBy(this.cornersWithImages.tiles, keyOf);
    const key = keyOf(tile);
    return remember(this.fellows, key, () => spread(this.families?.get(key) ?? [], FELLOWS)).filter(
      ({ name }) => name !== tile.name,
    );
  }

  /** World files that are named as segments. */
  get segmentWorldFiles(): string[] {
    const others = new Set(this.others.flatMap(({ dir, file }) => (dir === this.dir ? file : [])));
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
    const segment = this.names.segmentOf(`${stem}.jpg`, ({ kind }) => kind !== 'habit');
    const exact = exactly(name, this.tiles) ?? (segment ? undefined : exactly(name, this.others));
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
    throw new InputError(
      `No world file for ${name} in ${this.places}. Check the name (tiles here: ${hint}), or use --tiles DIR.`,
    );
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
