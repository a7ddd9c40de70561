// Builds the job that the worker cuts, and estimates the disk space that it needs.

import type { CutChoices } from '../../choices/choices.ts';
import { InputError } from '../../common/errors.ts';
import { byteSize, count, listNames } from '../../common/text.ts';
import type { Directory } from '../../folder/directory.ts';
import { colourBands, extraBands } from '../../formats/headers/image-header.ts';
import { readBaselineJpeg } from '../../formats/jpeg/baseline.ts';
import { readProgressiveJpeg } from '../../formats/jpeg/progressive.ts';
import type { Size } from '../../geo/affine.ts';
import { area } from '../../geo/window.ts';
import type { Note } from '../../notes/notes.ts';
import { decodedNoData } from '../../raster/decode/decodable.ts';
import { defaultQuality } from '../../raster/encode/jpeg-quality.ts';
import {
  type CutJob,
  type CutPiece,
  isOpaque,
  isPartial,
  isUnscaled,
  type RasterFile,
  sourceAreaReadBy,
} from '../../raster/jobs.ts';
import { bytesPerPixel, type CutSource, isJpegCoded, isPlainJpeg } from './cut-source.ts';

export function rasterFileOf({ dir, name, header, noData, maskFile, maskStart }: CutSource): RasterFile {
  return { dir: dir.path, source: name, header, noData, maskFile, maskStart };
}

/** Whether the pieces can be copied out of a JPEG without decoding it. They must start on its block boundaries. */
function isLossless(source: CutSource, { format, quality }: CutChoices, pieces: readonly CutPiece[]): boolean {
  const isPlainCrop = pieces.length > 0 && pieces.every((piece) => isUnscaled(piece) && !isPartial(piece));
  if (!isPlainCrop || format !== 'jpg' || quality !== undefined || !isPlainJpeg(source)) return false;
  const unit = source.dir.inspect<{ unit: Size } | undefined>(
    source.name,
    source.header.progressive ? readProgressiveJpeg : readBaselineJpeg,
  )?.unit;
  return (
    unit !== undefined && pieces.every(({ window }) => window.x % unit.width === 0 && window.y % unit.height === 0)
  );
}

/** The job that cuts `pieces` out of `source`, losslessly if that is possible. */
export function cutJob(source: CutSource, cut: CutChoices, pieces: readonly CutPiece[]): CutJob {
  const { format, resample, compression, quality = defaultQuality(format) } = cut;
  const lossless = isLossless(source, cut, pieces);
  // The no-data value is kept unless there is a mask or alpha instead, or JPEG coding would blur it.
  const keepsNoData = lossless || !(isJpegCoded(cut) || source.masked || source.header.alpha);
  return {
    ...rasterFileOf(source),
    format,
    resample,
    compression,
    quality,
    pieces,
    lossless,
    skipsTransparent: cut.alphaMap !== undefined,
    sourceBytes: source.dir.inspect(source.name, (_, size) => size) ?? 0,
    keptNoData: keepsNoData ? decodedNoData(source) : undefined,
  };
}

/**
 * Notices about what a cut cannot keep: extra bands, and transparency in a JPEG. `update` gets no notice about
 * transparency, since it chooses the format itself and QGIS reads the mask.
 */
export function sourceNotes(job: CutJob, isUpdate: boolean): Note[] {
  const { source, header, format, pieces } = job;
  const notes: Note[] = [];
  const droppedBands = extraBands(header);
  if (droppedBands > 0) {
    const [kept, example] =
      colourBands(header) === 3 && !header.palette
        ? ['The first three are kept as red, green and blue', 'near-infrared']
        : ['The first is kept', 'a saved selection'];
    const message = `${source} has ${header.tiff?.samples ?? header.bands} bands. ${kept}, and ${count(droppedBands, 'other')}, such as ${example}, left out.`;
    notes.push({ kind: 'bands-dropped', message, files: [source] });
  }
  const hasTransparency = !isOpaque(job) || pieces.some(isPartial);
  const getsMask = hasTransparency && format === 'jpg' && !job.lossless;
  if (getsMask && !isUpdate) {
    const message = `JPEG has no transparency, so transparent parts of ${source} get a mask. QGIS reads the mask, but other programs show those parts white. PNG or TIFF keeps them transparent everywhere.`;
    notes.push({ kind: 'alpha-lost', message, remedy: { to: 'other-format', with: 'png or tif' }, files: [source] });
  }
  return notes;
}

/**
 * A rough size on disk for a job's images. The factors were measured on photos of farmland. An enlarged photo has less
 * detail in each pixel, so it compresses better.
 */
export function roughBytes(job: CutJob): number {
  const { header, format, quality, pieces, sourceBytes } = job;
  if (job.lossless) return (sourceBytes * pieces.reduce((sum, { pixels }) => sum + area(pixels), 0)) / area(header);
  const losslessBytesPerSample = format === 'png' ? 0.7 : 0.9;
  const bytesPerSample = isJpegCoded(job) ? 0.14 * 2 ** ((quality - 90) / 18) : losslessBytesPerSample;
  return pieces.reduce((sum, { window, covered }) => {
    const enlargement = Math.max(1, covered.width / window.width);
    const saving = enlargement ** (isJpegCoded(job) ? 0.8 : 0.4);
    return sum + (area(covered) * bytesPerPixel(header) * bytesPerSample) / saving;
  }, 0);
}

/** The size of the temporary file that holds the decoded source while a job runs. */
function scratchBytes(job: CutJob): number {
  const { lossless, header, skipsTransparent } = job;
  if (lossless) return 0;
  // Only the visible part of a transparent picture is decoded, except that some TIFFs must be decoded whole.
  const isCropped = skipsTransparent && header.alpha && !header.tiff;
  return area(isCropped ? sourceAreaReadBy(job) : header) * bytesPerPixel(header);
}

/**
 * Throws if the disk seems too full for these jobs. The estimate is rough: a cut that passes may still fill the disk,
 * and is then rolled back.
 */
export function requireRoom(dir: Directory, jobs: readonly CutJob[]): void {
  const scratch = jobs.reduce((most, job) => Math.max(most, scratchBytes(job)), 0);
  const needed = jobs.reduce((sum, job) => sum + roughBytes(job), scratch);
  const free = dir.freeBytes();
  if (needed <= free) return;
  throw new InputError(
    `Cutting ${listNames(jobs.map(({ source }) => source))} needs about ${byteSize(needed)} (${byteSize(scratch)} of it only while it runs), but ` +
      `${dir.path} has ${byteSize(free)} free. Free some space, or work on another disk.`,
  );
}
