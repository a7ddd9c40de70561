// From a tile's images to the window that each one covers.

import type { Settings } from '../choices/choices.ts';
import { groupBy, unique } from '../common/collections.ts';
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
import { type ArrangeResult, arrange, type Unsettled, USUAL_GRID } from './arrange.ts';
import type { Base, Layer } from './cell.ts';
import { cellsOf, layersOf } from './cells.ts';
import { claimImages, ownSpelling } from './rival-tiles.ts';

export interface Identified {
  readonly layers: readonly Layer[];
  readonly unsettled: readonly Unsettled[];
  readonly notes: readonly Note[];
  readonly toMatch: readonly NonNullable<ArrangeResult['toMatch']>[];
}

/** A new layer is cut to match the tile's others, where they agree. */
export function gridForCut(folder: Folder, tile: Tile, otherwise = USUAL_GRID): Grid {
  const [first, ...rest] = folder
    .imagesOf(tile)
    .flatMap(({ grid }) => (grid && grid.columns * grid.rows > 1 ? grid : []));
  return first && rest.every((grid) => sameGrid(grid, first)) ? first : otherwise;
}

/** The images that make up one layer. Each era of a whole tile stands alone. */
function groupByLayer(images: readonly NamedImage[]): NamedImage[][] {
  const groups = groupBy(images, ({ prefix, grid, scale, scheme, role, file }) => {
    const numbering = role === 'era' ? file : (scheme.orders[0].pattern ?? '');
    return `${fold(prefix)}/${grid && gridText(grid)}/${scale}/${numbering}`;
  });
  return naturalSort([...groups], ([key]) => key).map(([, group]) =>
    group[0]?.scheme.kind === 'own' ? group : naturalSort(group, ({ file }) => file),
  );
}

/** With `-p`, a layer that has every cell adds up to the tile. */
export function sizeFromSegments(
  folder: Folder,
  tile: PlacedTile,
  { grid: wanted, pixelSize, overlap = 0 }: Settings,
): Size | undefined {
  for (const images of pixelSize ? groupByLayer(folder.imagesOf(tile)) : []) {
    const { scheme, grid = wanted } = images[0] as NamedImage;
    if (scheme.kind === 'foreign' || !grid || images.length !== grid.columns * grid.rows) continue;
    const [order] = scheme.orders;
    const sum = (side: keyof Size, line: keyof GridPosition): number =>
      images.reduce((total, { file, numbers }) => {
        const inFirstLine = order.at(numbers, grid[order.runsAcross ?? 'columns'])[line] === 1;
        return inFirstLine ? total + (headerOf(folder.dir, file)?.[side] ?? Number.NaN) - overlap : total;
      }, overlap);
    const scale = length(tile.affine.across) / (pixelSize?.value ?? 1);
    const size = { width: sum('width', 'row') / scale, height: sum('height', 'col') / scale };
    if (area(size) > 0) return size;
  }
  return undefined;
}

function layerWithoutImages(
  folder: Folder,
  base: Base,
  { grid = USUAL_GRID, pixelSize }: Settings,
  unsettled: readonly Unsettled[],
): Pick<Identified, 'layers' | 'notes'> {
  const { tile } = base;
  const nameFormat = ownSpelling(folder, tile);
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
  const besideTile =
    tile.dir.path !== folder.dir.path && readFolder(tile.dir, undefined, folder.pattern).imagesOf(tile).length > 0;
  const remedy = besideTile ? ({ to: 'work-there' } as const) : undefined;
  const hint = besideTile ? ` There are some in ${tile.dir.path}.` : '';
  const notes: Note[] = [{ kind: 'no-images', message: message + hint, files: [], remedy }];

  const named = folder.loose.filter((file) => folder.names.borneBy(file).some(({ name }) => name === tile.name));
  const files = [...unsettled.flatMap(({ pieces }) => pieces.map(({ file }) => file)), ...named].filter(
    (file) => !folder.image(file).hasPosition,
  );
  const doubt = `These world files are for images that do not exist, while ${listNames(files)}, named after ${tile.name}, would get none.`;
  if (files.length > 0) notes.push({ kind: 'loose-namesakes', message: doubt, files });
  return { layers: [{ name: layerOf(nameFormat), grid, how: 'It has no images yet', cells }], notes };
}

export function identify(folder: Folder, base: Base, settings: Settings): Identified {
  const { tile } = base;
  const { grid: wanted, pixelSize, overlap } = settings;
  const { images, doubt } = claimImages(folder, tile);
  const scale = pixelSize && length(tile.affine.across) / pixelSize.value;
  const otherGrids: string[] = [];
  const results = groupByLayer(images).flatMap((group): ArrangeResult[] => {
    const { grid = wanted, role } = group[0] as NamedImage;
    if (grid && wanted && !sameGrid(grid, wanted)) {
      otherGrids.push(gridText(grid));
      return [];
    }
    // An era is a whole tile whatever `-c` says of the other layers.
    const applies = role !== 'era' || (grid && sameGrid(grid, squareGrid(1)));
    return [arrange(folder, base, group, applies ? { grid, scale, overlap } : { scale: grid ? undefined : scale })];
  });
  const layers = results.flatMap(({ arranged }) => {
    const leftOut = arranged && wanted && !sameGrid(gridOf(arranged.layout), wanted);
    return arranged && !leftOut ? layersOf(folder, base, arranged, settings) : [];
  });
  const unsettled = results.flatMap((result) => result.unsettled ?? []);
  const toMatch = results.flatMap((result) => result.toMatch ?? []);
  const notes = [...(doubt ? [doubt] : []), ...results.flatMap((result) => result.notes)];

  const found = unique(otherGrids).join(' and ');
  if (found && wanted && layers.length === 0) {
    throw new InputError(
      `The segment images of ${tile.name} have divisor ${found}, not ${gridText(wanted)} (${images[0]?.file}). Use ${found.replaceAll('and', 'or')}.`,
    );
  }
  if (found)
    notes.push({ kind: 'other-divisor', message: `Segment images with divisor ${found} are left out.`, files: [] });
  if (layers.length > 0) return { layers, unsettled, toMatch, notes };
  return { ...layerWithoutImages(folder, base, settings, unsettled), unsettled, toMatch };
}
