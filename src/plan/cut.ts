// The images that `cut` will make. Making them is the job of `raster/`.
import { unique } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import { byteSize } from '../common/text.ts';
import type { Size } from '../geo/affine.ts';
import { cellSize, type Grid, pixelsAt } from '../geo/grid.ts';
import type { Unit } from '../sidecar/crs.ts';
import type { Base } from './base.ts';
import type { Directory, ImageHeader } from './directory.ts';
import { hasShapeOf } from './fit.ts';
import type { Folder } from './folder.ts';
import { stemOf } from './formats.ts';
import { cellIndex, type Layer } from './layers.ts';
import { layerOfMosaic, ownSpelling, segmentStem } from './names.ts';
import type { CutChoices, CutJob, Note } from './plan.ts';
import { dimensions, measure } from './wording.ts';

export const USUAL_CUT = { format: 'jpg', quality: 90, resample: 'cubic' } as const satisfies CutChoices;

const JPEG_MAX_SIDE = 65500;
/** One segment is held in memory whole while it is encoded. */
const SEGMENT_MAX_BYTES = 2e9;

export interface CutDesign {
  readonly layer: Layer;
  readonly made: ImageHeader;
  readonly job: CutJob;
  readonly doubts: readonly Note[];
  readonly notices: readonly Note[];
}

function refuseUnfit(source: string, header: ImageHeader, { format }: CutChoices, pixels: Size): void {
  if (header.dataType !== 'Byte' && header.dataType !== 'UInt16') {
    throw new InputError(
      `${source} holds ${header.dataType} values; only 8-bit and 16-bit photos can be cut. Use gdal_retile.`,
    );
  }
  if (header.bands - (header.alpha ? 1 : 0) > 3 || (header.bands === 2 && !header.alpha)) {
    throw new InputError(
      `${source} has ${header.bands} bands that are not grey or RGB with alpha. Export it as RGB, or use gdal_retile.`,
    );
  }
  if (header.dataType === 'UInt16' && format === 'jpg') {
    throw new InputError(`${source} is 16-bit, which JPEG cannot hold. Cut it with --image-format png or tif.`);
  }
  if (Math.min(pixels.width, pixels.height) < 1) {
    throw new InputError(`Segments of ${source} would be under a pixel across. Use a smaller divisor or pixel size.`);
  }
  const bytes =
    pixels.width * pixels.height * (header.palette ? 4 : header.bands) * (header.dataType === 'Byte' ? 1 : 2);
  if (bytes > SEGMENT_MAX_BYTES || (format === 'jpg' && Math.max(pixels.width, pixels.height) > JPEG_MAX_SIDE)) {
    const limit = `${byteSize(SEGMENT_MAX_BYTES)} of pixels, and ${JPEG_MAX_SIDE} a side for JPEG`;
    throw new InputError(
      `Each segment of ${source} would be ${dimensions(pixels)} pixels; the limit is ${limit}. Use a larger divisor or pixel size.`,
    );
  }
}

export function designCut(
  folder: Folder,
  base: Base,
  grid: Grid,
  cut: CutChoices,
  pixelSize: number | undefined,
  unit: Unit | undefined,
): CutDesign {
  const { tile } = base;
  const { divisor } = grid;
  const { dir, name: source } = cut.mosaic ?? { dir: tile.dir, name: tile.image };
  if (!source)
    throw new InputError(
      `${tile.name} has no image to cut. Put it beside ${tile.file}, or name a mosaic with --image.`,
    );
  const header = dir.header(source);
  const per = cut.mosaic ? divisor : 1;
  const ideal = pixelSize ? pixelsAt(grid, pixelSize) : { width: header.width / per, height: header.height / per };
  const pixels = { width: Math.round(ideal.width), height: Math.round(ideal.height) };
  refuseUnfit(source, header, cut, pixels);

  const doubts: Note[] = [];
  const notices: Note[] = [];
  if (cut.mosaic && !hasShapeOf(header, grid)) {
    const message =
      `${source} is ${dimensions(header)} pixels, not the shape of ${tile.name} (${dimensions(grid.extent)}), ` +
      'so it would be stretched to fit. Check that it covers this tile and no more.';
    doubts.push({ code: 'mosaic-shape', message, files: [source] });
  }
  if (Math.abs(ideal.width - pixels.width) + Math.abs(ideal.height - pixels.height) > 1e-6) {
    const cell = cellSize(grid);
    const size = `${measure(cell.width / pixels.width, unit)} by ${measure(cell.height / pixels.height, unit)}`;
    const message = `A cell is ${dimensions(ideal)} pixels, rounded to ${dimensions(pixels)}: the true pixel size is ${size}.`;
    notices.push({ code: 'rounded', message, files: [] });
  }
  const flattened = header.alpha && cut.format === 'jpg';
  if (flattened) {
    const message = `JPEG has no transparency, so clear parts of ${source} turn white. --image-format png or tif keeps them.`;
    notices.push({ code: 'alpha-lost', message, files: [source] });
  }

  const layerName = cut.layer ?? (cut.mosaic && layerOfMosaic(stemOf(source), tile.stem));
  const spelling = ownSpelling(tile.stem, folder.pattern, layerName);
  const images = new Map<number, string>();
  const cells = Array.from({ length: divisor ** 2 }, (_, i) => {
    const [col, row] = [(i % divisor) + 1, Math.floor(i / divisor) + 1];
    const wanted = `${segmentStem(spelling, divisor, col, row, folder.pattern)}.${cut.format}`;
    const existing = folder.dir.find(wanted);
    if (existing === source && dir.path === folder.dir.path) {
      throw new InputError(`${source} would be replaced by one of its own segments. Choose another --layer.`);
    }
    if (existing) images.set(cellIndex(divisor, col, row), existing);
    return { name: existing ?? wanted, col, row };
  });

  const values = unique(base.noData.values()).map(Number);
  const noData = values.length === 1 && Number.isInteger(values[0]) ? values[0] : undefined;
  const bands = (header.palette ? 3 : header.bands - (header.alpha ? 1 : 0)) + (header.alpha && !flattened ? 1 : 0);
  const { format, quality, resample } = cut;
  return {
    layer: { spelling, extension: format, divisor, scale: divisor, images, fill: true },
    made: { ...pixels, format, bands, dataType: header.dataType },
    job: { dir: dir.path, source, header, divisor, pixels, format, quality, resample, noData, cells },
    doubts,
    notices,
  };
}

/** The estimate is rough, so a cut that passes may still fill the disk, and is then taken back. */
export function requireRoom(dir: Directory, job: CutJob): void {
  const { width, height, bands, palette, dataType } = job.header;
  const scratch = width * height * (palette ? 4 : bands) * (dataType === 'Byte' ? 1 : 2);
  const [needed, free] = [scratch + roughBytes(job), dir.freeBytes()];
  if (job.cells.length === 0 || needed <= free) return;
  throw new InputError(
    `Cutting ${job.source} needs about ${byteSize(needed)} (${byteSize(scratch)} of it only while it runs), but ` +
      `${dir.path} has ${byteSize(free)} free. Free some space, use a larger pixel size, or work on another disk.`,
  );
}

/** A rough size on disk. An enlarged photo has less detail in each pixel, so it packs smaller. */
export function roughBytes({ header, divisor, pixels, format, quality, cells }: CutJob): number {
  const enlarged = Math.max(1, (pixels.width * divisor) / header.width);
  const perSample = format === 'jpg' ? 0.14 * 2 ** ((quality - 90) / 18) : format === 'png' ? 0.7 : 0.9;
  const samples = cells.length * pixels.width * pixels.height * (header.palette ? 3 : header.bands);
  return (samples * perSample * (header.dataType === 'Byte' ? 1 : 2)) / enlarged ** (format === 'jpg' ? 0.8 : 0.4);
}
