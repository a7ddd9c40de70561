// Tiles joined into one picture, to lay old photos on. Its ground is remembered, so its exports need no search.

import type { CanvasChoices, Choices } from '../choices/choices.ts';
import { groupBy } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import { byteSize, count, fold } from '../common/text.ts';
import type { Directory } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { stemOf } from '../formats/file-types.ts';
import { length, offset } from '../geo/affine.ts';
import { squareGrid } from '../geo/layout.ts';
import { dimensions, measure } from '../geo/measure.ts';
import { area, pixelsAt, placeWindow } from '../geo/window.ts';
import { measureBase } from '../identify/measure-base.ts';
import { looksLikeSegment } from '../names/names.ts';
import type { Note, NoteKind } from '../notes/notes.ts';
import type { CanvasJob } from '../raster/jobs.ts';
import type { TileOnCanvas } from './canvas-job.ts';
import { canvasJob, canvasWindow, refuseTooLarge, tilesOnCanvas } from './canvas-job.ts';
import { planPiece } from './cut-cells.ts';
import { headerOfPiece, refuseUnfit } from './cut-source.ts';
import { howPlaced } from './deeds.ts';
import type { Plan } from './plan.ts';
import { planOf } from './plan.ts';
import { planTile } from './plan-tile.ts';

/** For each pixel: GIMP holds a layer with alpha, the picture as it is shown, and smaller copies of that. */
const [GIMP_BYTES, GIMP_LAYER_BYTES] = [9, 4];

function refuseName(folder: Folder, file: string): void {
  const stem = fold(stemOf(file));
  const tile = [...folder.tiles, ...folder.downloads].find((each) => fold(each.stem) === stem);
  if (tile) throw new InputError(`${tile.name} is a tile, and a tile is never changed. Give the canvas another name.`);
  if (looksLikeSegment(file) || stem.startsWith('.'))
    throw new InputError(`${file} would not be taken for a canvas. Give it a plain name, such as Station.`);
}

/** Decoded tiles wait on disk, two rows of them at most, and so does the whole of a PNG or a TIFF. */
function requireRoomFor(dir: Directory, { name, size, format, lossless, tiles }: CanvasJob): void {
  const rows = [...groupBy(tiles, ({ window }) => window.y).values()].map((row) =>
    row.reduce((sum, { file }) => sum + 3 * area(file.header), 0),
  );
  const scratch = lossless ? 0 : Math.min(2, rows.length) * Math.max(...rows);
  const needed = scratch + area(size) * (format === 'jpg' ? 0.3 : 6);
  if (needed <= dir.freeBytes()) return;
  throw new InputError(
    `Making ${name} needs about ${byteSize(needed)}, but ${dir.path} has ${byteSize(dir.freeBytes())} free. Free some space, or take fewer tiles or a larger pixel size.`,
  );
}

function notesOn({ name, size, format, hasGaps }: CanvasJob, rounded: string | false): Note[] {
  const note = (kind: NoteKind, message: string | false): Note[] => (message ? [{ kind, message, files: [name] }] : []);
  const [memory, more] = [GIMP_BYTES, GIMP_LAYER_BYTES].map((bytes) => byteSize(bytes * area(size)));
  return [
    ...note(
      'canvas-size',
      `For its ${dimensions(size)} pixels GIMP will need about ${memory} of memory, and ${more} more for each full layer.`,
    ),
    ...note('no-tile-there', hasGaps && `Where there is no tile, ${name} is ${format === 'jpg' ? 'white' : 'clear'}.`),
    ...note('rounded', rounded),
    ...note(
      'canvas-use',
      `Open ${name} in GIMP, and export each era into this folder with its name first, as in "${stemOf(name)} 1942.jpg". Then start segments-tui here again, or "segments-tui update".`,
    ),
  ];
}

/** The pixel size of the finest tile. */
function finestPixel(on: readonly TileOnCanvas[]): number {
  return Math.min(...on.map(({ tile }) => length(tile.affine.across)));
}

export function planCanvas(folder: Folder, given: Choices, canvas: CanvasChoices): Plan {
  const { dir, memory } = folder;
  const choices = { ...given, canvas, origin: 'exact' } as const;
  const wanted = `${canvas.name}.${canvas.format}`;
  const name = dir.find(wanted) ?? wanted;
  refuseName(folder, name);
  const { base } = measureBase(folder, choices);
  const ground = canvasWindow(folder, base, canvas.span);
  const on = tilesOnCanvas(folder, base, ground);
  const [first] = on;
  if (!first)
    throw new InputError(
      `None of those tiles has an image to join. Put the downloads beside ${base.tile.file}, or use --tiles DIR.`,
    );
  for (const { source } of on) refuseUnfit(source, canvas, { width: 1, height: 1 });
  const ideal = pixelsAt(base.tile.affine, ground, choices.pixelSize?.value ?? finestPixel(on));
  const size = { width: Math.round(ideal.width), height: Math.round(ideal.height) };
  refuseTooLarge(name, size, canvas);
  const job = canvasJob(name, canvas, ground, size, on);
  requireRoomFor(dir, job);

  const affine = placeWindow(base.tile.affine, ground, size, 'exact');
  const pixel = measure(length(affine.across), base.crs?.unit);
  const isRounded = Math.abs(ideal.width - size.width) + Math.abs(ideal.height - size.height) > 1e-3;
  const tile = planTile(folder, choices, (planning) => {
    const opaque = { ...planning, inherited: { ...planning.inherited, noData: new Map() } };
    const cell = planPiece(opaque, { col: 1, row: 1 }, ground, name, headerOfPiece(first.source, canvas, size));
    const how = `${count(on.length, 'tile')} joined${job.lossless ? ' without loss' : ''}: ${dimensions(size)} pixels of ${pixel}`;
    return {
      name,
      layers: [{ name: canvas.name, grid: squareGrid(1), how, cells: [cell] }],
      notes: notesOn(job, isRounded && `To cover whole tiles in whole pixels, the true pixel size is ${pixel}.`),
      deed: { did: 'canvas', file: name, ...size, ground: affine, how: howPlaced(choices) },
    };
  });
  // Making an untouched canvas again loses nothing.
  const remembered = memory.of(name);
  const isOurs =
    remembered &&
    memory.isCanvas(remembered) &&
    tile.doubts.every(({ files }) => files.every((file) => memory.makerOf(file)));
  const doubts = isOurs && offset(remembered.canvas?.ground ?? affine, affine, size).pixels < 1 ? [] : tile.doubts;
  return { ...planOf('files', dir.path, [{ ...tile, doubts }]), choices, canvas: job };
}
