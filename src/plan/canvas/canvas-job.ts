// From a window of ground to the job that `raster/` is given for a canvas.

import type { CanvasChoices } from '../../choices/choices.ts';
import { InputError } from '../../common/errors.ts';
import { LIMITS } from '../../common/limits.ts';
import { grouped, some } from '../../common/text.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { type PlacedTile, type Tile, tileHeader } from '../../folder/tile.ts';
import { readTileFacts } from '../../folder/tile-facts.ts';
import { crsLabel, sameCrs } from '../../formats/crs/crs.ts';
import { readBaselineJpeg } from '../../formats/jpeg/baseline.ts';
import { length, minus, offset, type Size, sizeKey } from '../../geo/affine.ts';
import type { Grid } from '../../geo/layout.ts';
import { dimensions } from '../../geo/measure.ts';
import {
  area,
  edgeDistance,
  grown,
  intersection,
  onWholePixels,
  outside,
  placeWindow,
  scaleWindow,
  type Window,
  wholeOf,
  windowOf,
} from '../../geo/window.ts';
import type { Base } from '../../identify/cell.ts';
import { spanWindow } from '../../identify/span.ts';
import { splitTileName } from '../../names/names.ts';
import { defaultQuality } from '../../raster/encode/jpeg-quality.ts';
import { type CanvasJob, type CanvasTile, isOpaque } from '../../raster/jobs.ts';
import { tidied } from '../cut/cut-cells.ts';
import { rasterFileOf } from '../cut/cut-job.ts';
import {
  type CutSource,
  cannotCut,
  convertingCommand,
  isPlainJpeg,
  JPEG_MAX_SIDE,
  nameOfCopy,
  tileSourceOf,
} from '../cut/cut-source.ts';

const GIMP_MAX_SIDE = 524_288;

export interface TileOnCanvas {
  readonly tile: PlacedTile;
  readonly source: CutSource;
  /** In the base's pixels. */
  readonly window: Window;
}

/** In the base's pixels. */
export function canvasWindow(folder: Folder, base: Base, { columns, rows }: Grid): Window {
  const { width, height } = spanWindow(folder, base, { columns: Math.max(1, columns), rows: Math.max(1, rows) });
  const [x, y] = [Math.min(0, columns + 1) * base.size.width, Math.min(0, rows + 1) * base.size.height];
  return { x, y, width: width - x, height: height - y };
}

/** The finest come last, to lie on top; and of equals, those of the base's own download. */
export function tilesOnCanvas(folder: Folder, base: Base, ground: Window): TileOnCanvas[] {
  const prefixOf = ({ stem }: Tile): string | undefined => splitTileName(stem)?.prefix;
  const isKin = (tile: Tile): boolean => prefixOf(tile) === prefixOf(base.tile);
  const pixel = (tile: PlacedTile): number => Number(length(tile.affine.across).toPrecision(6));
  const tiles = new Set(folder.cornersWithImages.tiles);
  const on = folder.downloads
    .flatMap((tile) => {
      const [{ imageDir: dir, image }, header] = [tile, tileHeader(tile)];
      const window = windowOf(base.tile.affine, tile.affine, header ?? base.size);
      const isOn = intersection(grown(window, -0.5), ground) && (tiles.has(tile) || isKin(tile));
      if (!image || !isOn) return [];
      const { crs, noData } = readTileFacts(tile);
      const source = tileSourceOf({ dir, name: image }, noData.get(1));
      if (crs && base.crs && !sameCrs(crs, readTileFacts(base.tile).crs ?? base.crs))
        throw new InputError(
          `${image} is in ${crsLabel(crs)}, and ${base.tile.name} is not. Move it away, or reproject it with gdalwarp.`,
        );
      if (offset(placeWindow(base.tile.affine, window, source.header, 'exact'), tile.affine, source.header).pixels > 1)
        throw new InputError(
          `${image} is turned or flipped against ${base.tile.name}. Move it away, or straighten it with gdalwarp.`,
        );
      return { tile, source, window };
    })
    .sort((a, b) => pixel(b.tile) - pixel(a.tile) || Number(isKin(a.tile)) - Number(isKin(b.tile)));
  return withCopies(on);
}

/** The copy that the advice makes, which may not be taken for a tile in its own right. */
function convertedCopy({ dir, name, header }: CutSource): CutSource | undefined {
  const copy = dir.find(nameOfCopy(name));
  const own = headerOf(dir, copy);
  return copy && own && sizeKey(own) === sizeKey(header) ? tileSourceOf({ dir, name: copy }) : undefined;
}

/** A download that cannot be decoded may stay in the folder, once a copy that can has its ground. */
function withCopies(on: readonly TileOnCanvas[]): TileOnCanvas[] {
  const readable = on.filter(({ source }) => !cannotCut(source.header));
  return on.flatMap((each) => {
    if (readable.includes(each)) return each;
    if (readable.some(({ window }) => edgeDistance(window, each.window) < 1)) return [];
    return { ...each, source: convertedCopy(each.source) ?? each.source };
  });
}

/** Other downloads of the canvas's ground, which are left off it since it has that ground already. */
export function downloadsLeftOff(
  folder: Folder,
  base: Base,
  ground: Window,
  on: readonly TileOnCanvas[],
): TileOnCanvas[] {
  const taken = new Set(on.map(({ source }) => source.name));
  return folder.downloads.flatMap((tile) => {
    const [{ imageDir: dir, image }, header] = [tile, tileHeader(tile)];
    if (!image || !header || taken.has(image)) return [];
    const window = windowOf(base.tile.affine, tile.affine, header);
    return intersection(grown(window, -0.5), ground)
      ? { tile, source: tileSourceOf({ dir, name: image }), window }
      : [];
  });
}

export function refuseUndecodable(on: readonly TileOnCanvas[]): void {
  const [first, ...rest] = on.flatMap(({ source }) => (cannotCut(source.header) ? source : []));
  if (!first) return;
  const [cause] = cannotCut(first.header) ?? [];
  const others = rest.length > 0 ? `Do the same for ${some(rest.map(({ name }) => name))}. ` : '';
  throw new InputError(
    `${first.name} ${cause}. The canvas can be made once a converted copy lies beside it. ${others}To convert it: ${convertingCommand(first)}`,
  );
}

export function refuseTooLarge(name: string, size: Size, { format }: CanvasChoices): void {
  const [side, start] = [Math.max(size.width, size.height), `${name} would be ${dimensions(size)} pixels`];
  const fewer = 'Take fewer tiles, or a larger pixel size';
  if (Math.min(size.width, size.height) < 1) throw new InputError(`${start}. Take a smaller pixel size.`);
  if (format === 'jpg' && side > JPEG_MAX_SIDE)
    throw new InputError(
      `${start}, but a JPEG holds at most ${grouped(JPEG_MAX_SIDE)} a side. ${fewer}. A TIFF can be larger.`,
      { to: 'other-format', with: 'tif' },
    );
  if (side > GIMP_MAX_SIDE || area(size) > LIMITS.imagePixels)
    throw new InputError(
      `${start}, and the limit is ${grouped(GIMP_MAX_SIDE)} a side and ${LIMITS.imagePixels / 1e9} gigapixels. ${fewer}.`,
    );
}

/** Baseline JPEGs of one quality, at their own scale, that meet on the edges of their blocks. */
function canBeJoined(tiles: readonly CanvasTile[], sources: readonly CutSource[], size: Size): boolean {
  const jpegs = sources.map((source) =>
    isPlainJpeg(source) ? source.dir.inspect(source.name, readBaselineJpeg) : undefined,
  );
  const [first] = jpegs;
  if (
    !first?.brightnessStep ||
    !jpegs.every((each) => each?.brightnessStep && each.usualHeaderFor(size).equals(first.usualHeaderFor(size)))
  )
    return false;
  const fits = (start: number, length: number, unit: number, all: number): boolean =>
    start >= 0 && start % unit === 0 && (start + length === all || (length % unit === 0 && start + length < all));
  return tiles.every(
    ({ file, window }, i) =>
      isOpaque(file) &&
      window.width === file.header.width &&
      window.height === file.header.height &&
      fits(window.x, window.width, first.unit.width, size.width) &&
      fits(window.y, window.height, first.unit.height, size.height) &&
      !tiles.slice(0, i).some((other) => intersection(other.window, window)),
  );
}

export function inCanvasPixels(on: readonly TileOnCanvas[], ground: Window, size: Size): CanvasTile[] {
  const scale = { x: size.width / ground.width, y: size.height / ground.height };
  return on.map(({ source, window }) => ({
    file: rasterFileOf(source),
    window: tidied(scaleWindow({ ...window, ...minus(window, ground) }, scale)),
  }));
}

export function canvasJob(
  name: string,
  choices: CanvasChoices,
  ground: Window,
  size: Size,
  on: readonly TileOnCanvas[],
): CanvasJob {
  const { format, resample, quality } = choices;
  const tiles = inCanvasPixels(on, ground, size);
  const hasGaps =
    outside(
      wholeOf(size),
      tiles.map(({ window }) => onWholePixels(window)),
    ).length > 0;
  const lossless =
    format === 'jpg' &&
    quality === undefined &&
    canBeJoined(
      tiles,
      on.map(({ source }) => source),
      size,
    );
  return { name, size, format, resample, quality: quality ?? defaultQuality('jpg'), tiles, hasGaps, lossless };
}
