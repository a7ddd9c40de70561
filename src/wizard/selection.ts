// Which part of the plan is on show, and which part `y` would write.
import { unique } from '../common/collections.ts';
import { printable } from '../common/text.ts';
import { changes, type Note, type Plan, planOf, type TilePlan } from '../plan/plan.ts';
import { fileLines } from '../report/table.ts';
import type { State } from './state.ts';

/** A tile with a doubt starts left out, so that it holds back only itself. */
export function isTicked({ batch, job }: State, { choices, doubts }: TilePlan): boolean {
  return batch?.ticks.get(choices.base.name) ?? (doubts.length === 0 || job.options.force === true);
}

const selections = new WeakMap<object, Plan>();

export function selected(state: State): Plan {
  const { plan = planOf('write', state.folder.dir.path, []), batch } = state;
  if (plan.command !== 'batch' || !batch) return plan;
  const selection =
    selections.get(batch) ??
    planOf(
      'batch',
      plan.dir,
      plan.tiles.filter((tile) => isTicked(state, tile)),
      { errors: plan.errors },
    );
  selections.set(batch, selection);
  return selection;
}

export function shownPlan(state: State): Plan {
  const { screen, plan = selected(state) } = state;
  return screen.name === 'review' && screen.from ? planOf('write', plan.dir, [screen.tile]) : plan;
}

export function noteTexts(label: string, notes: readonly Note[], nameTiles: boolean): string[] {
  return unique(
    notes.map(
      ({ code, message, tile }) => `${label}${nameTiles && tile && code !== 'no-crs' ? ` (${tile})` : ''}: ${message}`,
    ),
  );
}

/** Everything about a plan, for the page behind `d`. */
export function details(plan: Plan): string[] {
  const batch = plan.command === 'batch';
  const told = (label: string, notes: readonly Note[]): string[] => [
    ...noteTexts(
      label,
      notes.filter(({ files }) => files.length < 2),
      batch,
    ).flatMap((text) => [text, '']),
    ...notes
      .filter(({ files }) => files.length > 1)
      .flatMap((note) => [...noteTexts(label, [note], batch), ...note.files.map((file) => `  ${printable(file)}`), '']),
  ];
  const files = batch
    ? []
    : [
        'Files:',
        ...fileLines({
          ...plan,
          files: [...plan.files.filter(changes), ...plan.files.filter((file) => !changes(file))],
        }),
      ];
  const all = [...told('Error', plan.errors), ...told('Doubt', plan.doubts), ...told('Notice', plan.notices), ...files];
  return all.length > 0 ? all : ['There are no doubts or notices.'];
}
