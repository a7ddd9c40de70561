// A cut is windows read the other way: each cell's window says which part of the source to make its image from.
import { unique } from '../common/collections.ts';
import { InputError, orNothing } from '../common/errors.ts';
import { tryHeader } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { stemOf } from '../formats/file-types.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';
import type { Size } from '../geo/affine.ts';
import { equalLayout, type GridPosition, positionsIn, windowAt } from '../geo/layout.ts';
import { dimensions, measure } from '../geo/measure.ts';
import { groundSize, pixelsAt, type Window } from '../geo/window.ts';
import { type Base, imageFindings, type Layer } from '../identify/cell.ts';
import { hasShapeOf, misfit } from '../identify/fit.ts';
import { gridForCut } from '../identify/layers.ts';
import { layerOf, layerOfMosaic, segmentStem } from '../identify/names.ts';
import { ownSpelling } from '../identify/namesakes.ts';
import type { CutChoices, Settings } from './choices.ts';
import { type CutJob, refuseUnfit, requireRoom } from './cut-job.ts';
import type { Note } from './notes.ts';
import type { Segment } from './plan.ts';
import { planSegment } from './plan-segment.ts';
import type { Planning } from './plan-world-file.ts';

export interface PlannedCut {
  readonly layers: readonly Layer<Segment>[];
  readonly notes: readonly Note[];
  readonly cut: CutJob;
}

function cutNotes(base: Base, cut: CutChoices, source: string, header: ImageHeader): Note[] {
  const notes: Note[] = [];
  if (cut.mosaic && !hasShapeOf(header, base.tile.affine, base.size)) {
    const message =
      `${source} is ${dimensions(header)} pixels, not the shape of ${base.tile.name} (${dimensions(base.size)}), ` +
      'so it would be stretched to fit. Check that it covers this tile and no more.';
    notes.push({ kind: 'mosaic-shape', message, files: [source] });
  }
  return notes;
}

function roundingNotes(base: Base, window: Size, ideal: Size, pixels: Size): Note[] {
  if (Math.abs(ideal.width - pixels.width) + Math.abs(ideal.height - pixels.height) <= 1e-6) return [];
  const cell = groundSize(base.tile.affine, window);
  const size = [cell.width / pixels.width, cell.height / pixels.height].map((side) => measure(side, base.crs?.unit));
  const message = `A cell is ${dimensions(ideal)} pixels, rounded to ${dimensions(pixels)}: the true pixel size is ${size.join(' by ')}.`;
  return [{ kind: 'rounded', message, files: [] }];
}

/** Plans the image, and then its world file as for any other. Under `--keep`, an image that is there stays. */
function planPiece(planning: Planning, at: GridPosition, window: Window, name: string, made: ImageHeader): Segment {
  const { files } = planning;
  const existing = files.dir.find(name);
  const image = existing ?? name;
  const stays = files.add(image, 'image', existing ? 'replace' : 'create') === 'keep';
  const read = stays ? tryHeader(files.dir, image) : made;
  const header = orNothing(read);
  const findings = imageFindings(image, read);
  if (existing) findings.push({ kind: 'image-exists', file: image, message: `${image} is already here.` });
  const { tile, crs } = planning.base;
  const unfit = stays && header && misfit(header, made, tile.affine, window, undefined, crs?.unit);
  if (unfit) findings.push({ kind: 'misfit', file: image, message: `${image} ${unfit}` });
  const segment = planSegment(planning, {
    ...at,
    window,
    pixels: header ?? made,
    image,
    hasImage: true,
    header,
    wanted: true,
    findings,
  });
  if (stays) return segment;
  return { ...segment, state: existing ? 'replace' : segment.state === 'unchanged' ? 'new' : segment.state };
}

export function planCut(folder: Folder, planning: Planning, settings: Settings, cut: CutChoices): PlannedCut {
  const { base, files } = planning;
  const { tile } = base;
  const { dir, name: source } = cut.mosaic ?? { dir: tile.imageDir, name: tile.image };
  if (!source)
    throw new InputError(
      `${tile.name} has no image to cut. Put it beside ${tile.file}, or name a mosaic with --image.`,
    );
  const header = dir.header(source);
  const grid = settings.grid ?? gridForCut(folder, tile);
  const [onBase, onSource] = [equalLayout(base.size, grid), equalLayout(header, grid)];
  const first = { col: 1, row: 1 };
  const unscaled = cut.mosaic ? windowAt(onSource, first) : header;
  const ideal = settings.pixelSize
    ? pixelsAt(tile.affine, windowAt(onBase, first), settings.pixelSize.value)
    : unscaled;
  const pixels = { width: Math.round(ideal.width), height: Math.round(ideal.height) };
  refuseUnfit(source, header, cut, pixels);

  const notes = [
    ...cutNotes(base, cut, source, header),
    ...roundingNotes(base, windowAt(onBase, first), ideal, pixels),
  ];
  const flattened = header.alpha && cut.format === 'jpg';
  if (flattened) {
    const message = `JPEG has no transparency, so clear parts of ${source} turn white. --image-format png or tif keeps them.`;
    notes.push({ kind: 'alpha-lost', message, files: [source] });
  }
  const { format, quality, resample } = cut;
  const bands = (header.palette ? 3 : header.bands - (header.alpha ? 1 : 0)) + (header.alpha && !flattened ? 1 : 0);
  const made: ImageHeader = { ...pixels, format, bands, dataType: header.dataType };
  const spelling = ownSpelling(folder, tile, cut.layer ?? (cut.mosaic && layerOfMosaic(stemOf(source), tile.stem)));
  const cells = positionsIn(grid).map((at) => {
    const name = `${segmentStem(spelling, grid, at)}.${format}`;
    if (folder.dir.find(name) === source && dir.path === folder.dir.path) {
      throw new InputError(`${source} would be replaced by one of its own segments. Choose another --layer.`);
    }
    return planPiece(planning, at, windowAt(onBase, at), name, made);
  });

  const pieces = cells.flatMap((cell) =>
    files.makes(cell.image) ? { name: cell.image, window: windowAt(onSource, cell), pixels } : [],
  );
  const values = unique(base.noData.values()).map(Number);
  const noData = values.length === 1 && Number.isInteger(values[0]) ? values[0] : undefined;
  const job: CutJob = { dir: dir.path, source, header, format, quality, resample, noData, pieces };
  requireRoom(folder.dir, job);
  return { layers: [{ name: layerOf(spelling), grid, how: `cut from ${source}`, cells }], notes, cut: job };
}
