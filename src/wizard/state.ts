// The wizard's state, and what a screen is. To add a screen, write one in `screens/` and open it with `show`.

import type { ReactElement } from 'react';
import type { Settings } from '../choices/choices.ts';
import type { WritingCommand } from '../commands/command.ts';
import type { Job } from '../commands/job.ts';
import type { Watch } from '../common/progress.ts';
import type { Lookout } from '../evidence/lookout.ts';
import type { Tile } from '../folder/tile.ts';
import type { SizeSource } from '../folder/tile-size.ts';
import type { Size } from '../geo/affine.ts';
import type { Plan } from '../plan/plan.ts';
import type { Key } from './terminal/input-parser.ts';

/** One line of a screen's key table. The hints at the bottom and the help page are both made from it. */
export interface Binding<D> {
  /** Names such as `enter`, or characters in lower case. None for a key that a widget takes. */
  readonly keys: readonly string[];
  /** How the keys are shown. */
  readonly label: string;
  readonly help?: string;
  when?(state: State, data: D): boolean;
  hint?(state: State, data: D): string | false;
  run?(state: State, data: D, key: Key): State;
}

export interface Props<D> {
  readonly state: State;
  readonly data: D;
  readonly dispatch: Dispatch;
}

/** `D` is what the screen remembers while it is open. */
export interface Screen<D = unknown> {
  /** The first paragraphs of its help. */
  readonly about: readonly string[];
  readonly keys: readonly Binding<D>[];
  View(props: Props<D>): ReactElement;
  /** The text in its field has changed. */
  typed?(state: State, data: D): D;
  /** An item of its menu has been chosen. */
  select?(state: State, data: D, index: number): State;
  highlight?(data: D, index: number): D;
  /** How many items its menu has. */
  menuLength?(data: D): number;
  readonly isNoPlaceToStay?: boolean;
}

export interface Field {
  readonly text: string;
  /** How far left of the end the cursor is. */
  readonly back: number;
  /** Goes up when the text is set from outside, which the widget must be remounted for. */
  readonly edition: number;
}

/** A screen that is open. */
export interface Page {
  readonly screen: Screen;
  readonly data: unknown;
  readonly field?: Field;
  /** Where Home or End has put the cursor of its menu, which the widget must be remounted for. */
  readonly jump?: { readonly index: number; readonly edition: number };
}

/** One question of the walk. To add one, write it in `steps/` and put it in `steps/list.ts`. */
export interface Step {
  /** What routes call it. */
  readonly name: string;
  readonly label: string;
  /** Its answer in words, which later steps show at their top. */
  answer?(state: State): string | undefined;
  /** A question that may have to come first. */
  before?(state: State, watch: Watch): Promise<Page | undefined>;
  open(state: State): Page;
  /** Whether the command line answers it. */
  isGiven(state: State): boolean;
  /** Takes that answer. Throws if it is a bad one. */
  takeGiven?(state: State): State;
  /** What to work out while it is open. */
  task?(state: State, page: Page): Task;
}

/** Where a review's plan comes from, so that it can be made again with other settings. */
export interface PlanSource {
  readonly command: WritingCommand;
  plan(state: State, watch: Watch): Plan | Promise<Plan>;
  /** Where Esc leads. With none, it quits. */
  back?(state: State): State;
}

export interface Review {
  readonly source: PlanSource;
  readonly plan: Plan;
  /** The tiles that the user has taken in or left out, by name. */
  readonly ticks: ReadonlyMap<string, boolean>;
  /** The part of the plan that `y` would write, and that in words. */
  readonly chosen: Plan;
  readonly summary: string;
}

/** Work that goes on between keys. It is stopped when another task, or none, takes its place. */
export interface Task {
  run(watch: Watch): Promise<unknown>;
  /** Takes its result into account. With none, the screen is just drawn again. */
  finish?(state: State): State;
}

/** Where a key leads, if that takes reading or writing. `routes.ts` follows it. */
export type Route =
  | { readonly to: 'step' | 'after-step'; readonly step: string }
  | { readonly to: 'review'; readonly source: PlanSource }
  /** Waits for the task, if there is one, and then goes on. */
  | { readonly to: 'after-task'; next(state: State): State }
  | { readonly to: 'work'; run(state: State, watch: Watch): Promise<State> }
  | { readonly to: 'start' | 'replan' | 'refresh' | 'write' | 'restart' | 'quit' };

export interface State {
  readonly job: Job;
  /** The one that was typed. */
  readonly command: WritingCommand;
  readonly lookout: Lookout;
  readonly steps: readonly Step[];
  readonly size: Size;
  readonly page: Page;
  readonly settings: Settings;
  readonly base?: Tile;
  readonly across?: SizeSource;
  readonly down?: SizeSource;
  /** The tile names on the command line speak only of the first tile. */
  readonly isFirstTile: boolean;
  /** Steps that the command line answered. They are passed over until the user goes back to them. */
  readonly given: readonly string[];
  /** The order of this base's pieces has been asked for, and is not asked for again. */
  readonly orderAsked?: boolean;
  readonly review?: Review;
  /** What is being worked out while the user reads the screen. */
  readonly task?: Task;
  /** Why the last key did not work. */
  readonly problem?: string;
  readonly route?: Route;
  /** A key for the text field or menu on the screen. */
  readonly widgetKey?: Key;
  /** Printed on leaving, so that it stays in the scrollback. */
  readonly log: readonly string[];
  readonly failed: boolean;
}

export type WizardAction =
  | { readonly type: 'key'; readonly key: Key }
  | { readonly type: 'text'; readonly text: string }
  | { readonly type: 'highlight' | 'select'; readonly index: number };

export type Dispatch = (action: WizardAction) => void;

/** With `text`, the page has a field to type in. */
export function pageOf<D>(screen: Screen<D>, data: D, text?: string): Page {
  return { screen, data, field: text === undefined ? undefined : { text, back: 0, edition: 0 } };
}

export function show<D>(state: State, screen: Screen<D>, data: D, text?: string): State {
  return { ...state, page: pageOf(screen, data, text) };
}

/** Changes what the open screen remembers. */
export function update<D>(state: State, data: D, change: Partial<D>): State {
  return { ...state, page: { ...state.page, data: { ...data, ...change } } };
}

export function go(state: State, route: Route): State {
  return { ...state, route };
}

/** For a key whose work takes waiting. */
export function later(state: State, run: (state: State, watch: Watch) => Promise<State>): State {
  return go(state, { to: 'work', run });
}

export function quit(state: State): State {
  return go(state, { to: 'quit' });
}

export function typedText({ page }: State): string {
  return page.field?.text.trim() ?? '';
}

export function withText(state: State, text: string, edition = state.page.field?.edition ?? 0): State {
  const { page } = state;
  const back = text === '' ? 0 : (page.field?.back ?? 0);
  const next = { ...state, page: { ...page, field: { text, back, edition } } };
  return page.screen.typed ? { ...next, page: { ...next.page, data: page.screen.typed(next, page.data) } } : next;
}

export function clearText(state: State): State {
  return withText(state, '', (state.page.field?.edition ?? 0) + 1);
}
