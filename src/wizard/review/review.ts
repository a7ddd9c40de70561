// The plan under review, and which part of it `y` would write.

import type { WritingCommand } from '../../commands/command.ts';
import { unique } from '../../common/collections.ts';
import { changes, type PlannedFile } from '../../disk/planned-file.ts';
import type { Note } from '../../notes/notes.ts';
import { includedIn, isInParts, type Plan, planOf, type TilePlan } from '../../plan/plan.ts';
import { withLeftOut } from '../../plan/update/set-aside.ts';
import { outcome } from '../../report/summary.ts';
import { fileLines } from '../../report/table.ts';
import { inKeys } from '../remedies.ts';
import type { PlanSource, Review, State } from '../state.ts';

/** A tile with a doubt starts left out, so that it holds back only itself. */
export function isTicked({ job }: State, ticks: Review['ticks'], { name, doubts }: TilePlan): boolean {
  return ticks.get(name) ?? (doubts.length === 0 || job.options.force === true);
}

export function reviewOf(state: State, source: PlanSource, plan: Plan, ticks: Review['ticks']): Review {
  const ticked = plan.tiles.filter((tile) => isTicked(state, ticks, tile));
  const ofTiles =
    plan.kind === 'tiles' || plan.kind === 'images'
      ? { ...planOf(plan.kind, plan.dir, ticked, plan.errors), choices: plan.choices }
      : plan;
  const chosen = plan.kind === 'update' ? withLeftOut(state.job.scanned, includedIn(plan), state.settings) : ofTiles;
  return { source, plan, ticks, chosen, summary: outcome(chosen, false) };
}

export function currentReview({ review }: State): Review {
  if (!review) throw new Error('there is no plan under review');
  return review;
}

/** The review of a command's own plan, as if it had been typed. */
export function sourceFor(command: WritingCommand, back?: PlanSource['back']): PlanSource {
  return { command, back, plan: ({ job, settings }, watch) => command.plan(job, settings, watch) };
}

export function noteTexts(
  label: string,
  notes: readonly Note[],
  nameTiles: boolean,
  keys?: readonly string[],
): string[] {
  return unique(
    notes.map(
      (note) =>
        `${label}${nameTiles && note.tile && note.kind !== 'no-crs' ? ` (${note.tile})` : ''}: ${inKeys(note, keys)}`,
    ),
  );
}

/** Everything about a plan, for the page behind `d`. */
export function detailsOf(plan: Plan): string[] {
  const manyTiles = isInParts(plan);
  const told = (label: string, notes: readonly Note[]): string[] => {
    const short = notes.filter(({ files }) => files.length < 2);
    const long = notes.filter(({ files }) => files.length > 1);
    return [
      ...noteTexts(label, short, manyTiles).flatMap((text) => [text, '']),
      ...long.flatMap((note) => [...noteTexts(label, [note], manyTiles), ...note.files.map((file) => `  ${file}`), '']),
    ];
  };
  const changedFirst = (): PlannedFile[] => [
    ...plan.files.filter(changes),
    ...plan.files.filter((file) => !changes(file)),
  ];
  const files = manyTiles && plan.kind !== 'update' ? [] : ['Files:', ...fileLines({ ...plan, files: changedFirst() })];
  const all = [...told('Error', plan.errors), ...told('Doubt', plan.doubts), ...told('Notice', plan.notices), ...files];
  return all.length > 0 ? all : ['There are no doubts or notices.'];
}
