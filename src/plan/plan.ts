// The value that every command builds, shows and hands to the writer.

import type { Choices } from '../choices/choices.ts';
import { groupBy } from '../common/collections.ts';
import type { Watch } from '../common/progress.ts';
import type { PlannedDeed, ToRemember } from '../disk/memorise.ts';
import type { PlannedFile, Writable } from '../disk/planned-file.ts';
import type { Extent } from '../folder/tile-size.ts';
import type { Crs } from '../formats/crs/crs.ts';
import type { QlrLayer } from '../formats/qlr.ts';
import type { WorldLines } from '../formats/world-write.ts';
import type { Affine } from '../geo/affine.ts';
import type { Window } from '../geo/window.ts';
import type { Unsettled } from '../identify/arrange.ts';
import type { Base, Cell, Layer } from '../identify/cell.ts';
import { byWeight, type Note, type Notes } from '../notes/notes.ts';
import type { CanvasJob, CutJob, OverviewJob } from '../raster/jobs.ts';

export type CellState = 'new' | 'unchanged' | 'replace' | 'kept' | 'no-image';

/** A cell, with its world file. */
export interface Segment extends Cell {
  readonly affine: Affine;
  readonly lines: WorldLines;
  readonly worldFile: string;
  readonly state: CellState;
  /** What GDAL gives the image now. */
  readonly crs?: Crs;
  /** With no world file, its own tags or sidecar already put it where it belongs. */
  readonly placesItself: boolean;
}

export interface TilePlan extends Notes {
  readonly choices: Choices;
  /** What it is listed as among others: its tile's name, or its image's. */
  readonly name: string;
  readonly base: Base;
  readonly across: Extent;
  readonly down: Extent;
  readonly layers: readonly Layer<Segment>[];
  readonly files: readonly PlannedFile[];
  /** The notes about the tile itself, as against those that sum up its segments' findings. */
  readonly ownNotes: readonly Note[];
  readonly unsettled: readonly Unsettled[];
  readonly cut?: CutJob;
  /** The window of the picture that is cut. */
  readonly picture?: Window;
  /** What the folder is to remember of it. The tiles of one cut share one. */
  readonly deed?: PlannedDeed;
}

/** One line of an update: an export, a layer of segments, or the files for QGIS. */
export interface Part {
  readonly name: string;
  readonly action: 'place' | 'cut' | 'remove' | 'segments' | 'qgis' | 'none';
  /** Why nothing is due for it, where that is no fault. Ticking one that is left out, or gone, gives it an action. */
  readonly idle?: 'left-out' | 'not-found' | 'gone';
  /** It was left out on an earlier review, and has been taken in. */
  readonly wasLeftOut?: boolean;
  /** Set for an export. */
  readonly exports?: { readonly files: readonly string[]; readonly state: ExportState; readonly renamedFrom?: string };
  /** What will happen, and why. */
  readonly what: string;
  /** How its ground is known. */
  readonly ground?: string;
  readonly plan: Plan;
  readonly included: boolean;
}

export type ExportState = 'new' | 'changed' | 'placed' | 'cut' | 'canvas' | 'gone';

/** The layers, before a write and after it. */
export interface InQgis {
  /** The files that the layer file opens now. */
  readonly before: readonly string[];
  readonly after: readonly QlrLayer[];
  /** The VRTs that are replaced by one with other bands. */
  readonly rebanded: readonly string[];
}

export interface Plan extends Notes, Writable {
  /** How it is shown: as one tile's grid, as a list of tiles, images or parts that can be left out, or as a list of files. */
  readonly view: 'grid' | 'tiles' | 'images' | 'parts' | 'files';
  /** Its files are those of the parts that are included. Its tiles and notes are those of all. */
  readonly parts?: readonly Part[];
  /** Its last `count` files depend on images that are still to be made, and are planned again once those are staged. */
  readonly sequel?: { readonly count: number; plan(staged: ReadonlyMap<string, string>, watch: Watch): Promise<Plan> };
  readonly tiles: readonly TilePlan[];
  /** The images that it finds to be neither tiles nor segments. */
  readonly loose?: readonly LooseImage[];
  /** What repeats it, where that is not just its settings. */
  readonly choices?: Choices;
  readonly overviews?: readonly OverviewJob[];
  readonly canvas?: CanvasJob;
  readonly inQgis?: InQgis;
  /** For the folder's memory, besides the deeds of its tiles. */
  readonly remembers?: readonly ToRemember[];
  /** The segments behind a list of files, for GeoJSON. */
  readonly footprints?: Plan;
}

/** The cells of a layer that get files. */
export function plannedIn({ cells }: Layer<Segment>): Segment[] {
  return cells.filter(({ wanted }) => wanted);
}

export function segmentsOf({ layers }: TilePlan): Segment[] {
  return layers.flatMap(plannedIn);
}

/** The plan for some tiles, and for whatever belongs to none of them. */
export function planOf(
  view: Plan['view'],
  dir: string,
  tiles: readonly TilePlan[],
  notes: readonly Note[] = [],
  files: readonly PlannedFile[] = [],
): Plan {
  const rest = byWeight(notes);
  return {
    view,
    dir,
    tiles,
    files: tiles.flatMap((tile) => tile.files).concat(files),
    errors: rest.errors,
    doubts: tiles.flatMap(({ doubts }) => doubts).concat(rest.doubts),
    notices: tiles.flatMap(({ notices }) => notices).concat(rest.notices),
  };
}

/** Whether a doubt holds back only its own part of the plan. */
export function isInParts({ view }: Plan): boolean {
  return view === 'tiles' || view === 'images' || view === 'parts';
}

/** Of a plan in parts, just those that are included. */
export function includedIn(plan: Plan): Plan {
  const included = (plan.parts ?? []).flatMap((part) => (part.included ? part.plan : []));
  return { ...plan, tiles: included.flatMap(({ tiles }) => tiles), doubts: included.flatMap(({ doubts }) => doubts) };
}

/** One job for each source, however many tiles it is cut for. */
export function cutJobsOf(tiles: readonly TilePlan[]): CutJob[] {
  const jobs = groupBy(
    tiles.flatMap(({ cut }) => (cut?.pieces.length ? cut : [])),
    ({ dir, source, lossless }) => `${dir}/${source}/${lossless}`,
  );
  return [...jobs.values()].map((same) => ({ ...(same[0] as CutJob), pieces: same.flatMap(({ pieces }) => pieces) }));
}

export interface LooseImage {
  readonly file: string;
  readonly georeferenced: boolean;
  /** The layer that it could not be placed with, if its name points to a tile. */
  readonly unsettled?: Unsettled;
}

/** The plan with more files and notes. They go with its first tile, so that leaving that out leaves them out. */
export function withMore(
  plan: Plan,
  { files, notes }: { files: readonly PlannedFile[]; notes: readonly Note[] },
): Plan {
  const [first, ...rest] = plan.tiles;
  const { doubts, notices } = byWeight(notes.map((note) => ({ ...note, tile: first?.name })));
  const extended = <T extends Notes & Pick<Plan, 'files'>>(some: T): T => ({
    ...some,
    files: [...some.files, ...files],
    doubts: [...some.doubts, ...doubts],
    notices: [...some.notices, ...notices],
  });
  return { ...extended(plan), tiles: first ? [extended(first), ...rest] : [] };
}

export function joined(dir: string, plans: readonly Plan[]): Plan {
  const tiles = plans.flatMap((plan) => plan.tiles);
  const [errors, notices] = [plans.flatMap((plan) => plan.errors), plans.flatMap((plan) => plan.notices)];
  return { ...planOf('tiles', dir, tiles), errors, notices };
}
