// The wizard's state, and what a screen is. To add a screen, write one in `screens/` and open it with `show`.

import type { ReactElement } from 'react';
import type { Settings } from '../choices/choices.ts';
import type { WritingCommand } from '../commands/command.ts';
import type { Job } from '../commands/job.ts';
import type { Watch } from '../common/progress.ts';
import type { Tile } from '../folder/tile.ts';
import type { SizeSource } from '../folder/tile-size.ts';
import type { Size } from '../geo/affine.ts';
import type { Plan } from '../plan/plan.ts';
import type { Key } from './terminal/input-parser.ts';

/** One entry of a screen's key table. The hints at the bottom and the help page are both made from that table. */
export interface Binding<D> {
  /** Key names such as `enter`, or characters in lower case. Empty for a key that a widget handles. */
  readonly keys: readonly string[];
  /** How the keys are written on the screen. */
  readonly label: string;
  /** A word or two for the line of hints. A key with no hint is listed only on the help page. */
  readonly hint?: string | { get(state: State, data: D): string | undefined }['get'];
  /** A hint with a role is never dropped for want of room, and the `answer` is highlighted. */
  readonly role?: 'answer' | 'exit';
  /** A sentence for the help page. */
  readonly help?: string;
  /** Whether the key works now. The default is that it does. */
  when?(state: State, data: D): boolean;
  run?(state: State, data: D, key: Key): State;
}

export interface Props<D> {
  readonly state: State;
  readonly data: D;
}

export interface MenuItem {
  readonly label: string;
  /** Secondary text, which follows the label where there is room. */
  readonly detail?: string;
  choose(state: State): State;
}

/** `D` is the data that the screen keeps while it is open. */
export interface Screen<D = unknown> {
  /** The first paragraphs of the screen's help page. A screen with none has no help page. */
  readonly about: readonly string[];
  readonly keys: readonly Binding<D>[];
  View(props: Props<D>): ReactElement;
  /** Gives the screen's data after the text in its field has changed. */
  afterTyping?(state: State, data: D): D;
  /** The items of the screen's menu, if it has one. */
  menu?(data: D): readonly MenuItem[];
  /** Whether the screen only fills the time between two others, so that Esc cannot go back to it. */
  readonly isTransient?: boolean;
}

export interface Field {
  readonly text: string;
  /** How many characters there are after the cursor. */
  readonly afterCursor: number;
  /** Goes up when the reducer sets the text, since the widget must then be mounted again. */
  readonly edition: number;
}

/** A screen that is open. */
export interface Page {
  readonly screen: Screen;
  readonly data: unknown;
  readonly field?: Field;
  /** The name under which the field's text is kept in `State.drafts`. */
  readonly draftName?: string;
  /** The `edition` goes up when the reducer moves the menu's cursor, since the widget must then be mounted again. */
  readonly menu: { readonly cursor: number; readonly edition: number };
}

export type StepName = 'base' | 'across' | 'down' | 'divisor' | 'pixel';

/** A step's answer, as later steps show it. */
export interface Answer {
  readonly value: string;
  /** What follows from the answer. */
  readonly effect?: string;
}

/** One of the five steps. To add a step, write it in `steps/` and put it in `steps/list.ts`. */
export interface Step {
  readonly name: StepName;
  readonly label: string;
  answer?(state: State): Answer;
  /** Gives a question that must be asked before this step, if there is one. */
  questionBefore?(state: State, watch: Watch): Promise<Page | undefined>;
  open(state: State): Page;
  /** Whether the command line answers this step. */
  isGiven(state: State): boolean;
  /** Takes the command line's answer. Throws `InputError` if it is a bad one. */
  takeGiven?(state: State): State;
  /** What to work out in the background while the step is open. */
  task?(state: State, page: Page): Task;
}

/** Where a review's plan comes from, so that it can be made again with other settings or a changed folder. */
export interface PlanSource {
  readonly command: WritingCommand;
  plan(state: State, watch: Watch): Plan | Promise<Plan>;
  /** Where Esc leads. Without this, Esc quits. */
  back?(state: State): State;
}

export interface Review {
  readonly source: PlanSource;
  readonly plan: Plan;
  /** The part of the plan that is ticked, which is what `y` would write. */
  readonly chosen: Plan;
}

/** Work that goes on between keys. It is stopped when another task, or none, takes its place. */
export interface Task {
  run(watch: Watch): Promise<unknown>;
  /** Gives the state once the work is done. Without this, the screen is just drawn again. */
  finish?(state: State): State;
}

/** Where a key leads, if getting there takes reading or writing. `routes.ts` follows it. */
export type Route =
  | { readonly to: 'step' | 'after-step'; readonly step: StepName }
  | { readonly to: 'review'; readonly source: PlanSource }
  /** Waits for the background task, if there is one, and then goes on with `next`. */
  | { readonly to: 'after-task'; next(state: State): State }
  | { readonly to: 'work'; run(state: State, watch: Watch): Promise<State> }
  /** `home` is the folder screen or step 1, whichever suits the folder. `walk` is always step 1. */
  | { readonly to: 'home' | 'walk' | 'folder' | 'replan' | 'refresh' | 'write' | 'quit' };

export interface State {
  /** The options, and the folder as it was last read. */
  readonly job: Job;
  /** The size and times of each file when the folder was last read, by its path. */
  readonly fileVersions: ReadonlyMap<string, string>;
  /** The command that was typed. */
  readonly command: WritingCommand;
  readonly steps: readonly Step[];
  /** The window's size, in characters. */
  readonly size: Size;
  readonly page: Page;
  readonly settings: Settings;
  readonly base?: Tile;
  readonly across?: SizeSource;
  readonly down?: SizeSource;
  /** What has been typed in each field, so that it is still there when the user comes back. */
  readonly drafts: Readonly<Record<string, string>>;
  /** Tiles that are named on the command line are used only until the first write. */
  readonly usesNamedTiles: boolean;
  /** The steps that the command line answered. They are skipped until the user goes back to them. */
  readonly givenSteps: readonly StepName[];
  /** Whether the order of this tile's pieces has been asked for already. */
  readonly wasOrderAsked?: boolean;
  readonly review?: Review;
  /** What is being worked out while the user reads the screen. */
  readonly task?: Task;
  /** Why the last key did not work. It is shown until the next key. */
  readonly problem?: string;
  /** News that belongs to no field or row, such as that the folder has changed. It is shown until the next key. */
  readonly remark?: string;
  readonly route?: Route;
  /** A key that is on its way to the text field or the menu. */
  readonly widgetKey?: Key;
  /** Lines that are printed on leaving, so that they stay in the scrollback. */
  readonly log: readonly string[];
  readonly failed: boolean;
}

export type WizardAction =
  | { readonly type: 'key'; readonly key: Key }
  | { readonly type: 'text'; readonly text: string }
  | { readonly type: 'highlight' | 'select'; readonly index: number };

export type Dispatch = (action: WizardAction) => void;

export interface PageOptions {
  /** The text that the page's field starts with. Without it, the page has no field. */
  readonly text?: string;
  readonly draftName?: string;
  readonly menuCursor?: number;
}

export function pageOf<D>(screen: Screen<D>, data: D, { text, draftName, menuCursor = 0 }: PageOptions = {}): Page {
  const field = text === undefined ? undefined : { text, afterCursor: 0, edition: 0 };
  return { screen, data, field, draftName, menu: { cursor: menuCursor, edition: 0 } };
}

/** The options for a page whose field keeps its text when the user leaves it and comes back. */
export function draftField({ drafts }: State, draftName: string, otherwise = ''): PageOptions {
  return { text: drafts[draftName] ?? otherwise, draftName };
}

export function show<D>(state: State, screen: Screen<D>, data: D, options?: PageOptions): State {
  return { ...state, page: pageOf(screen, data, options) };
}

/** The data of `page`, if it shows `screen`. */
export function dataIfOpen<D>(page: Page | undefined, screen: Screen<D>): D | undefined {
  return page?.screen === screen ? (page.data as D) : undefined;
}

/** Changes the data of the open screen. */
export function updateData<D>(state: State, data: D, change: Partial<D>): State {
  return { ...state, page: { ...state.page, data: { ...data, ...change } } };
}

export function go(state: State, route: Route): State {
  return { ...state, route };
}

/** For a key whose work is asynchronous. */
export function runAsync(state: State, run: (state: State, watch: Watch) => Promise<State>): State {
  return go(state, { to: 'work', run });
}

export function quit(state: State): State {
  return go(state, { to: 'quit' });
}

/** The entries of the open screen's key table that work now. */
export function activeBindings(state: State): Binding<unknown>[] {
  const { screen, data } = state.page;
  return screen.keys.filter((binding) => binding.when?.(state, data) ?? true);
}

export function menuOf({ page }: State): readonly MenuItem[] {
  return page.screen.menu?.(page.data) ?? [];
}

export function typedText({ page }: State): string {
  return page.field?.text.trim() ?? '';
}

export function withText(state: State, text: string, edition = state.page.field?.edition ?? 0): State {
  const { page } = state;
  const afterCursor = text === '' ? 0 : (page.field?.afterCursor ?? 0);
  const drafts = page.draftName ? { ...state.drafts, [page.draftName]: text } : state.drafts;
  const next = { ...state, drafts, page: { ...page, field: { text, afterCursor, edition } } };
  const data = page.screen.afterTyping?.(next, page.data) ?? page.data;
  return { ...next, page: { ...next.page, data } };
}

export function clearText(state: State): State {
  return withText(state, '', (state.page.field?.edition ?? 0) + 1);
}
