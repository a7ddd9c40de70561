// A fake folder in memory. Its image headers, its history and its pixel matches are all given as data.
//
// Tiles are 100×100 pixels of 2 units, and are named by column and row: A-1, then B-1 to its right and A-2 below it.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { InputError } from '../../src/common/errors.ts';
import { fold } from '../../src/common/text.ts';
import { readFolder } from '../../src/folder/folder.ts';
import { Memory } from '../../src/folder/memory.ts';
import { extensionOf, stemOf } from '../../src/formats/file-types.ts';
import { measureBase } from '../../src/identify/measure-base.ts';
import { cluesAbout } from '../../src/identify/placement/clues.ts';

/**
 * The geotransform of a picture that starts `x`, `y` tile pixels from the corner of A-1, and is enlarged by `scale`.
 */
export const at = (x, y, scale = 1) => ({
  corner: { x: 1000 + 2 * x, y: 5000 - 2 * y },
  across: { x: 2 / scale, y: 0 },
  down: { x: 0, y: -2 / scale },
});

/** The inverse of `at`: a geotransform as `[x, y, scale]`. */
export const where = (geoTransform) =>
  geoTransform &&
  [(geoTransform.corner.x - 1000) / 2, (5000 - geoTransform.corner.y) / 2, 2 / geoTransform.across.x].map(roundOff);

const roundOff = (value) => Number(value.toFixed(6)) + 0;
export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
/** The fingerprint of some bytes, as the folder's memory stores it. */
export const stateOf = (bytes) => ({ bytes: bytes.length, hash: sha256(bytes) });
export const kinds = (notes) => notes.map(({ kind }) => kind);
export const actions = (files) => files.map(({ action, name }) => `${action} ${name}`);
const geoTransformOfTile = (tile) =>
  at(100 * (tile.charCodeAt(0) - 'A'.charCodeAt(0)), 100 * (Number(tile.slice(2)) - 1));

/** A `Directory` whose files are in memory. Each file is `{ bytes, modified, moved, header }`. */
export class InMemoryDirectory {
  bytesRead = 0;

  constructor(
    private readonly files,
    readonly path = '/held',
  ) {
    this.names = [...files.keys()];
    this.entries = this.names.length;
    this.byFolded = new Map(this.names.map((name) => [fold(name), name]));
  }

  private file(name) {
    if (!this.files.has(name)) throw new InputError(`Cannot read ${name}`);
    return this.files.get(name);
  }

  find = (name) => this.byFolded.get(fold(name));
  at = (name) => (this.files.has(name) ? name : undefined);
  hasWorldFile = (stem) => ['jgw', 'pgw', 'tfw', 'wld'].some((ending) => this.find(`${stem}.${ending}`));
  hasAny = (extension) => this.names.some((name) => extensionOf(name) === extension);
  read = (name) => this.file(name).bytes;
  modified = (name) => this.file(name).modified;
  freeBytes = () => Infinity;
  stamp = (name) => `${this.file(name).bytes.length} ${this.modified(name)}`;
  identity = (name) => this.at(name) && `${this.stamp(name)} ${this.file(name).moved}`;

  header(name) {
    const { header } = this.file(name);
    if (!header) throw new InputError(`The size of ${name} cannot be read`);
    return header;
  }

  inspect(name, parse) {
    const { bytes } = this.files.get(name) ?? {};
    const pastEnd = new Error(`${name} is cut short`);
    const read = (offset, length) => {
      if (offset < 0 || offset + length > bytes.length) throw pastEnd;
      this.bytesRead += length;
      return bytes.subarray(offset, offset + length);
    };
    try {
      return bytes && parse(read, bytes.length);
    } catch (error) {
      if (error !== pastEnd) throw error;
    }
  }
}

/** Builds a folder step by step, as a mapper and the tool would. Each new file is a minute later than the last. */
export class Scene {
  files = new Map();
  entries = [];
  searchResults = new Map();
  now = Date.UTC(2020, 0);

  /** Starts with these tiles, each with an image and a world file. The default is A-1 to D-2. */
  constructor(tiles = ['A-1', 'B-1', 'C-1', 'D-1', 'A-2', 'B-2', 'C-2', 'D-2']) {
    for (const tile of tiles) this.picture(`${tile}.jpg`, 100).world(`${tile}.jpg`, geoTransformOfTile(tile));
  }

  /** Writes a file. If no bytes are given, it gets unique ones, of the same length as every other such file's. */
  put(name, bytes?, header?) {
    this.now += 60_000;
    const file = { bytes: Buffer.from(bytes ?? `saved at ${this.now}`), modified: this.now, moved: this.now, header };
    this.files.set(name, file);
    return this;
  }

  /** Writes a picture that has only a header. `more` overrides fields of the header. */
  picture(name, width, height = width, more = {}) {
    return this.put(name, undefined, { format: extensionOf(name), width, height, bands: 3, dataType: 'Byte', ...more });
  }

  /** Writes the world file that gives an image this geotransform. */
  world(image, { corner, across, down }) {
    const lines = [across.x, 0, 0, down.y, corner.x + across.x / 2, corner.y + down.y / 2];
    return this.put(worldFileOf(image), `${lines.join('\n')}\n`);
  }

  /** Overrides fields of a file, without advancing the clock. */
  change(name, fields) {
    this.files.set(name, { ...this.files.get(name), ...fields });
    return this;
  }

  copy(from, to) {
    return this.put(to, this.files.get(from).bytes, this.files.get(from).header);
  }

  rename(from, to) {
    this.now += 60_000;
    return this.change(to, { ...this.files.get(from), moved: this.now }).remove(from);
  }

  remove(...names) {
    for (const name of names) this.files.delete(name);
    return this;
  }

  /**
   * Adds a history entry for the picture as it is now. `made` maps the names of the files written to their kinds, and
   * `make` writes them.
   */
  did(did, file, fields = {}, made = {}, make = () => {}) {
    const state = (name) => (this.files.has(name) ? stateOf(this.files.get(name).bytes) : undefined);
    const files = Object.entries(made).map(([name, kind]) => ({ name, kind, before: state(name) }));
    make();
    const { width, height } = this.files.get(file).header;
    this.entries.push({
      did,
      file,
      width,
      height,
      write: new Date(this.now).toISOString(),
      fingerprint: state(file),
      files: files.map((each) => ({ ...each, after: state(each.name) })),
      ...fields,
    });
    return this;
  }

  /** Makes a canvas: its image, its world file and its history entry. */
  canvas(name, geoTransform, width = 200, height = width, fields = {}) {
    const file = `${name}.jpg`;
    const make = () => this.picture(file, width, height).world(file, geoTransform);
    return this.did(
      'canvas',
      file,
      { geoTransform, ...fields },
      { [file]: 'image', [worldFileOf(file)]: 'world' },
      make,
    );
  }

  /** Records that a picture was placed whole, and writes its world file. */
  placed(file, geoTransform, fields = {}) {
    return this.did('placed', file, { geoTransform, ...fields }, { [worldFileOf(file)]: 'world' }, () =>
      this.world(file, geoTransform),
    );
  }

  /** Records that a picture was cut, and writes one segment for each of the tiles. */
  cut(file, geoTransform, tiles, layer = stemOf(file)) {
    const images = tiles.map((tile) => segment(layer, tile));
    const made = images.flatMap((image) => [
      [image, 'image'],
      [worldFileOf(image), 'world'],
    ]);
    return this.did('cut', file, { geoTransform, how: { layer } }, Object.fromEntries(made), () => {
      for (const [i, image] of images.entries()) this.picture(image, 100).world(image, geoTransformOfTile(tiles[i]));
    });
  }

  /** Sets the result of a search for a picture's pixels. With no `affine`, the search found nothing. */
  found(name, affine?, more = {}, asks = 'anywhere') {
    const file = this.pathOf(name);
    this.searchResults.set(file, { ...this.searchResults.get(file), [asks]: { found: affine && { affine, ...more } } });
    return this;
  }

  /** Records a search of the tiles that found nothing, but made this thumbnail of the picture. */
  thumbnailed(name, thumbnail) {
    this.searchResults.set(this.pathOf(name), { anywhere: { thumbnail } });
    return this;
  }

  pathOf(name) {
    return path.join('/held', name);
  }

  get dir() {
    return new InMemoryDirectory(new Map(this.files));
  }

  get memory() {
    return new Memory(this.dir, this.entries);
  }

  get folder() {
    const { dir } = this;
    return readFolder(dir, undefined, undefined, new Memory(dir, this.entries)).knowing({
      searchResults: this.searchResults,
    });
  }
}

/** The file name of the segment that covers a whole tile in a layer. */
export const segment = (layer, tile, ending = 'jpg') =>
  `${layer && `${layer}-`}${tile[0]}x1.1-${tile.slice(2)}x1.1.${ending}`;
const worldFileOf = (image) =>
  `${stemOf(image)}.${{ jpg: 'jgw', png: 'pgw', tif: 'tfw' }[extensionOf(image)] ?? 'wld'}`;

export const SETTINGS = { origin: 'exact', all: false, keep: false, sidecars: true };
/** The tile of this name, measured as a base. */
export const baseIn = (folder, tile) => measureBase(folder, { ...SETTINGS, base: folder.tileNamed(tile) }).base;

/** The placement clues for a picture in a scene. `hints.base` is the name of a tile. */
export function cluesIn({ folder }, name, hints = {}, dir = folder.dir) {
  return cluesAbout(
    folder,
    { dir, name },
    { position: 'heed', ...hints, base: hints.base && baseIn(folder, hints.base) },
  );
}
