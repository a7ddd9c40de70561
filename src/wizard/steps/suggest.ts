// The answer that each step opens on, and why.
import { unique } from '../../common/collections.ts';
import { InputError, orNothing } from '../../common/errors.ts';
import { count } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import type { PlacedTile, Tile } from '../../folder/tile.ts';
import { type Extent, isNeighbour, type TileSize } from '../../folder/tile-size.ts';
import { length } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { type Grid, gridText, sameGrid } from '../../geo/layout.ts';
import { BESIDE, dimensions, measure } from '../../geo/measure.ts';
import { type Axis, type Corners, cornersOf, nearest, SIDES } from '../../geo/neighbours.ts';
import { USUAL_GRID } from '../../identify/arrange.ts';
import { gridForCut, type Identified } from '../../identify/layers.ts';
import { hasKind } from '../../notes/notes.ts';
import type { TilePlan } from '../../plan/plan.ts';

export interface Suggestion {
  readonly text: string;
  readonly why: string;
  /** What Enter stands for on the divisor step; nothing leaves it to be worked out. */
  readonly grid?: Grid;
}

/** Looking among the first few tiles spares reading 10,000 world files before the list can be shown. */
const FIRST_FEW = 256;

function withNeighbours(allCorners: Corners<PlacedTile>, anySide: boolean): PlacedTile | undefined {
  return allCorners.tiles.find(({ affine }) => {
    const { right, left, down, up } = nearest(affine, allCorners);
    return anySide ? (right ?? left) && (down ?? up) : right && down;
  });
}

export function suggestBase(folder: Folder, waiting: readonly Tile[], cutting: boolean): { best?: Tile; why: string } {
  const readable = (tile: Tile): boolean => !(folder.tryPlace(tile) instanceof InputError);
  const uncut = cutting
    ? folder.tiles.find((tile) => tile.image && folder.imagesOf(tile).length === 0 && readable(tile))
    : undefined;
  if (uncut) return { best: uncut, why: 'it has an image and no segment images yet' };
  const first = waiting.find(readable);
  if (first) return { best: first, why: 'the first tile whose segment images lack world files' };
  const few = cornersOf(folder.tiles.slice(0, FIRST_FEW).flatMap((tile) => orNothing(folder.tryPlace(tile)) ?? []));
  const found =
    withNeighbours(few, false) ?? withNeighbours(folder.allCorners, false) ?? withNeighbours(folder.allCorners, true);
  const best = folder.tiles.find(({ name }) => name === found?.name);
  if (best) return { best, why: 'no images are waiting, and it has both neighbours' };
  return { best: folder.tiles.find(readable), why: 'the first readable tile; none has both neighbours' };
}

export function whyNeighbour(tileSize: TileSize, axis: Axis, best: Extent | undefined): string {
  if (best?.doubt && tileSize.base.header) return `Doubt: ${best.doubt}`;
  if (!best || best.doubt) return tileSize.whyUnknown(axis, best?.doubt);
  const [forward] = SIDES[axis];
  if (!isNeighbour(best.source)) {
    const what = best.source.tile ? `the size of an image in the same ${best.source.from}` : "the image's own size";
    return `Suggested: ${what}, as no neighbour here gives the base's size on this axis.`;
  }
  const { from: side, tile } = best.source;
  const instead = side === forward ? '' : `none adjoins ${BESIDE[forward]} it, but `;
  return `Suggested: ${tile.name}, as ${instead}its coordinates put it directly ${BESIDE[side]} the base.`;
}

export function suggestGridForCut(folder: Folder, tile: Tile): Suggestion {
  const grid = gridForCut(folder, tile);
  return {
    text: gridText(grid),
    grid,
    why: sameGrid(grid, USUAL_GRID) ? 'the usual grid' : "as the tile's other layers have",
  };
}

/** From the tile's layers, as identified with no divisor given. */
export function suggestGrid({ layers, notes }: Identified, named: boolean): Suggestion {
  const images = count(layers.flatMap(({ cells }) => cells.filter(({ hasImage }) => hasImage)).length, 'segment image');
  const grid = layers[0]?.grid ?? USUAL_GRID;
  const text = gridText(grid);
  if (hasKind(notes, 'no-images'))
    return { text, grid, why: 'the usual grid; there are no segment images to say otherwise' };
  const all = unique(layers.map((layer) => gridText(layer.grid)));
  if (all.length > 1)
    return { text: 'all', why: `the images give ${all.join(' and ')}; type one to write only that grid` };
  if (hasKind(notes, 'divisor-guessed'))
    return { text, why: 'a guess from the highest column and row, as the names give none' };
  return named ? { text, grid, why: `from the names of ${images}` } : { text, why: `worked out from ${images}` };
}

/** `plan` is the tile planned with no pixel size given. */
export function suggestPixelSize({ layers, base, cut }: TilePlan): Suggestion {
  const typical = layers.flatMap(({ cells }) => cells.find(({ header }) => header) ?? cells.slice(0, 1));
  const sizes = unique(typical.map(({ affine }) => roughly(length(affine.across))));
  const [text = '', second] = sizes;
  if (second)
    return { text: 'measured', why: `each layer has its own (${sizes.join(', ')}); a size typed here applies to all` };
  const header = typical.find((segment) => segment.header)?.header;
  if (header) {
    const size = `${dimensions(header)} pixels`;
    return { text, why: cut ? `each segment will be ${size}` : `measured from the segment images (${size})` };
  }
  const own = length(base.tile.affine.across);
  return {
    text,
    why: `the base's ${measure(own, base.crs?.unit)} ÷ ${roughly(own / Number(text), 3)}, with no segment image to measure`,
  };
}
