// The answer that each step opens on, and the reason for it.

import { unique } from '../../common/collections.ts';
import { InputError } from '../../common/errors.ts';
import { count } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import type { PlacedTile, Tile } from '../../folder/tile.ts';
import { type Extent, isNeighbour } from '../../folder/tile-size.ts';
import { length } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { type Grid, gridText, sameGrid } from '../../geo/layout.ts';
import { BESIDE } from '../../geo/measure.ts';
import { type Axis, nearest, SIDES } from '../../geo/neighbours.ts';
import { DEFAULT_GRID } from '../../identify/arrange.ts';
import { gridForCut, type Identified } from '../../identify/layers.ts';
import { hasKind } from '../../notes/notes.ts';
import type { TilePlan } from '../../plan/plan.ts';
import { joinWithAnd } from '../../report/file-counts.ts';
import { distance } from '../ui/words.ts';

export interface Suggestion {
  /** What the field shows while nothing is typed. */
  readonly text: string;
  /** A whole sentence. */
  readonly reason: string;
  /** The grid that Enter chooses on the divisor step. Without one, the grid is worked out from the images. */
  readonly grid?: Grid;
}

/** The first tile with neighbours to its right and below. Failing that, the first with one beside it and one above or below. */
function tileWithNeighbours({ allCorners }: Folder): PlacedTile | undefined {
  let secondBest: PlacedTile | undefined;
  for (const tile of allCorners.tiles) {
    const { right, left, down, up } = nearest(tile.affine, allCorners);
    if (right && down) return tile;
    if ((right || left) && (down || up)) secondBest ??= tile;
  }
  return secondBest;
}

export function suggestBase(
  folder: Folder,
  waiting: readonly Tile[],
  isCutting: boolean,
): { tile?: Tile; reason: string } {
  const isReadable = (tile: Tile): boolean => !(folder.tryPlace(tile) instanceof InputError);
  const isUncut = (tile: Tile): boolean => Boolean(tile.image) && folder.imagesOf(tile).length === 0;
  const suggest = (tile: Tile, why: string): { tile: Tile; reason: string } => ({ tile, reason: `Suggested: ${why}.` });

  const uncut = isCutting ? folder.tiles.find((tile) => isUncut(tile) && isReadable(tile)) : undefined;
  if (uncut) return suggest(uncut, 'the first tile that has an image and no segments');
  const firstWaiting = waiting.find(isReadable);
  if (firstWaiting) return suggest(firstWaiting, 'the first tile whose segments have no world files');
  const withNeighbours = tileWithNeighbours(folder);
  if (withNeighbours) return suggest(withNeighbours, 'the first tile that has both neighbours');
  const readable = folder.tiles.find(isReadable);
  if (readable) return suggest(readable, 'the first tile that can be read');
  return { reason: 'No tile here can be read. Press Enter on one to see why.' };
}

/** Why the first answer on step 2 or 3 is the suggested one. */
export function reasonForSize(axis: Axis, { source }: Extent): string {
  const [usualSide] = SIDES[axis];
  if (source.from === 'segments') return 'Suggested: the segments, since no neighbour or image gives the size.';
  if (!isNeighbour(source)) return 'Suggested: the size of an image, since no neighbour gives the size.';
  if (source.from === usualSide) return `Suggested: its coordinates put it directly ${BESIDE[usualSide]} the base.`;
  return `Suggested: no tile lies ${BESIDE[usualSide]} the base, and this one gives the same size.`;
}

export function suggestGridForCut(folder: Folder, tile: Tile): Suggestion {
  const grid = gridForCut(folder, tile);
  const reason = sameGrid(grid, DEFAULT_GRID) ? 'Suggested: the usual grid.' : 'Suggested by the tile’s other layers.';
  return { text: gridText(grid), grid, reason };
}

/** `identified` holds the tile's layers as found with no divisor given. `namesHaveGrid` is whether their names state one. */
export function suggestGrid({ layers, notes }: Identified, namesHaveGrid: boolean): Suggestion {
  const grid = layers[0]?.grid ?? DEFAULT_GRID;
  const text = gridText(grid);
  if (hasKind(notes, 'no-images'))
    return { text, grid, reason: 'Suggested: the usual grid. No segment images are here.' };
  const grids = unique(layers.map((layer) => gridText(layer.grid)));
  if (grids.length > 1)
    return { text: 'all', reason: `The images use ${joinWithAnd(grids)}. Type one to write only that grid.` };
  if (hasKind(notes, 'divisor-guessed'))
    return { text, reason: 'A guess from the highest column and row in the images’ names.' };
  const cells = layers.flatMap((layer) => layer.cells);
  const images = count(cells.filter(({ hasImage }) => hasImage).length, 'segment image');
  if (namesHaveGrid) return { text, grid, reason: `Suggested by the names of ${images}.` };
  return { text, reason: `Worked out from ${images}.` };
}

/** The plan is that of the tile with no pixel size given. */
export function suggestPixelSize({ layers, base, cut }: TilePlan): Suggestion {
  const typicalCells = layers.flatMap(({ cells }) => cells.find(({ header }) => header) ?? cells.slice(0, 1));
  const sizes = unique(typicalCells.map(({ affine }) => roughly(length(affine.across))));
  const [text = ''] = sizes;
  if (sizes.length > 1)
    return {
      text: 'measured',
      reason: `Each layer has its own: ${joinWithAnd(sizes)}. One that you type applies to all.`,
    };
  if (!cut && typicalCells.some(({ header }) => header)) return { text, reason: 'Measured from the segment images.' };
  const tilePixel = length(base.tile.affine.across);
  const divided = `${distance(tilePixel, base.crs?.unit)} ÷ ${roughly(tilePixel / Number(text), 3)}`;
  return { text, reason: `Suggested: the tile’s pixel size, ${divided}.` };
}
