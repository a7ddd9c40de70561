// The value that every command builds, shows and hands to the writer.

import type { PlannedFile } from '../disk/planned-file.ts';
import { groupBySeverity, type Note, type Notes } from '../notes/notes.ts';
import type { Part, UpdatePlan } from './part.ts';
import type { CanvasPlan, PlanBase, QgisPlan, TilesPlan, UndoPlan } from './plan-kinds.ts';
import type { TilePlan } from './tile-plan.ts';

export type * from './part.ts';
export type * from './plan-kinds.ts';
export * from './tile-plan.ts';

export type Plan = TilesPlan | CanvasPlan | QgisPlan | UndoPlan | UpdatePlan;

/** The fields that all plans share. `notes` and `files` are those that belong to none of the tiles. */
export function planBase(
  dir: string,
  tiles: readonly TilePlan[],
  notes: readonly Note[] = [],
  files: readonly PlannedFile[] = [],
): PlanBase {
  const ofFolder = groupBySeverity(notes);
  return {
    dir,
    tiles,
    files: tiles.flatMap((tile) => tile.files).concat(files),
    errors: ofFolder.errors,
    doubts: tiles.flatMap(({ doubts }) => doubts).concat(ofFolder.doubts),
    notices: tiles.flatMap(({ notices }) => notices).concat(ofFolder.notices),
  };
}

/** The plan for some tiles. `notes` and `files` are those that belong to none of the tiles. */
export function planOf(
  kind: TilesPlan['kind'],
  dir: string,
  tiles: readonly TilePlan[],
  notes: readonly Note[] = [],
  files: readonly PlannedFile[] = [],
): TilesPlan {
  return { kind, ...planBase(dir, tiles, notes, files), loose: [] };
}

/** Whether a doubt holds back only the tile, image or part that it is about, and not the whole plan. */
export function holdsBackByPart(plan: Plan): plan is (TilesPlan & { kind: 'tiles' | 'images' }) | UpdatePlan {
  return plan.kind === 'tiles' || plan.kind === 'images' || plan.kind === 'update';
}

/** The parts of an update. Other plans have none. */
export function partsOf(plan: Plan): readonly Part[] {
  return plan.kind === 'update' ? plan.parts : [];
}

/** Whether several positions fit the part's export, and the user has not chosen one. */
export function awaitsAnswer({ question }: Pick<Part, 'question'>): boolean {
  return question !== undefined && question.answer === undefined;
}

/** The update with the tiles and doubts of its included parts only. */
export function includedIn(plan: UpdatePlan): UpdatePlan {
  const included = plan.parts.filter((part) => part.included).map((part) => part.plan);
  return { ...plan, tiles: included.flatMap(({ tiles }) => tiles), doubts: included.flatMap(({ doubts }) => doubts) };
}

/** Adds files and notes to a plan. They are attached to its first tile, so leaving that tile out leaves them out too. */
export function withFilesAndNotes(
  plan: TilesPlan,
  { files, notes }: { files: readonly PlannedFile[]; notes: readonly Note[] },
): TilesPlan {
  const [first, ...rest] = plan.tiles;
  const { doubts, notices } = groupBySeverity(notes.map((note) => ({ ...note, tile: first?.name })));
  const extended = <T extends Notes & Pick<Plan, 'files'>>(target: T): T => ({
    ...target,
    files: [...target.files, ...files],
    doubts: [...target.doubts, ...doubts],
    notices: [...target.notices, ...notices],
  });
  return { ...extended(plan), tiles: first ? [extended(first), ...rest] : [] };
}

/** One plan with the tiles, errors and notices of several. Its files and doubts are those of the tiles. */
export function joined(dir: string, plans: readonly Plan[]): TilesPlan {
  const tiles = plans.flatMap((plan) => plan.tiles);
  const errors = plans.flatMap((plan) => plan.errors);
  const notices = plans.flatMap((plan) => plan.notices);
  return { ...planOf('tiles', dir, tiles), errors, notices };
}
