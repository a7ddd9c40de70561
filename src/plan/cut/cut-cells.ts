// Divides one tile into cells, and works out which part of the source picture each cell's image is made from.

import type { CutChoices, Settings } from '../../choices/choices.ts';
import { isDefined } from '../../common/collections.ts';
import { InputError, unlessError } from '../../common/errors.ts';
import { type FileIn, tryHeader } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { uncertainAlphaNotices } from '../../folder/tile-bands.ts';
import { colourBands, type ImageHeader } from '../../formats/headers/image-header.ts';
import { minus, type Size } from '../../geo/affine.ts';
import { misfit } from '../../geo/fit.ts';
import { type GridPosition, gridOf, positionsIn, windowAt } from '../../geo/layout.ts';
import {
  intersection,
  onWholePixels,
  pixelsAt,
  scaleWindow,
  type Window,
  wholeOf,
  windowOf,
} from '../../geo/window.ts';
import { type Base, NO_FINDINGS } from '../../identify/cell.ts';
import { imageFindings } from '../../identify/image-findings.ts';
import { gridForCut } from '../../identify/layers.ts';
import type { Placement } from '../../identify/placement/placement.ts';
import { defaultNameFormat } from '../../identify/rival-tiles.ts';
import { stemBeyond } from '../../names/beyond.ts';
import { layerOf, segmentStem } from '../../names/names.ts';
import type { CutPiece } from '../../raster/jobs.ts';
import type { Segment } from '../plan.ts';
import { planSegment } from '../segments/plan-segment.ts';
import type { TileContents } from '../segments/plan-tile.ts';
import type { Planning } from '../segments/plan-world-file.ts';
import { type Beyond, extendedLayout, overhangIn } from './cut-beyond.ts';
import { cutJob, sourceNotes } from './cut-job.ts';
import { cutLayout } from './cut-layout.ts';
import { cutSourceOf, headerOfPiece, refuseUnfit, tileSourceOf } from './cut-source.ts';

/** The picture that one tile's segments are made from. */
export interface CutFrom extends FileIn {
  /** The picture's map position. Undefined if the picture is the tile's own image. */
  readonly placement?: Placement;
  readonly layer?: string;
  /** The names of the segment images that would be blank, and so are not made. */
  readonly blank?: ReadonlySet<string>;
  /** Set when cutting the part of the picture that lies outside all tiles, instead of the tile's own area. */
  readonly beyond?: Beyond;
}

/** The name shown, in place of a tile's, for the part of a cut that lies outside all tiles. */
export const BEYOND = 'beyond the tiles';

/**
 * Adds a new segment image to the plan, with its world file and sidecars. `made` is the header that it will have. With
 * `--keep`, an existing image of that name is kept instead.
 */
export function planPiece(
  planning: Planning,
  at: GridPosition,
  window: Window,
  name: string,
  made: ImageHeader,
): Segment {
  const { files } = planning;
  const existing = files.dir.find(name);
  const image = existing ?? name;
  const isKept = files.add(image, 'image', existing ? 'replace' : 'create') === 'keep';
  if (!isKept) files.removeDerivedFrom(image);
  const headerOrError = isKept ? tryHeader(files.dir, image) : made;
  const header = unlessError(headerOrError);
  const findings = imageFindings(image, headerOrError);
  if (existing) findings.push({ kind: 'image-exists', file: image, message: `${image} is already here.` });
  const { tile, crs } = planning.base;
  const misfitReason = isKept && header && misfit(header, made, tile.affine, window, undefined, crs?.unit);
  if (misfitReason) findings.push({ kind: 'misfit', file: image, message: `${image} ${misfitReason}` });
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
  if (isKept) return segment;
  if (existing) return { ...segment, state: 'replace' };
  return segment.state === 'unchanged' ? { ...segment, state: 'new' } : segment;
}

/** Rounds the sides of a window that are within a thousandth of a whole pixel, to remove floating-point error. */
export function tidied(window: Window): Window {
  const tidy = (value: number): number => (Math.abs(value - Math.round(value)) < 1e-3 ? Math.round(value) : value);
  return { x: tidy(window.x), y: tidy(window.y), width: tidy(window.width), height: tidy(window.height) };
}

/**
 * Which pixels of a cell's image the picture covers, and which part of the picture fills them. Undefined if the picture
 * does not reach the cell. `cell` and `picture` are in the tile's pixels.
 */
function pieceOf(name: string, cell: Window, pixels: Size, picture: Window, header: Size): CutPiece | undefined {
  const scale = { x: pixels.width / cell.width, y: pixels.height / cell.height };
  const pictureInCell = scaleWindow({ ...picture, ...minus(picture, cell) }, scale);
  const covered = intersection(wholeOf(pixels), onWholePixels(pictureInCell));
  if (!covered) return undefined;
  const toSource = { x: header.width / pictureInCell.width, y: header.height / pictureInCell.height };
  return {
    name,
    pixels,
    covered,
    window: tidied(scaleWindow({ ...covered, ...minus(covered, pictureInCell) }, toSource)),
  };
}

/** The size in pixels of all a tile's segments together: set by `--pixel-size`, or else by the picture's resolution. */
function totalPixels(
  { tile, size }: Base,
  { pixelSize }: Settings,
  header: Size,
  picture: Window,
  enlargement: number,
): Size {
  if (pixelSize) return pixelsAt(tile.affine, size, pixelSize.value);
  return {
    width: (enlargement * header.width * size.width) / picture.width,
    height: (enlargement * header.height * size.height) / picture.height,
  };
}

/** Plans the segment images of one tile, their world files and sidecars, and the job that cuts them from `from`. */
export function cutIntoCells(
  folder: Folder,
  planning: Planning,
  settings: Settings,
  cut: CutChoices,
  from: CutFrom,
): TileContents {
  const { base, files } = planning;
  const { tile } = base;
  const source = from.placement ? cutSourceOf(from, undefined, cut) : tileSourceOf(from, base.noData.get(1), cut);
  const { header } = source;
  const picture = from.placement ? tidied(windowOf(tile.affine, from.placement.affine, header)) : wholeOf(base.size);
  const wanted = settings.grid ?? cut.earlierGrids?.get(tile.name) ?? gridForCut(folder, tile, cut.usualGrid);
  const total = totalPixels(base, settings, header, picture, from.placement || cut.size ? 1 : wanted.columns);
  const ofTile = cutLayout(base, total, wanted, cut.size, settings.overlap);
  const extended = from.beyond && extendedLayout(ofTile, base.size, picture);
  const { layout, pixelsAt: pixelsOf, notes } = extended ?? ofTile;
  refuseUnfit(source, cut, pixelsOf({ col: 1, row: 1 }));

  const grid = gridOf(layout);
  const spelling = defaultNameFormat(folder, tile, from.layer);
  const stemAt = ({ col, row }: GridPosition): string =>
    extended
      ? stemBeyond(spelling.prefix, spelling.base, gridOf(ofTile.layout), {
          col: extended.first.col + col - 1,
          row: extended.first.row + row - 1,
        })
      : segmentStem(spelling, grid, { col, row });
  const wantedCells = positionsIn(grid).map((at) => {
    const name = `${stemAt(at)}.${cut.format}`;
    if (folder.dir.find(name) === from.name && from.dir.path === folder.dir.path) {
      throw new InputError(`${from.name} would be replaced by one of its own segments.`, { to: 'other-layer' });
    }
    const [window, pixels] = [windowAt(layout, at), pixelsOf(at)];
    const isSkipped =
      from.blank?.has(name) || (from.beyond && overhangIn(window, from.beyond, picture, header).length === 0);
    return {
      at,
      name,
      window,
      pixels,
      piece: isSkipped ? undefined : pieceOf(folder.dir.find(name) ?? name, window, pixels, picture, header),
    };
  });
  const fullJob = cutJob(source, cut, wantedCells.map(({ piece }) => piece).filter(isDefined));
  // The new images take their no-data value from the picture that they are cut from, and not from the tile.
  const bands = fullJob.keptNoData === undefined || !settings.sidecars ? 0 : colourBands(header);
  const noData = new Map(Array.from({ length: bands }, (_, i) => [i + 1, String(fullJob.keptNoData)]));
  const forCut = { ...planning, inherited: { ...planning.inherited, noData } };
  const cells = wantedCells.map(({ at, name, window, pixels, piece }) =>
    piece
      ? planPiece(forCut, at, window, name, headerOfPiece(source, cut, pixels))
      : planSegment(planning, {
          ...at,
          window,
          pixels,
          image: name,
          hasImage: false,
          wanted: false,
          findings: NO_FINDINGS,
        }),
  );
  const job = { ...fullJob, pieces: fullJob.pieces.filter(({ name }) => files.makes(name)) };
  const layer = { name: layerOf(spelling), grid, how: `Cut from ${from.name}`, cells };
  return {
    name: from.beyond ? BEYOND : tile.name,
    layers: [layer],
    notes: [
      ...(from.placement?.notes ?? []),
      ...notes,
      ...uncertainAlphaNotices(from.placement ? [] : [source]),
      ...sourceNotes(job, settings.update !== undefined),
    ],
    cut: job,
    picture,
  };
}
