// Which grids a tile has, and which image belongs in each cell.
import { groupBy, majority, unique } from '../common/collections.ts';
import { InputError, orNothing } from '../common/errors.ts';
import { fold, naturalSort, some } from '../common/text.ts';
import { relativePosition } from '../geo/neighbours.ts';
import { AGREES, type Base, tryHeader } from './base.ts';
import { Folder, type SegmentImage } from './folder.ts';
import { extensionOf } from './formats.ts';
import { ownSpelling, type Spelling, splitTileName } from './names.ts';
import type { Note } from './plan.ts';
import type { PlacedTile, Tile } from './tile.ts';

export const USUAL_DIVISOR = 4;

export interface Layer {
  readonly spelling: Spelling;
  readonly extension: string;
  readonly divisor: number;
  /** How much finer than the base's its pixels are taken to be when no image says. */
  readonly scale: number;
  /** By `cellIndex`. */
  readonly images: ReadonlyMap<number, string>;
  /** Whether cells with no image get files too. */
  readonly fill: boolean;
}

export interface Layers {
  readonly layers: readonly Layer[];
  readonly doubts: readonly Note[];
  readonly notices: readonly Note[];
}

export function cellIndex(divisor: number, col: number, row: number): number {
  return (row - 1) * divisor + col - 1;
}

export function sameCorner(a: PlacedTile, b: PlacedTile): boolean {
  const { x, y } = relativePosition(a.affine, b.affine);
  return Math.hypot(x, y) <= AGREES;
}

function bearsNameOf(image: SegmentImage, { stem }: Tile): boolean {
  const ownPrefix = splitTileName(stem)?.prefix ?? '';
  return fold(image.prefix + image.base) === fold(stem) || (ownPrefix !== '' && fold(image.base) === fold(stem));
}

/** A tile's images. Where a tile elsewhere on the map has the same column and row, some may be that one's. */
export function claimImages(folder: Folder, tile: PlacedTile): { images: SegmentImage[]; doubt?: Note } {
  const rivals = folder.namesakes(tile).filter((other) => {
    const placed = orNothing(folder.tryPlace(other));
    return placed && !sameCorner(tile, placed);
  });
  if (rivals.length === 0) return { images: folder.imagesOf(tile) };
  const theirs = (image: SegmentImage): boolean => rivals.some((rival) => bearsNameOf(image, rival));
  const images = folder.imagesOf(tile).filter((image) => bearsNameOf(image, tile) || !theirs(image));
  const files = images.filter((image) => !bearsNameOf(image, tile) || theirs(image)).map(({ file }) => file);
  const message =
    `${some(files)} could belong to ${tile.file} or to ${some(rivals.map(({ file }) => file))}, ` +
    'which has the same column and row but lies elsewhere. Keep the two in separate folders.';
  return { images, doubt: files.length > 0 ? { code: 'namesake', message, files } : undefined };
}

/** For a pattern with no `{n}`. People export only some cells, so the highest number seen may fall short of N. */
function guessDivisor(folder: Folder, base: Base, images: readonly SegmentImage[]): { divisor: number; sure: boolean } {
  const highest = images.reduce((most, { col, row }) => Math.max(most, col, row), 1);
  if (highest > 1 && unique(images.map(({ col, row }) => `${col},${row}`)).length === highest ** 2) {
    return { divisor: highest, sure: true };
  }
  const header = images[0] && orNothing(tryHeader(folder.dir, images[0].file));
  const ratio = header && base.header ? Math.round(base.header.width / header.width) : 0;
  return { divisor: ratio > 1 && ratio >= highest ? ratio : Math.max(highest, USUAL_DIVISOR), sure: false };
}

/** Two images of one cell (a JPEG and a PNG, say) go on separate sheets, so that the review shows both. */
function sheetsOf(images: readonly SegmentImage[], divisor: number, all: boolean): Layer[] {
  const cells: Map<number, string>[] = [];
  for (const { col, row, file } of images) {
    if (Math.max(col, row) > divisor) {
      throw new InputError(
        `${file} is column ${col}, row ${row}, outside a ${divisor}×${divisor} grid. Give a larger divisor.`,
      );
    }
    const index = cellIndex(divisor, col, row);
    const free = cells.find((sheet) => !sheet.has(index));
    if (free) free.set(index, file);
    else cells.push(new Map([[index, file]]));
  }
  const model = majority(images, ({ file }) => extensionOf(file))[0] as SegmentImage;
  const pad = images.reduce((least, image) => Math.min(least, image.pad ?? 0), Infinity);
  return cells.map((sheet, i) => ({
    spelling: { ...model, pad },
    extension: model.file.slice(model.file.lastIndexOf('.') + 1),
    divisor,
    scale: model.scale ?? divisor,
    images: sheet,
    fill: all && i === 0,
  }));
}

/** A new layer is cut to match the tile's others, where they agree. */
export function cutDivisor(folder: Folder, tile: Tile): number {
  const named = unique(folder.imagesOf(tile).flatMap(({ divisor = 1 }) => (divisor > 1 ? divisor : [])));
  return (named.length === 1 && named[0]) || USUAL_DIVISOR;
}

function bareLayer(folder: Folder, tile: Tile, divisor: number): Layers {
  const layer: Layer = {
    spelling: ownSpelling(tile.stem, folder.pattern),
    extension: 'jpg',
    divisor,
    scale: divisor,
    images: new Map(),
    fill: true,
  };
  const message = `No segment images found, so all ${divisor}×${divisor} cells get a .jgw named after the base.`;
  const besideTile =
    tile.dir.path !== folder.dir.path && new Folder(tile.dir, undefined, folder.pattern).imagesOf(tile).length > 0;
  const hint = besideTile ? ` There are some in ${tile.dir.path}: work there with -C.` : '';
  return { layers: [layer], doubts: [], notices: [{ code: 'no-images', message: message + hint, files: [] }] };
}

export function findLayers(folder: Folder, base: Base, wanted: number | undefined, all: boolean): Layers {
  const { tile } = base;
  const { images, doubt } = claimImages(folder, tile);
  if (images.length === 0) return bareLayer(folder, tile, wanted ?? USUAL_DIVISOR);
  const doubts = doubt ? [doubt] : [];
  const notices: Note[] = [];
  const others: number[] = [];
  const groups = groupBy(images, ({ prefix, divisor, scale }) => `${fold(prefix)}/${divisor}/${scale}`);
  const layers = naturalSort([...groups], ([key]) => key).flatMap(([, group]) => {
    let divisor = group[0]?.divisor ?? wanted;
    if (divisor === undefined) {
      const guess = guessDivisor(folder, base, group);
      divisor = guess.divisor;
      const files = group.map(({ file }) => file);
      const why = guess.sure ? 'they fill that grid' : 'that is a guess, as they do not fill a grid';
      const message = `The names of ${some(files)} give no divisor. ${divisor} is used: ${why}. Give it with -c to be sure.`;
      (guess.sure ? notices : doubts).push({ code: 'divisor-guessed', message, files });
    }
    if (wanted === undefined || wanted === divisor) return sheetsOf(group, divisor, all);
    others.push(divisor);
    return [];
  });
  const found = unique(others).join(' and ');
  if (layers.length === 0) {
    throw new InputError(
      `The segment images of ${tile.name} have divisor ${found}, not ${wanted} (${images[0]?.file}). Use ${found.replaceAll('and', 'or')}.`,
    );
  }
  if (found)
    notices.push({ code: 'other-divisor', message: `Segment images with divisor ${found} are left out.`, files: [] });
  return { layers, doubts, notices };
}
