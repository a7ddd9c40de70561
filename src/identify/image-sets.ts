// Which grids a tile has, and which image belongs in each cell.
import { groupBy, majority, unique } from '../common/collections.ts';
import { InputError, orNothing } from '../common/errors.ts';
import { fold, naturalSort, some } from '../common/text.ts';
import { tryHeader } from '../folder/directory.ts';
import { Folder, type SegmentImage } from '../folder/folder.ts';
import type { Tile } from '../folder/tile.ts';
import type { TileFacts } from '../folder/tile-facts.ts';
import { extensionOf } from '../formats/file-types.ts';
import { cellIndex, type Grid, gridLabel, gridText, sameGrid, squareGrid } from '../geo/layout.ts';
import type { Note } from '../plan/notes.ts';
import { ownSpelling, type Spelling } from './names.ts';
import { claimImages } from './namesakes.ts';

export const USUAL_GRID = squareGrid(4);

/** The images of one layer, each in its cell. */
export interface ImageSet {
  readonly spelling: Spelling;
  readonly extension: string;
  readonly grid: Grid;
  /** How much finer than the base's its pixels are taken to be when no image says. */
  readonly scale: number;
  /** By `cellIndex`. */
  readonly images: ReadonlyMap<number, string>;
  /** Whether cells with no image get files too. */
  readonly fill: boolean;
}

export interface ImageSets {
  readonly sets: readonly ImageSet[];
  readonly notes: readonly Note[];
}

/** For a pattern with no `{n}`. People export only some cells, so the highest number seen may fall short of N. */
function guessGrid(folder: Folder, base: TileFacts, images: readonly SegmentImage[]): { grid: Grid; sure: boolean } {
  const highest = images.reduce((most, { col, row }) => Math.max(most, col, row), 1);
  if (highest > 1 && unique(images.map(({ col, row }) => `${col},${row}`)).length === highest ** 2) {
    return { grid: squareGrid(highest), sure: true };
  }
  const header = images[0] && orNothing(tryHeader(folder.dir, images[0].file));
  const ratio = header && base.header ? Math.round(base.header.width / header.width) : 0;
  return {
    grid: squareGrid(ratio > 1 && ratio >= highest ? ratio : Math.max(highest, USUAL_GRID.columns)),
    sure: false,
  };
}

/** Two images of one cell (a JPEG and a PNG, say) go in separate sets, so that the review shows both. */
function setsOf(images: readonly SegmentImage[], grid: Grid, all: boolean): ImageSet[] {
  const sets: Map<number, string>[] = [];
  for (const image of images) {
    const { col, row, file } = image;
    if (col > grid.columns || row > grid.rows) {
      throw new InputError(
        `${file} is column ${col}, row ${row}, outside a ${gridLabel(grid)} grid. Give a larger divisor.`,
      );
    }
    const index = cellIndex(grid, image);
    const free = sets.find((set) => !set.has(index));
    if (free) free.set(index, file);
    else sets.push(new Map([[index, file]]));
  }
  const model = majority(images, ({ file }) => extensionOf(file))[0] as SegmentImage;
  const pad = images.reduce((least, image) => Math.min(least, image.pad ?? 0), Infinity);
  return sets.map((set, i) => ({
    spelling: { ...model, pad },
    extension: model.file.slice(model.file.lastIndexOf('.') + 1),
    grid,
    scale: model.scale ?? grid.columns,
    images: set,
    fill: all && i === 0,
  }));
}

/** A new layer is cut to match the tile's others, where they agree. */
export function gridForCut(folder: Folder, tile: Tile): Grid {
  const [first, ...rest] = folder
    .imagesOf(tile)
    .flatMap(({ grid }) => (grid && grid.columns * grid.rows > 1 ? grid : []));
  return first && rest.every((grid) => sameGrid(grid, first)) ? first : USUAL_GRID;
}

function withoutImages(folder: Folder, tile: Tile, grid: Grid): ImageSets {
  const spelling = ownSpelling(tile.stem, folder.pattern);
  const set: ImageSet = { spelling, extension: 'jpg', grid, scale: grid.columns, images: new Map(), fill: true };
  const message = `No segment images found, so all ${gridLabel(grid)} cells get a .jgw named after the base.`;
  const besideTile =
    tile.dir.path !== folder.dir.path && new Folder(tile.dir, undefined, folder.pattern).imagesOf(tile).length > 0;
  const hint = besideTile ? ` There are some in ${tile.dir.path}: work there with -C.` : '';
  return { sets: [set], notes: [{ kind: 'no-images', message: message + hint, files: [] }] };
}

export function findImageSets(folder: Folder, base: TileFacts, wanted: Grid | undefined, all: boolean): ImageSets {
  const { tile } = base;
  const { images, doubt } = claimImages(folder, tile);
  if (images.length === 0) return withoutImages(folder, tile, wanted ?? USUAL_GRID);
  const notes = doubt ? [doubt] : [];
  const others: string[] = [];
  const groups = groupBy(images, ({ prefix, grid, scale }) => `${fold(prefix)}/${grid && gridText(grid)}/${scale}`);
  const sets = naturalSort([...groups], ([key]) => key).flatMap(([, group]) => {
    let grid = group[0]?.grid ?? wanted;
    if (grid === undefined) {
      const guess = guessGrid(folder, base, group);
      grid = guess.grid;
      const files = group.map(({ file }) => file);
      const why = guess.sure ? 'they fill that grid' : 'that is a guess, as they do not fill a grid';
      const message = `The names of ${some(files)} give no divisor. ${gridText(grid)} is used: ${why}. Give it with -c to be sure.`;
      notes.push({ kind: guess.sure ? 'divisor-counted' : 'divisor-guessed', message, files });
    }
    if (wanted === undefined || sameGrid(wanted, grid)) return setsOf(group, grid, all);
    others.push(gridText(grid));
    return [];
  });
  const found = unique(others).join(' and ');
  if (sets.length === 0 && wanted) {
    throw new InputError(
      `The segment images of ${tile.name} have divisor ${found}, not ${gridText(wanted)} (${images[0]?.file}). Use ${found.replaceAll('and', 'or')}.`,
    );
  }
  if (found)
    notes.push({ kind: 'other-divisor', message: `Segment images with divisor ${found} are left out.`, files: [] });
  return { sets, notes };
}
