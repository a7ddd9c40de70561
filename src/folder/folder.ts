import { append, remember, unique } from '../common/collections.ts';
import { attempt, InputError, orNothing } from '../common/errors.ts';
import { fold, naturalSort } from '../common/text.ts';
import { extensionOf, IMAGE_TYPES, stemOf, WORLD_EXTENSIONS } from '../formats/file-types.ts';
import { type Corners, cornersOf } from '../geo/neighbours.ts';
import { claim, readSegmentName, type SegmentName, type Spelling, splitTileName } from '../identify/names.ts';
import type { Pattern } from '../identify/schemes/pattern.ts';
import { type Directory, worldFilesOf } from './directory.ts';
import { type PlacedTile, readWorldFile, type Tile, tileOf, tilesOf } from './tile.ts';

export interface SegmentImage extends SegmentName, Spelling {
  readonly file: string;
}

/** An image named like a segment, which no tile can place. */
export interface Stray {
  readonly file: string;
  readonly name: SegmentName;
}

/** What names alone say about a folder. World files are read when they are first asked for. */
export class Folder {
  readonly tiles: readonly Tile[];
  readonly strays: Stray[] = [];
  /** World files that are named as segments. */
  readonly segmentWorldFiles: string[] = [];
  private readonly byKey = new Map<string, Tile[]>();
  private readonly byStemOrKey = new Map<string, Tile[]>();
  private readonly images = new Map<string, SegmentImage[]>();
  private readonly placed = new Map<Tile, PlacedTile | InputError>();
  private cachedCorners?: Corners<PlacedTile>;

  constructor(
    readonly dir: Directory,
    /** Where else there are tiles. */
    readonly tilesDir?: Directory,
    readonly pattern?: Pattern,
  ) {
    const elsewhere = tilesDir ? this.candidates(tilesDir) : [];
    const taken = new Set(elsewhere.map(({ stem }) => fold(stem)));
    const candidates = [...elsewhere, ...this.candidates(dir).filter(({ stem }) => !taken.has(fold(stem)))];
    // `930x2-92Nx2` is a real tile's name unless a tile `930-92N` is here too, and likewise under a pattern.
    this.index(candidates);
    const tiles = candidates.filter((tile) => {
      if (!this.segmentOf(tile.file)) return true;
      if (tile.dir === dir) this.segmentWorldFiles.push(tile.file);
      return false;
    });
    if (tiles.length < candidates.length) this.index(tiles);
    this.tiles = naturalSort(tiles, ({ name }) => name);
    for (const file of dir.names) if (IMAGE_TYPES.has(extensionOf(file))) this.addImage(file);
  }

  private candidates(dir: Directory): Tile[] {
    const files = dir.names.filter((file) => {
      if (!WORLD_EXTENSIONS.includes(extensionOf(file))) return false;
      const segment = readSegmentName(stemOf(file)).some(({ scheme }) => scheme.unmistakable);
      if (segment && dir === this.dir) this.segmentWorldFiles.push(file);
      return !segment;
    });
    return tilesOf(dir, files);
  }

  private index(tiles: readonly Tile[]): void {
    this.byKey.clear();
    this.byStemOrKey.clear();
    for (const tile of tiles) {
      const stem = fold(tile.stem);
      const key = splitTileName(stem)?.key;
      if (key) append(this.byKey, key, tile);
      for (const text of key && key !== stem ? [stem, key] : [stem]) append(this.byStemOrKey, text, tile);
    }
  }

  private segmentOf(file: string): SegmentImage | undefined {
    for (const name of readSegmentName(stemOf(file), this.pattern)) {
      const found = name.flaw ? undefined : claim(name.text, name.scheme.byKey ? this.byKey : this.byStemOrKey);
      if (!found) continue;
      const { scheme, text, grid, scale, col, row, pad } = name;
      return { file, scheme, text, prefix: found.prefix, base: found.base, pad, grid, scale, col, row };
    }
    return undefined;
  }

  private addImage(file: string): void {
    const image = this.segmentOf(file);
    if (image) append(this.images, fold(image.base), image);
    const name = image ? undefined : readSegmentName(stemOf(file), this.pattern).at(-1);
    if (name && !this.byStemOrKey.has(fold(stemOf(file)))) this.strays.push({ file, name });
  }

  /** Every segment image whose name points to this tile. */
  imagesOf({ stem }: Tile): SegmentImage[] {
    const folded = fold(stem);
    return unique([folded, splitTileName(folded)?.key ?? folded]).flatMap((text) => this.images.get(text) ?? []);
  }

  /** How many of a tile's segment images have no world file. */
  waiting(tile: Tile): number {
    return this.imagesOf(tile).filter(({ file }) => worldFilesOf(this.dir, file).length === 0).length;
  }

  /** The other tiles with this one's column and row, under another prefix. */
  namesakes(tile: Tile): Tile[] {
    const stem = fold(tile.stem);
    const all = this.byStemOrKey.get(splitTileName(stem)?.key ?? stem) ?? [];
    return all.filter(({ file, dir }) => file !== tile.file || dir.path !== tile.dir.path);
  }

  tryPlace(tile: Tile | PlacedTile): PlacedTile | InputError {
    if ('affine' in tile) return tile;
    return remember(this.placed, tile, () => attempt(() => ({ ...tile, ...readWorldFile(tile.dir, tile.file) })));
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

  get places(): string {
    return this.tilesDir ? `${this.tilesDir.path} or ${this.dir.path}` : this.dir.path;
  }

  /** A tile by its name, with or without extension, by its image's name, or by its column and row alone. */
  tileNamed(name: string): Tile {
    const ways: ((tile: Tile) => (string | undefined)[])[] = [
      ({ name: listed, file, image }) => [listed, file, image],
      ({ stem }) => [stem],
    ];
    for (const same of [String, fold]) {
      const wanted = same(name);
      for (const way of ways) {
        const found = this.tiles.filter((tile) => way(tile).some((text) => text && same(text) === wanted));
        if (found.length > 0) return only(name, found);
      }
    }
    const extension = extensionOf(name);
    const isWorld = WORLD_EXTENSIONS.includes(extension);
    const found = this.byStemOrKey.get(fold(isWorld || IMAGE_TYPES.has(extension) ? stemOf(name) : name));
    if (found) {
      const tile = only(name, found);
      const file = isWorld ? tile.dir.find(name) : undefined;
      return file ? tileOf(tile.dir, file, file) : tile;
    }
    const segment = this.segmentOf(extension && (isWorld || IMAGE_TYPES.has(extension)) ? name : `${name}.jpg`);
    if (segment) throw new InputError(`${name} is a segment, not a tile. Name its tile, ${segment.base}, instead.`);
    const examples = this.tiles.slice(0, 3).map((tile) => tile.name);
    const hint = `${examples.join(', ')}${this.tiles.length > 3 ? ', …' : ''}`;
    throw new InputError(
      `No world file for ${name} in ${this.places}. Check the name (tiles here: ${hint}), or use --tiles DIR.`,
    );
  }
}

function only(name: string, found: readonly Tile[]): Tile {
  if (found[0] && found.length === 1) return found[0];
  throw new InputError(`${name} could be ${found.map(({ file }) => file).join(' or ')}. Give the whole file name.`);
}
