// The value that every command builds, shows and hands to the writer.
import type { Affine, Size } from '../geo/affine.ts';
import type { Grid, Origin } from '../geo/grid.ts';
import type { Side } from '../geo/neighbours.ts';
import type { WorldLines } from '../geo/world-print.ts';
import type { Crs } from '../sidecar/crs.ts';
import type { Directory, ImageHeader } from './directory.ts';
import type { ImageFormat } from './formats.ts';
import type { Tile } from './tile.ts';

export type Command = 'write' | 'batch' | 'check' | 'undo' | 'vrt' | 'cut';
export type Resampling = 'nearest' | 'linear' | 'cubic';

/** What gives the base's size along one axis. */
export type Source = { readonly side: Side; readonly tile: Tile } | 'image';

export interface PixelSize {
  readonly value: number;
  /** Only if one was typed. */
  readonly unit?: Crs['unit'];
}

export interface CutChoices {
  /** A finished mosaic; else the base's own image is scaled. */
  readonly mosaic?: { readonly dir: Directory; readonly name: string };
  readonly layer?: string;
  readonly format: ImageFormat;
  readonly quality: number;
  readonly resample: Resampling;
}

/** The choices that hold for any tile. What is left out is worked out. */
export interface Settings {
  readonly divisor?: number;
  readonly pixelSize?: PixelSize;
  readonly origin: Origin;
  readonly all: boolean;
  readonly keep: boolean;
  /** Leaves alone whatever `check` would not report as a fault. */
  readonly faultsOnly?: boolean;
  readonly sidecars: boolean;
  readonly crs?: Crs;
  readonly cut?: CutChoices;
}

export interface Choices extends Settings {
  readonly base: Tile;
  readonly across?: Source;
  readonly down?: Source;
}

/** A notice, doubt or error. `code` is for scripts and never changes; `message` is for people. */
export interface Note {
  readonly code: string;
  readonly message: string;
  readonly files: readonly string[];
  readonly tile?: string;
}

export type FileKind = 'world' | 'aux' | 'metadata' | 'prj' | 'image' | 'vrt';
/** `update` adds to a file and loses nothing; `keep` leaves one that differs. */
export type Action = 'create' | 'replace' | 'update' | 'remove' | 'unchanged' | 'keep';

export interface PlannedFile {
  readonly name: string;
  readonly kind: FileKind;
  readonly action: Action;
  /** The bytes to write. An image that is cut, or a file that undo restores, has none. */
  readonly content?: string | Buffer;
  /** The existing file as it was when planned; the writer stops if it has changed since. */
  readonly stamp?: string;
  /** A change that `check` does not ask for, such as a fresh copy of the base's metadata. */
  readonly optional?: boolean;
}

export type FindingCode =
  | 'misplaced'
  | 'other-origin'
  | 'near-fit'
  | 'unreadable'
  | 'override'
  | 'misfit'
  | 'no-crs'
  | 'other-crs'
  | 'unreadable-sidecar'
  | 'other-sidecar'
  | 'image-exists'
  | 'progressive'
  | 'unreadable-image';

/** Something about one file of one segment, as it is on disk now. */
export interface Finding {
  readonly code: FindingCode;
  readonly file: string;
  readonly message: string;
  readonly offset?: { readonly units: number; readonly pixels: number };
}

export type State = 'new' | 'unchanged' | 'replace' | 'kept' | 'no-image';

export interface Segment {
  readonly col: number;
  readonly row: number;
  /** Its name, whether or not it exists. */
  readonly image: string;
  readonly hasImage: boolean;
  readonly header?: ImageHeader;
  readonly pixels: Size;
  readonly affine: Affine;
  readonly lines: WorldLines;
  readonly worldFile: string;
  readonly state: State;
  readonly findings: readonly Finding[];
}

/** One layer of one tile: all N×N cells, row by row. */
export interface Sheet {
  readonly layer: string;
  readonly grid: Grid;
  readonly segments: readonly Segment[];
}

export interface Step {
  readonly source: Source;
  /** The base's size along the axis, in its own pixels and on the ground. */
  readonly pixels: number;
  readonly distance: number;
}

export interface CutJob {
  readonly dir: string;
  readonly source: string;
  readonly header: ImageHeader;
  readonly divisor: number;
  readonly pixels: Size;
  readonly format: ImageFormat;
  readonly quality: number;
  readonly resample: Resampling;
  readonly noData?: number;
  readonly cells: readonly { readonly name: string; readonly col: number; readonly row: number }[];
}

export interface Part {
  readonly files: readonly PlannedFile[];
  readonly doubts: readonly Note[];
  readonly notices: readonly Note[];
}

export interface TilePlan extends Part {
  readonly choices: Choices;
  readonly across: Step;
  readonly down: Step;
  readonly crs?: Crs;
  readonly sheets: readonly Sheet[];
  readonly cut?: CutJob;
}

export interface Plan extends Part {
  readonly command: Command;
  readonly dir: string;
  readonly tiles: readonly TilePlan[];
  /** Tiles that could not be planned. */
  readonly errors: readonly Note[];
}

export function changes({ action }: PlannedFile): boolean {
  return action !== 'unchanged' && action !== 'keep';
}

/** The cells of a sheet that get files. */
export function plannedIn({ segments }: Sheet): Segment[] {
  return segments.filter(({ state }) => state !== 'no-image');
}

export function segmentsOf({ sheets }: TilePlan): Segment[] {
  return sheets.flatMap(plannedIn);
}

/** The plan for some tiles, and for whatever belongs to none of them. */
export function planOf(
  command: Command,
  dir: string,
  tiles: readonly TilePlan[],
  rest: Partial<Part & Pick<Plan, 'errors'>> = {},
): Plan {
  return {
    command,
    dir,
    tiles,
    files: tiles.flatMap(({ files }) => files).concat(rest.files ?? []),
    doubts: tiles.flatMap(({ doubts }) => doubts).concat(rest.doubts ?? []),
    notices: tiles.flatMap(({ notices }) => notices).concat(rest.notices ?? []),
    errors: rest.errors ?? [],
  };
}
