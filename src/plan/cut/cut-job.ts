// From a source and its pieces to the job that `raster/` is given.

import type { CutChoices } from '../../choices/choices.ts';
import { InputError } from '../../common/errors.ts';
import { byteSize, count, some } from '../../common/text.ts';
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
  boxReadBy,
  type CutJob,
  type CutPiece,
  isOpaque,
  isPartial,
  isUnscaled,
  type RasterFile,
} from '../../raster/jobs.ts';
import { bytesPerPixel, type CutSource, isJpegCoded, isPlainJpeg } from './cut-source.ts';

export function rasterFileOf({ dir, name, header, noData, maskFile, maskStart }: CutSource): RasterFile {
  return { dir: dir.path, source: name, header, noData, maskFile, maskStart };
}

function isLossless(source: CutSource, { format, quality }: CutChoices, pieces: readonly CutPiece[]): boolean {
  const plain = pieces.length > 0 && pieces.every((piece) => isUnscaled(piece) && !isPartial(piece));
  if (!plain || format !== 'jpg' || quality !== undefined || !isPlainJpeg(source)) return false;
  const unit = source.dir.inspect<{ unit: Size } | undefined>(
    source.name,
    source.header.progressive ? readProgressiveJpeg : readBaselineJpeg,
  )?.unit;
  return (
    unit !== undefined && pieces.every(({ window }) => window.x % unit.width === 0 && window.y % unit.height === 0)
  );
}

export function cutJob(source: CutSource, cut: CutChoices, pieces: readonly CutPiece[]): CutJob {
  const { format, resample, compression, quality = defaultQuality(format) } = cut;
  const lossless = isLossless(source, cut, pieces);
  // JPEG would blur a no-data value into the pixels around it.
  const keeps = lossless || !(isJpegCoded(cut) || source.masked || source.header.alpha);
  return {
    ...rasterFileOf(source),
    format,
    resample,
    compression,
    quality,
    pieces,
    lossless,
    skipsClear: cut.skipClear,
    sourceBytes: source.dir.inspect(source.name, (_, size) => size) ?? 0,
    keptNoData: keeps ? decodedNoData(source) : undefined,
  };
}

/** `update` chooses the format itself, and QGIS draws it rightly, so it has nothing to say of masks. */
export function sourceNotes(job: CutJob, isUpdate: boolean): Note[] {
  const { source, header, format, pieces } = job;
  const notes: Note[] = [];
  const spare = extraBands(header);
  if (spare > 0) {
    const [kept, example] =
      colourBands(header) === 3 && !header.palette
        ? ['The first three are kept as red, green and blue', 'near-infrared']
        : ['The first is kept', 'a saved selection'];
    const message = `${source} has ${header.tiff?.samples ?? header.bands} bands. ${kept}, and ${count(spare, 'other')}, such as ${example}, left out.`;
    notes.push({ kind: 'bands-dropped', message, files: [source] });
  }
  const hasClear = !isOpaque(job) || pieces.some(isPartial);
  const getsMask = hasClear && format === 'jpg' && !job.lossless;
  if (getsMask && !isUpdate) {
    const message = `JPEG has no transparency, so clear parts of ${source} get a mask that QGIS heeds, and are white in other programs. PNG or TIFF keeps them clear in all.`;
    notes.push({ kind: 'alpha-lost', message, remedy: { to: 'other-format', with: 'png or tif' }, files: [source] });
  }
  return notes;
}

/** A rough size on disk, from photos of farmland. An enlarged photo has less detail in each pixel, so it packs smaller. */
export function roughBytes(job: CutJob): number {
  const { header, format, quality, pieces, sourceBytes } = job;
  if (job.lossless) return (sourceBytes * pieces.reduce((sum, { pixels }) => sum + area(pixels), 0)) / area(header);
  const withoutLoss = format === 'png' ? 0.7 : 0.9;
  const perSample = isJpegCoded(job) ? 0.14 * 2 ** ((quality - 90) / 18) : withoutLoss;
  return pieces.reduce((sum, { window, covered }) => {
    const scale = Math.max(1, covered.width / window.width);
    return sum + (area(covered) * bytesPerPixel(header) * perSample) / scale ** (isJpegCoded(job) ? 0.8 : 0.4);
  }, 0);
}

function scratchBytes(job: CutJob): number {
  const { lossless, header, skipsClear } = job;
  if (lossless) return 0;
  // Some TIFFs can only be decoded whole.
  const isCropped = skipsClear && header.alpha && !header.tiff;
  return area(isCropped ? boxReadBy(job) : header) * bytesPerPixel(header);
}

/** The estimate is rough, so a cut that passes may still fill the disk, and is then taken back. */
export function requireRoom(dir: Directory, jobs: readonly CutJob[]): void {
  const scratch = jobs.reduce((most, job) => Math.max(most, scratchBytes(job)), 0);
  const [needed, free] = [jobs.reduce((sum, job) => sum + roughBytes(job), scratch), dir.freeBytes()];
  if (needed <= free) return;
  throw new InputError(
    `Cutting ${some(jobs.map(({ source }) => source))} needs about ${byteSize(needed)} (${byteSize(scratch)} of it only while it runs), but ` +
      `${dir.path} has ${byteSize(free)} free. Free some space, or work on another disk.`,
  );
}
