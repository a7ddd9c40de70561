// Sorts a tile's images into layers, and finds the window of the tile that each image covers.

import type { Settings } from '../choices/choices.ts';
import { groupBy, isDefined, unique } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import { fold, listNames, naturalSort } from '../common/text.ts';
import { headerOf } from '../folder/directory.ts';
import { type Folder, readFolder } from '../folder/folder.ts';
import type { PlacedTile, Tile } from '../folder/tile.ts';
import type { NamedImage } from '../folder/tile-names.ts';
import { length, type Size } from '../geo/affine.ts';
import {
  equalLayout,
  type Grid,
  type GridPosition,
  gridLabel,
  gridOf,
  gridText,
  sameGrid,
  squareGrid,
} from '../geo/layout.ts';
import { area } from '../geo/window.ts';
import { layerOf } from '../names/names.ts';
import type { Note } from '../notes/notes.ts';
import { type ArrangeResult, arrange, DEFAULT_GRID, type UnplacedPieces } from './arrange.ts';
import type { Base, Layer } from './cell.ts';
import { cellsOf, layersOf } from './cells.ts';
import { claimImages, defaultNameFormat } from './rival-tiles.ts';

/** A tile's layers, the images that could not be given cells, and the pixel matches that might help. */
export interface Identified {
  readonly layers: readonly Layer[];
  readonly unsettled: readonly UnplacedPieces[];
  readonly notes: readonly Note[];
  readonly toMatch: readonly NonNullable<ArrangeResult['toMatch']>[];
}

/** The grid for a new layer: the one that all the tile's divided layers share, or else `fallback`. */
export function gridForCut(folder: Folder, tile: Tile, fallback = DEFAULT_GRID): Grid {
  const [first, ...rest] = folder
    .imagesOf(tile)
    .map(({ grid }) => grid)
    .filter(isDefined)
    .filter((grid) => grid.columns * grid.rows > 1);
  return first && rest.every((grid) => sameGrid(grid, first)) ? first : fallback;
}

/** Groups a tile's images by layer. An image of the whole tile is always a group of its own. */
function groupByLayer(images: readonly NamedImage[]): NamedImage[][] {
  const groups = groupBy(images, ({ prefix, grid, scale, scheme, role, file }) => {
    const numbering = role === 'era' ? file : (scheme.orders[0].pattern ?? '');
    return `${fold(prefix)}/${grid && gridText(grid)}/${scale}/${numbering}`;
  });
  return naturalSort([...groups], ([key]) => key).map(([, group]) =>
    group[0]?.scheme.kind === 'own' ? group : naturalSort(group, ({ file }) => file),
  );
}

/**
 * The tile's size in its own pixels, added up from a layer that has every cell. Undefined if there is no such layer,
 * or no pixel size (`-p`) was given.
 */
export function sizeFromSegments(
  folder: Folder,
  tile: PlacedTile,
  { grid: requestedGrid, pixelSize, overlap = 0 }: Settings,
): Size | undefined {
  if (!pixelSize) return undefined;
  for (const images of groupByLayer(folder.imagesOf(tile))) {
    const { scheme, grid = requestedGrid } = images[0] as NamedImage;
    if (scheme.kind === 'foreign' || !grid || images.length !== grid.columns * grid.rows) continue;
    const [order] = scheme.orders;
    const totalLength = (side: keyof Size, line: keyof GridPosition): number =>
      images.reduce((total, { file, numbers }) => {
        const inFirstLine = order.at(numbers, grid[order.runsAcross ?? 'columns'])[line] === 1;
        return inFirstLine ? total + (headerOf(folder.dir, file)?.[side] ?? Number.NaN) - overlap : total;
      }, overlap);
    const scale = length(tile.affine.across) / pixelSize.value;
    const size = { width: totalLength('width', 'row') / scale, height: totalLength('height', 'col') / scale };
    if (area(size) > 0) return size;
  }
  return undefined;
}

/** A layer of empty cells for a tile that has no identified segments, with notes that say so. */
function layerWithoutImages(
  folder: Folder,
  base: Base,
  { grid = DEFAULT_GRID, pixelSize }: Settings,
  unsettled: readonly UnplacedPieces[],
): Pick<Identified, 'layers' | 'notes'> {
  const { tile } = base;
  const nameFormat = defaultNameFormat(folder, tile);
  const naming = { nameFormat, extension: 'jpg', scale: grid.columns, fill: true };
  const cells = cellsOf(
    folder.dir,
    base,
    { layout: equalLayout(base.size, grid) },
    new Map(),
    naming,
    pixelSize?.value,
  );
  const message = `No segment images found, so all ${gridLabel(grid)} cells get a .jgw named after the base.`;
  const hasImagesInTileFolder =
    tile.dir.path !== folder.dir.path && readFolder(tile.dir, undefined, folder.pattern).imagesOf(tile).length > 0;
  const remedy = hasImagesInTileFolder ? ({ to: 'work-there' } as const) : undefined;
  const hint = hasImagesInTileFolder ? ` There are some in ${tile.dir.path}.` : '';
  const notes: Note[] = [{ kind: 'no-images', message: message + hint, files: [], remedy }];

  const looseNamedAfterTile = folder.loose.filter((file) =>
    folder.names.borneBy(file).some(({ name }) => name === tile.name),
  );
  const files = [...unsettled.flatMap(({ pieces }) => pieces.map(({ file }) => file)), ...looseNamedAfterTile].filter(
    (file) => !folder.image(file).hasPosition,
  );
  const doubt = `These world files are for images that do not exist, while ${listNames(files)}, named after ${tile.name}, would get none.`;
  if (files.length > 0) notes.push({ kind: 'loose-namesakes', message: doubt, files });
  return { layers: [{ name: layerOf(nameFormat), grid, how: 'It has no images yet', cells }], notes };
}

/** Finds a tile's layers and the cell of each image. Throws `InputError` if the images contradict the settings. */
export function identify(folder: Folder, base: Base, settings: Settings): Identified {
  const { tile } = base;
  const { grid: requestedGrid, pixelSize, overlap } = settings;
  const { images, doubt } = claimImages(folder, tile);
  const scale = pixelSize && length(tile.affine.across) / pixelSize.value;
  const otherGrids: string[] = [];
  const results = groupByLayer(images).flatMap((group): ArrangeResult[] => {
    const { grid = requestedGrid, role } = group[0] as NamedImage;
    if (grid && requestedGrid && !sameGrid(grid, requestedGrid)) {
      otherGrids.push(gridText(grid));
      return [];
    }
    // An image that is named after the whole tile covers all of it, whatever grid `-c` gives for the other layers.
    const usesGridOptions = role !== 'era' || (grid && sameGrid(grid, squareGrid(1)));
    return [
      arrange(folder, base, group, usesGridOptions ? { grid, scale, overlap } : { scale: grid ? undefined : scale }),
    ];
  });
  const layers = results.flatMap(({ arranged }) => {
    const hasOtherGrid = arranged && requestedGrid && !sameGrid(gridOf(arranged.layout), requestedGrid);
    return arranged && !hasOtherGrid ? layersOf(folder, base, arranged, settings) : [];
  });
  const unsettled = results.map((result) => result.unsettled).filter(isDefined);
  const toMatch = results.map((result) => result.toMatch).filter(isDefined);
  const notes = [...(doubt ? [doubt] : []), ...results.flatMap((result) => result.notes)];

  const otherDivisors = unique(otherGrids).join(' and ');
  if (otherDivisors && requestedGrid && layers.length === 0) {
    throw new InputError(
      `The segment images of ${tile.name} have divisor ${otherDivisors}, not ${gridText(requestedGrid)} (${images[0]?.file}). Use ${otherDivisors.replaceAll('and', 'or')}.`,
    );
  }
  if (otherDivisors)
    notes.push({
      kind: 'other-divisor',
      message: `Segment images with divisor ${otherDivisors} are left out.`,
      files: [],
    });
  if (layers.length > 0) return { layers, unsettled, toMatch, notes };
  return { ...layerWithoutImages(folder, base, settings, unsettled), unsettled, toMatch };
}
