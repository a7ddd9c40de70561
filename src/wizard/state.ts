import type { Undo } from '../disk/undo.ts';
import type { Size } from '../geo/affine.ts';
import type { Axis } from '../geo/neighbours.ts';
import type { Job } from '../job/job.ts';
import type { Folder } from '../plan/folder.ts';
import type { CutChoices, CutJob, Plan, Settings, Source, TilePlan } from '../plan/plan.ts';
import type { Measured, Surveyor } from '../plan/steps.ts';
import type { Tile } from '../plan/tile.ts';
import type { Key } from './keys.ts';

export const STEPS = ['base', 'across', 'down', 'divisor', 'pixel'] as const;
export type StepName = (typeof STEPS)[number];

export interface Field {
  readonly text: string;
  /** How far left of the end the cursor is. */
  readonly back: number;
  /** Goes up when the text is set from outside, which the widget must be remounted for. */
  readonly edition: number;
}

/** A place in a list that is longer than the window. */
export interface Scroll {
  readonly cursor: number;
  readonly top: number;
}

export interface TileList extends Scroll {
  readonly field: Field;
  readonly tiles: readonly Tile[];
}

export interface Suggestion {
  readonly text: string;
  readonly why: string;
  /** What Enter stands for; nothing leaves it to be worked out. */
  readonly value?: number;
}

export type Onward = 'next' | 'undo' | 'retry' | 'quit';

export interface Screens {
  base: TileList & { readonly best?: Tile; readonly why: string; readonly waiting: readonly Tile[] };
  neighbour: {
    readonly axis: Axis;
    readonly surveyor: Surveyor;
    readonly offers: readonly Measured[];
    readonly index: number;
  };
  other: TileList & { readonly axis: Axis; readonly surveyor: Surveyor };
  divisor: { readonly field: Field; readonly suggestion: Suggestion };
  pixel: { readonly field: Field; readonly suggestion: Suggestion };
  review: {
    readonly tile: TilePlan;
    readonly sheet: number;
    /** Counted from 0. */
    readonly cols: Scroll;
    readonly rows: Scroll;
    readonly offer?: { readonly cut: CutChoices; readonly job: CutJob };
    /** The batch list, if this is one of its tiles. */
    readonly from?: Screen;
  };
  batch: Scroll;
  files: { readonly top: number; readonly from?: Screen };
  crs: { readonly field: Field; readonly from: Screen };
  confirm: { readonly field: Field; readonly top: number; readonly from: Screen };
  text: { readonly title: string; readonly paragraphs: readonly string[]; readonly top: number; readonly from: Screen };
  busy: { readonly line: string };
  done: {
    readonly headline: string;
    readonly failed: boolean;
    readonly details: readonly string[];
    readonly menu: readonly Onward[];
    readonly waiting: number;
  };
}

export type ScreenOf<N extends keyof Screens> = { readonly name: N } & Screens[N];
export type Screen = { [N in keyof Screens]: ScreenOf<N> }[keyof Screens];

/** What the reducer cannot do itself. */
export type Effect = { readonly type: 'widget'; readonly key: Key } | { readonly type: Work | 'quit' };
export type Work = 'plan-batch' | 'plan-vrt' | 'plan-undo' | 'write' | 'restart';

export interface State {
  readonly job: Job;
  readonly folder: Folder;
  readonly size: Size;
  readonly screen: Screen;
  readonly settings: Settings;
  readonly base?: Tile;
  readonly across?: Source;
  readonly down?: Source;
  /** Steps that the command line answered. They are passed over until the user goes back to them. */
  readonly given: readonly StepName[];
  readonly plan?: Plan;
  readonly undo?: Undo['write'];
  readonly batch?: { readonly tiles: readonly Tile[]; readonly ticks: ReadonlyMap<string, boolean> };
  /** Why the last key did not work. */
  readonly problem?: string;
  readonly effect?: Effect;
  /** Printed on leaving, so that it stays in the scrollback. */
  readonly log: readonly string[];
  readonly failed: boolean;
}

export type Action =
  | { readonly type: 'key'; readonly key: Key }
  | { readonly type: 'text'; readonly text: string }
  | { readonly type: 'highlight' | 'select'; readonly index: number };

export type Dispatch = (action: Action) => void;

export function fieldOf(text = ''): Field {
  return { text, back: 0, edition: 0 };
}

export function perform(state: State, type: Work | 'quit'): State {
  return { ...state, effect: { type } };
}
