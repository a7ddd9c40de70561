// Writes a tiled TIFF with overviews. Each overview tile is made from the four tiles below it, so only a few tiles are
// in memory at any time.

import { promisify } from 'node:util';
import zlib from 'node:zlib';
import type Sharp from 'sharp';
import { COMPRESSION, PHOTOMETRIC, SUBFILE, TAG } from '../../formats/headers/tiff-directory.ts';
import type { Size, Vec } from '../../geo/affine.ts';
import { area, intersection, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { allocateSamples } from '../decode/decoded.ts';
import { bleed } from '../encode/bleed.ts';
import { jpegOf, splitOffMask } from '../encode/jpeg-encode.ts';
import type { Raster } from '../resample/fill.ts';
import type { PixelFormat } from '../resample/resample.ts';
import { halve, paste } from './halve.ts';
import { applyEdgeColours, DIRECTIONS, type Edge, edgeColoursOf, RIM_PIXELS } from './rim.ts';
import { type Level, TiffFile } from './tiff-file.ts';

/** The size, pixel format and storage options of a tiled TIFF. */
export interface PyramidOptions {
  readonly size: Size;
  readonly format: PixelFormat;
  readonly tileSide: number;
  /** The settings for JPEG compression. Without them, Deflate is used. */
  readonly jpeg?: { readonly quality: number };
  /** Whether alpha is stored as a one-bit mask. With JPEG compression it always is. */
  readonly asMask?: boolean;
  readonly description?: string;
}

/** Supplies the pixels of the largest level. */
export interface PyramidSource {
  /** Whether there is anything to draw in the window. */
  has(window: Window): boolean;
  /** Whether every pixel of the window is opaque, so that it needs no alpha. */
  fills?(window: Window): boolean;
  /** Whether some image lies within `margin` of the window without overlapping it. */
  hasImageNearby?(window: Window, margin: number): boolean;
  draw(window: Window, tile: Raster): Promise<void>;
}

const HORIZONTAL_DIFFERENCES = 2;
const UNASSOCIATED_ALPHA = 2;
const ENCODING_AT_ONCE = 8;

const deflate = promisify(zlib.deflate);

/**
 * Applies TIFF's horizontal predictor: each sample minus the one to its left. Deflate compresses the result far better.
 */
function horizontalDifferences({ samples, width, format }: Raster): Uint8Array {
  const result = samples.slice();
  const rowLength = width * format.bands;
  for (let start = 0; start < result.length; start += rowLength) {
    for (let i = start + format.bands; i < start + rowLength; i++) result[i] = samples[i]! - samples[i - format.bands]!;
  }
  return new Uint8Array(result.buffer);
}

/**
 * Repeats the last `valid` column and row out to the edges of the tile, because JPEG makes artefacts at a sharp edge.
 */
function extendEdges({ samples, width, height, format: { bands } }: Raster, valid: Size): void {
  const rowLength = width * bands;
  for (let y = 0; y < valid.height && valid.width < width; y++) {
    for (let i = y * rowLength + valid.width * bands; i < (y + 1) * rowLength; i++) samples[i] = samples[i - bands]!;
  }
  for (let y = valid.height; y < height; y++) samples.copyWithin(y * rowLength, (y - 1) * rowLength, y * rowLength);
}

/**
 * Compares two points by when their tiles are drawn, which is quarter by quarter (Z-order). The axis whose tile numbers
 * differ in the highest bit decides.
 *
 * @example Tiles go (0,0) (1,0) (0,1) (1,1) (2,0). So (1,1) comes before (2,0): 1 and 2 differ in a higher bit than 1 and 0.
 */
export function drawingOrder(a: Vec, b: Vec, tileSide: number): number {
  const sameBits = (axis: keyof Vec): number => Math.clz32((a[axis] / tileSide) ^ (b[axis] / tileSide));
  return sameBits('x') < sameBits('y') ? a.x - b.x : a.y - b.y;
}

/** The TIFF photometric interpretation (colour model) for an image with this many bands. */
function photometricOf(bands: number, isJpeg: boolean): number {
  if (bands < 3) return PHOTOMETRIC.minIsBlack;
  return isJpeg ? PHOTOMETRIC.yCbCr : PHOTOMETRIC.rgb;
}

/** A tile's column and row within a level. Level 0 is the largest. */
interface TileAt extends Vec {
  readonly level: number;
}

function neighbourOf({ level, x, y }: TileAt, towards: Vec): TileAt {
  return { level, x: x + towards.x, y: y + towards.y };
}

class Pyramid {
  private readonly file: TiffFile;
  private readonly levels: { picture: Level; mask?: Level }[] = [];
  private readonly masked: boolean;
  private readonly encoding = new Set<Promise<void>>();
  private failure?: unknown;
  /** The tiles that are encoded last, as they need their neighbours' edge colours. An empty one holds no pixels. */
  private readonly waiting: { at: TileAt; tile?: Raster }[] = [];
  /** The edge colours for waiting tiles. The key is the JSON of the waiting tile's position and its neighbour's. */
  private readonly edges = new Map<string, Edge>();

  constructor(
    private readonly sharp: typeof Sharp,
    name: string,
    private readonly options: PyramidOptions,
    private readonly source: PyramidSource,
  ) {
    this.file = new TiffFile(name);
    this.masked = options.format.alpha && Boolean(options.asMask || options.jpeg);
    for (let { width, height } = options.size; ; [width, height] = [Math.ceil(width / 2), Math.ceil(height / 2)]) {
      const size = { width, height };
      this.levels.push({ picture: this.level(size, false), mask: this.masked ? this.level(size, true) : undefined });
      if (Math.max(width, height) <= options.tileSide) break;
    }
  }

  /** The tags and the empty tile table for the next level's image, or for its mask. */
  private level(size: Size, isMask: boolean): Level {
    const { format, tileSide, jpeg, description } = this.options;
    const bands = isMask ? 1 : format.bands - Number(this.masked);
    const isJpeg = jpeg && !isMask;
    const photometric = isMask ? PHOTOMETRIC.mask : photometricOf(bands, Boolean(jpeg));
    const bits = format.max > 255 ? 16 : 8;
    const isFirst = this.levels.length === 0;
    const tags = new Map<number, readonly number[] | string>([
      [TAG.subfileType, [(isFirst ? 0 : SUBFILE.overview) + (isMask ? SUBFILE.mask : 0)]],
      [TAG.width, [size.width]],
      [TAG.height, [size.height]],
      [TAG.bits, Array(bands).fill(isMask ? 1 : bits)],
      [TAG.compression, [isJpeg ? COMPRESSION.jpeg : COMPRESSION.deflate]],
      [TAG.photometric, [photometric]],
      [TAG.samples, [bands]],
      [TAG.planar, [1]],
      [TAG.tileWidth, [tileSide]],
      [TAG.tileHeight, [tileSide]],
    ]);
    if (!isJpeg && !isMask) tags.set(TAG.predictor, [HORIZONTAL_DIFFERENCES]);
    if (photometric === PHOTOMETRIC.yCbCr) tags.set(TAG.subsampling, [2, 2]);
    if (bands % 2 === 0) tags.set(TAG.extraSamples, [UNASSOCIATED_ALPHA]);
    if (format.noData !== undefined) tags.set(TAG.noData, String(format.noData));
    if (description && isFirst && !isMask) tags.set(TAG.description, description);
    return { ...size, tags, tileSide, tiles: new Map() };
  }

  /**
   * The part of a tile that lies inside the image: `valid` in its own level's pixels, and `window` in the largest
   * level's. Returns undefined for a tile outside the image.
   */
  private extentOf({ level, x, y }: TileAt): { valid: Window; window: Window } | undefined {
    const side = this.options.tileSide;
    const valid = intersection(wholeOf(this.levels[level]!.picture), {
      x: x * side,
      y: y * side,
      width: side,
      height: side,
    });
    const window =
      valid && intersection(wholeOf(this.options.size), scaleWindow(valid, { x: 2 ** level, y: 2 ** level }));
    return valid && window && { valid, window };
  }

  /** Whether a tile may have transparent pixels that need the colours of an image just beyond its edge. */
  private needsEdges(at: TileAt): boolean {
    const { window } = this.extentOf(at) ?? {};
    return (
      this.masked &&
      window !== undefined &&
      this.source.hasImageNearby?.(window, RIM_PIXELS * 2 ** at.level) === true &&
      !this.source.fills?.(window)
    );
  }

  private blankTile(format: PixelFormat): Raster {
    const side = this.options.tileSide;
    return {
      width: side,
      height: side,
      format,
      samples: allocateSamples(format, side * side * format.bands).fill(format.noData ?? 0),
    };
  }

  /** Compresses a tile, and its mask if there is one, and adds them to the file. */
  private async encode({ level, x, y }: TileAt, tile: Raster, valid: Size, coloured?: number[]): Promise<void> {
    const { picture, mask: masks } = this.levels[level]!;
    const { jpeg, tileSide } = this.options;
    const index = y * Math.ceil(picture.width / tileSide) + x;
    if (masks) bleed(tile, Infinity, coloured);
    const { opaque, mask } = masks ? splitOffMask(tile, 'high') : { opaque: tile, mask: undefined };
    if (masks)
      this.file.add(masks, index, zlib.deflateSync(mask ?? new Uint8Array(area(tile) / 8).fill(255), { level: 1 }));
    if (jpeg) extendEdges(opaque, valid);
    this.file.add(
      picture,
      index,
      await (jpeg ? jpegOf(this.sharp, opaque, jpeg.quality) : deflate(horizontalDifferences(opaque), { level: 3 })),
    );
  }

  /** Makes one tile and all the tiles below it, and draws it at half size on the tile `above`. */
  private async make(position: TileAt, above?: Raster): Promise<void> {
    const { level, x: col, y: row } = position;
    const { tileSide: side, format: fullFormat } = this.options;
    const { valid, window } = this.extentOf(position) ?? {};
    const waits = this.needsEdges(position);
    const hasImage = window && this.source.has(window);
    if (!valid || !window || !(hasImage || waits)) return;
    const format =
      this.masked && this.source.fills?.(window)
        ? { ...fullFormat, bands: fullFormat.bands - 1, alpha: false }
        : fullFormat;
    const tile = this.blankTile(format);
    if (level === 0) await this.source.draw(window, tile);
    else
      for (const i of [0, 1, 2, 3])
        await this.make({ level: level - 1, x: 2 * col + (i & 1), y: 2 * row + (i >> 1) }, tile);

    if (above) {
      const at = { x: ((col % 2) * side) / 2, y: ((row % 2) * side) / 2 };
      if (above.format.bands === format.bands) halve(tile, valid, above, at);
      else {
        const half = { width: Math.ceil(valid.width / 2), height: Math.ceil(valid.height / 2) };
        const small = { ...half, format, samples: allocateSamples(format, area(half) * format.bands) };
        halve(tile, valid, small, { x: 0, y: 0 });
        paste(small, at, above);
      }
    }
    for (const towards of hasImage ? DIRECTIONS : []) {
      const next = neighbourOf(position, towards);
      if (this.needsEdges(next)) this.edges.set(JSON.stringify([next, position]), edgeColoursOf(tile, towards));
    }
    if (waits) this.waiting.push({ at: position, tile: hasImage ? tile : undefined });
    else await this.queue(position, tile, valid);
  }

  /** Starts encoding a tile, and waits if too many are already being encoded. Throws if any of them has failed. */
  private async queue(at: TileAt, tile: Raster, valid: Size, coloured?: number[]): Promise<void> {
    const job: Promise<void> = this.encode(at, tile, valid, coloured)
      .catch((error) => {
        this.failure ??= error;
      })
      .finally(() => this.encoding.delete(job));
    this.encoding.add(job);
    if (this.encoding.size >= ENCODING_AT_ONCE) await Promise.race(this.encoding);
    if (this.failure) throw this.failure;
  }

  async write(): Promise<void> {
    await this.make({ level: this.levels.length - 1, x: 0, y: 0 });
    for (const { at, tile = this.blankTile(this.options.format) } of this.waiting) {
      const coloured = DIRECTIONS.flatMap((towards) =>
        applyEdgeColours(tile, towards, this.edges.get(JSON.stringify([at, neighbourOf(at, towards)])) ?? []),
      );
      await this.queue(at, tile, this.extentOf(at)!.valid, coloured);
    }
    await Promise.all(this.encoding);
    if (this.failure) throw this.failure;
    this.file.close(this.levels.flatMap(({ picture, mask }) => (mask ? [picture, mask] : [picture])));
  }
}

/** Writes a new tiled TIFF with overviews, taking its pixels from `source`. */
export function writePyramid(
  sharp: typeof Sharp,
  file: string,
  options: PyramidOptions,
  source: PyramidSource,
): Promise<void> {
  return new Pyramid(sharp, file, options, source).write();
}
