// The rectangle of tiles that is being chosen for a canvas.

import { clamp } from '../../common/collections.ts';
import { type PlacedTile, tileHeader } from '../../folder/tile.ts';
import { length, minus, type Vec } from '../../geo/affine.ts';
import type { Grid } from '../../geo/layout.ts';
import { relativePosition } from '../../geo/neighbours.ts';
import { grown, intersection, type Window, windowOf } from '../../geo/window.ts';
import type { Base } from '../../identify/cell.ts';
import { measureBase } from '../../identify/measure-base.ts';
import { canvasWindow } from '../../plan/canvas/canvas-job.ts';
import { settingsForFolder } from '../answers.ts';
import type { State } from '../state.ts';

export interface Selection {
  /** The tile at the first corner. */
  readonly tile: PlacedTile;
  /** How many tiles away the opposite corner is. Undefined until the first corner has been chosen. */
  readonly reach?: Vec;
}

export interface SelectedArea {
  readonly base: Base;
  /** In the base tile's pixels. */
  readonly window: Window;
  readonly tiles: readonly PlacedTile[];
}

/** When the cursor jumps to the next tile, a step aside costs this many steps ahead. */
const COST_OF_STEP_ASIDE = 3;

export function tilesWithImages({ job }: State): readonly PlacedTile[] {
  return job.scanned.cornersWithImages.tiles;
}

function baseOf(state: State, { tile }: Selection): Base {
  return measureBase(state.job.scanned, { ...settingsForFolder(state), base: tile }).base;
}

/** The selection as `--span` gives it. A negative count runs left or up from the first corner. */
export function spanOf({ reach = { x: 0, y: 0 } }: Selection): Grid {
  const tileCount = (steps: number): number => (steps < 0 ? steps - 1 : steps + 1);
  return { columns: tileCount(reach.x), rows: tileCount(reach.y) };
}

/** The nearest tile in a direction on the screen, preferring the same row or column. North is up. */
export function nextTile(state: State, from: PlacedTile, { x, y }: Vec): PlacedTile {
  const tilesAhead = tilesWithImages(state).flatMap((tile) => {
    const { x: east, y: north } = minus(tile.affine.corner, from.affine.corner);
    const ahead = x * east - y * north;
    const aside = Math.abs(y * east + x * north);
    return ahead > length(from.affine.across) ? { tile, cost: ahead + COST_OF_STEP_ASIDE * aside } : [];
  });
  return tilesAhead.sort((a, b) => a.cost - b.cost)[0]?.tile ?? from;
}

/** The selection's reach after one more step. It goes no further than there are tiles. */
export function stretched(state: State, selection: Selection, step: Vec): Vec {
  const { reach = { x: 0, y: 0 } } = selection;
  const { tile, size } = baseOf(state, selection);
  const positions = tilesWithImages(state).map(({ affine }) => relativePosition(tile.affine, affine));
  const along = (axis: keyof Vec, tileLength: number): number => {
    const inTiles = positions.map((position) => position[axis] / tileLength);
    const first = Math.floor(Math.min(...inTiles) + 0.01);
    const last = Math.ceil(Math.max(...inTiles) - 0.01);
    return clamp(reach[axis] + step[axis], first, last);
  };
  return { x: along('x', size.width), y: along('y', size.height) };
}

export function selectedArea(state: State, selection: Selection): SelectedArea {
  const base = baseOf(state, selection);
  const window = canvasWindow(state.job.scanned, base, spanOf(selection));
  const isInside = (tile: PlacedTile): boolean => {
    const ofTile = windowOf(base.tile.affine, tile.affine, tileHeader(tile) ?? base.size);
    return intersection(grown(ofTile, -0.5), window) !== undefined;
  };
  return { base, window, tiles: selection.reach ? tilesWithImages(state).filter(isInside) : [selection.tile] };
}
