// Plans a canvas: tiles joined into one picture, to lay old photos on. Its footprint is remembered, so its exports can
// be placed without a search.

import type { CanvasChoices, Choices } from '../../choices/choices.ts';
import { groupBy } from '../../common/collections.ts';
import { InputError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { byteSize, count, fold } from '../../common/text.ts';
import type { Directory } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { uncertainAlphaNotices } from '../../folder/tile-bands.ts';
import { stemOf } from '../../formats/file-types.ts';
import { length, offset, type Size } from '../../geo/affine.ts';
import { squareGrid } from '../../geo/layout.ts';
import { dimensions, measure } from '../../geo/measure.ts';
import { area, pixelsAt, placeWindow } from '../../geo/window.ts';
import { measureBase } from '../../identify/measure-base.ts';
import { looksLikeSegment } from '../../names/names.ts';
import type { Note, NoteKind } from '../../notes/notes.ts';
import type { CanvasJob } from '../../raster/jobs.ts';
import { planPiece } from '../cut/cut-cells.ts';
import { headerOfPiece, JPEG_MAX_SIDE, refuseUnfit } from '../cut/cut-source.ts';
import { howPlaced } from '../history-entries.ts';
import { type CanvasPlan, planBase } from '../plan.ts';
import { planTile } from '../segments/plan-tile.ts';
import { canvasJob, canvasWindow, inCanvasPixels, refuseTooLarge } from './canvas-job.ts';
import {
  downloadsLeftOff,
  hiddenFlightNotices,
  otherCrsNotes,
  refuseUndecodable,
  type TileOnCanvas,
  tilesOnCanvas,
} from './canvas-tiles.ts';
import { enlargedCanvasNotices } from './enlarged.ts';
import { hiddenDownloads } from './hidden-downloads.ts';

/**
 * GIMP's memory use. For an open picture it holds a layer with alpha, the picture as displayed, and reduced copies of
 * that.
 */
const GIMP_BYTES_PER_PIXEL = { open: 9, layer: 4, jpegExport: 9 };
/**
 * Names that Windows reserves for devices, with any extension. They are refused on every system, since the folder may
 * be copied to Windows.
 */
const RESERVED_NAME = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *\./i;

/** Throws if the canvas's name is a tile's, is reserved by Windows, looks like a segment's, or starts with a dot. */
function refuseBadName(folder: Folder, file: string): void {
  const stem = fold(stemOf(file));
  const tile = [...folder.tiles, ...folder.downloads].find((each) => fold(each.stem) === stem);
  if (tile) throw new InputError(`${tile.name} is a tile, and a tile is never changed. Give the canvas another name.`);
  if (RESERVED_NAME.test(file))
    throw new InputError(`Windows allows no file to be called ${file}. Give the canvas another name, such as Station.`);
  if (looksLikeSegment(file) || stem.startsWith('.'))
    throw new InputError(`${file} would not be taken for a canvas. Give it a plain name, such as Station.`);
}

/**
 * Throws if the disk seems too full to make the canvas. Temporary files hold up to two rows of decoded tiles, and the
 * whole picture if it is a PNG or a TIFF.
 */
function requireRoomFor(dir: Directory, { name, size, format, lossless, tiles }: CanvasJob): void {
  const bytesPerRow = [...groupBy(tiles, ({ window }) => window.y).values()].map((row) =>
    row.reduce((sum, { file }) => sum + 3 * area(file.header), 0),
  );
  const scratch = lossless ? 0 : Math.min(2, bytesPerRow.length) * Math.max(...bytesPerRow);
  const outputBytesPerPixel = format === 'jpg' ? 0.3 : 6;
  const needed = scratch + area(size) * outputBytesPerPixel;
  if (needed <= dir.freeBytes()) return;
  throw new InputError(
    `Making ${name} needs about ${byteSize(needed)}, but ${dir.path} has ${byteSize(dir.freeBytes())} free. Free some space, or take fewer tiles or a larger pixel size.`,
  );
}

function fitsJpeg({ width, height }: Size): boolean {
  return Math.max(width, height) <= JPEG_MAX_SIDE;
}

function memoryAdvice(size: Size): string {
  const memory = (bytes: number): string => byteSize(bytes * area(size));
  const all = memory(GIMP_BYTES_PER_PIXEL.open + (fitsJpeg(size) ? GIMP_BYTES_PER_PIXEL.jpegExport : 0));
  const share = fitsJpeg(size)
    ? ` Of that, ${memory(GIMP_BYTES_PER_PIXEL.jpegExport)} is for exporting a progressive JPEG.`
    : '';
  return `For its ${dimensions(size)} pixels GIMP will need about ${all} of memory, and ${memory(GIMP_BYTES_PER_PIXEL.layer)} more for each full layer.${share}`;
}

function exportAdvice({ name, size }: CanvasJob): string {
  const jpeg = fitsJpeg(size) ? 'A JPEG works too, but hides the tiles.' : 'It is too large for a JPEG.';
  return `Open ${name} in GIMP and lay an old photo on it. Hide the canvas's own layer, and export the photo alone into this folder, as in "${stemOf(name)} 1942.png". ${jpeg} Then start segments-tui here again.`;
}

/** The notices about a new canvas. `roundedPixelSize` is its true pixel size, given only if that had to be rounded. */
function canvasNotices(job: CanvasJob, roundedPixelSize: string | undefined): Note[] {
  const { name, size, format, hasGaps } = job;
  const note = (kind: NoteKind, message: string): Note => ({ kind, message, files: [name] });
  const notes = [note('canvas-size', memoryAdvice(size))];
  if (hasGaps)
    notes.push(
      note('no-tile-there', `Where there is no tile, ${name} is ${format === 'jpg' ? 'white' : 'transparent'}.`),
    );
  if (roundedPixelSize)
    notes.push(note('rounded', `To cover whole tiles in whole pixels, the true pixel size is ${roundedPixelSize}.`));
  notes.push(note('canvas-use', exportAdvice(job)));
  return notes;
}

/** Rewords a `replace` doubt for an unpainted canvas that would be remade from another corner. */
function rewordForMovedCanvas(name: string, doubt: Note): Note {
  const message = `Would replace the canvas ${name} by one that starts at another corner. What you are painting on the old one will not fit it until you move it.`;
  return doubt.kind === 'replace' ? { ...doubt, message, remedy: { to: 'other-name' } } : doubt;
}

/** Rewords a `replace` doubt to say that painting may be lost, if the existing file is not an unpainted canvas. */
function rewordForPaintedPicture({ memory }: Folder, name: string, doubt: Note): Note {
  const remembered = memory.of(name);
  if (doubt.kind !== 'replace' || !doubt.files.includes(name)) return doubt;
  if (remembered && memory.isCanvas(remembered)) return doubt;
  const what = remembered?.canvas ? 'has been painted since it was made' : 'is not a bare canvas, and may be painted';
  const message = `Would replace ${name}, which ${what}.`;
  return { ...doubt, message, remedy: { to: 'other-name' } };
}

/** The pixel size of the finest tile. */
function finestPixelSize(canvasTiles: readonly TileOnCanvas[]): number {
  return Math.min(...canvasTiles.map(({ tile }) => length(tile.affine.across)));
}

/** Plans a canvas: its image, its world file and sidecars, and the job that joins the tiles. */
export async function planCanvas(
  folder: Folder,
  given: Choices,
  canvas: CanvasChoices,
  watch: Watch,
): Promise<CanvasPlan> {
  const { dir, memory } = folder;
  const choices = { ...given, canvas, origin: 'exact' } as const;
  const wanted = `${canvas.name}.${canvas.format}`;
  const name = dir.find(wanted) ?? wanted;
  refuseBadName(folder, name);
  const { base } = measureBase(folder, choices);
  const canvasArea = canvasWindow(folder, base, canvas.span);
  const canvasTiles = tilesOnCanvas(folder, base, canvasArea);
  const [first] = canvasTiles;
  if (!first)
    throw new InputError(`None of those tiles has an image to join. Put the downloads beside ${base.tile.file}.`, {
      to: 'name-tiles-folder',
    });
  refuseUndecodable(canvasTiles);
  for (const { source } of canvasTiles) refuseUnfit(source, canvas, { width: 1, height: 1 });
  const ideal = pixelsAt(base.tile.affine, canvasArea, choices.pixelSize?.value ?? finestPixelSize(canvasTiles));
  const size = { width: Math.round(ideal.width), height: Math.round(ideal.height) };
  refuseTooLarge(name, size, canvas);
  const job = canvasJob(name, canvas, canvasArea, size, canvasTiles);
  requireRoomFor(dir, job);
  const leftOff = inCanvasPixels(downloadsLeftOff(folder, base, canvasArea, canvasTiles), canvasArea, size);
  const hidden = await hiddenDownloads(job, leftOff, watch);

  const affine = placeWindow(base.tile.affine, canvasArea, size, 'exact');
  const pixel = measure(length(affine.across), base.crs?.unit);
  const isRounded = Math.abs(ideal.width - size.width) + Math.abs(ideal.height - size.height) > 1e-3;
  const crsNotes = otherCrsNotes(base, canvasTiles, choices.crs !== undefined);
  // Exports of a canvas with mixed CRS labels must all get the canvas's CRS, so it is remembered as if it had been chosen.
  const how = howPlaced(crsNotes.length > 0 ? { ...choices, crs: base.crs } : choices);
  const tile = planTile(folder, choices, (planning) => {
    const opaque = { ...planning, inherited: { ...planning.inherited, noData: new Map() } };
    const cell = planPiece(opaque, { col: 1, row: 1 }, canvasArea, name, headerOfPiece(first.source, canvas, size));
    const summary = `${count(canvasTiles.length, 'tile')} joined${job.lossless ? ' without loss' : ''}: ${dimensions(size)} pixels of ${pixel}`;
    return {
      name,
      layers: [{ name: canvas.name, grid: squareGrid(1), how: summary, cells: [cell] }],
      notes: [
        ...enlargedCanvasNotices(folder, name, affine, size),
        ...hiddenFlightNotices(name, canvasTiles),
        ...hidden,
        ...uncertainAlphaNotices(canvasTiles.map(({ source }) => source)),
        ...canvasNotices(job, isRounded ? pixel : undefined),
      ],
      historyEntry: { did: 'canvas', file: name, ...size, geoTransform: affine, how },
    };
  });
  // Remaking an untouched canvas from the same corner loses nothing, so it raises no doubt.
  const remembered = memory.of(name);
  const isUntouchedCanvas =
    remembered &&
    memory.isCanvas(remembered) &&
    tile.doubts.every(({ files }) => files.every((file) => memory.makerOf(file)));
  const doubts =
    isUntouchedCanvas && offset(remembered.canvas?.geoTransform ?? affine, affine, size).pixels < 1 ? [] : tile.doubts;
  const reworded = doubts.map((doubt) =>
    isUntouchedCanvas ? rewordForMovedCanvas(name, doubt) : rewordForPaintedPicture(folder, name, doubt),
  );
  return {
    kind: 'canvas',
    ...planBase(dir.path, [{ ...tile, doubts: reworded }], crsNotes),
    choices,
    canvas: job,
  };
}
