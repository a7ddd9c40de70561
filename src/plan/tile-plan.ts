// What is planned for one tile: its layers of segments, and the files that they need.

import type { Choices } from '../choices/choices.ts';
import { groupBy } from '../common/collections.ts';
import type { PlannedEntry } from '../disk/add-to-history.ts';
import type { PlannedFile } from '../disk/planned-file.ts';
import type { Extent } from '../folder/tile-size.ts';
import type { Crs } from '../formats/crs/crs.ts';
import type { WorldLines } from '../formats/world-write.ts';
import type { Affine } from '../geo/affine.ts';
import type { Window } from '../geo/window.ts';
import type { UnplacedPieces } from '../identify/arrange.ts';
import type { Base, Cell, Layer } from '../identify/cell.ts';
import type { Note, Notes } from '../notes/notes.ts';
import type { CutJob } from '../raster/jobs.ts';

/** What happens to a cell's world file. */
export type CellState = 'new' | 'unchanged' | 'replace' | 'kept' | 'no-image';

/** A cell of the grid, with the world file that it should have. */
export interface Segment extends Cell {
  readonly affine: Affine;
  readonly lines: WorldLines;
  readonly worldFile: string;
  readonly state: CellState;
  /** The CRS that GDAL gives the image now. */
  readonly crs?: Crs;
  /** True if the image has no world file, but its own tags or sidecar already put it in the right place. */
  readonly placesItself: boolean;
}

export interface TilePlan extends Notes {
  readonly choices: Choices;
  /** The name shown in lists: the tile's, or the image's when a single image is being placed. */
  readonly name: string;
  readonly base: Base;
  readonly across: Extent;
  readonly down: Extent;
  readonly layers: readonly Layer<Segment>[];
  readonly files: readonly PlannedFile[];
  /** The notes about the tile itself, without those that summarise what was found in its segments. */
  readonly ownNotes: readonly Note[];
  /** Groups of images that are named after the tile, but whose cells could not be worked out. */
  readonly unsettled: readonly UnplacedPieces[];
  /** The job that makes the segment images, if this plan cuts a picture. */
  readonly cut?: CutJob;
  /** The area that the picture being cut covers, in the base tile's pixels. */
  readonly picture?: Window;
  /** The entry to add to the folder's memory. All the tiles of one cut share the same object. */
  readonly historyEntry?: PlannedEntry;
}

/** The cells of a layer that get files. */
export function plannedIn({ cells }: Layer<Segment>): Segment[] {
  return cells.filter(({ wanted }) => wanted);
}

/** The cells that get files, in all the layers of a tile. */
export function segmentsOf({ layers }: TilePlan): Segment[] {
  return layers.flatMap(plannedIn);
}

/** The cut jobs of these tiles, merged so that a source image is read once however many tiles it is cut for. */
export function cutJobsOf(tiles: readonly TilePlan[]): CutJob[] {
  const jobs = tiles.map(({ cut }) => cut).filter((job): job is CutJob => job !== undefined && job.pieces.length > 0);
  const bySource = groupBy(jobs, ({ dir, source, lossless }) => `${dir}/${source}/${lossless}`);
  return [...bySource.values()].map((group) => ({
    ...(group[0] as CutJob),
    pieces: group.flatMap(({ pieces }) => pieces),
  }));
}
