// The slow and lasting things that the reducer asks for.
import { attempt, InputError, orNothing } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { count } from '../common/text.ts';
import { planBatch } from '../plan/batch.ts';
import { changes, type Plan } from '../plan/plan.ts';
import { outcome } from '../report/summary.ts';
import { noteTexts, selected } from './selection.ts';
import type { Onward, State, Work } from './state.ts';
import { beginWalk } from './walk.ts';

const FILES_NAMED = 3;

function finished(state: State, plan: Plan): State {
  const { job, settings } = state;
  const { command, image } = job.options;
  const written = plan.files.filter(changes);
  const undone = plan.command === 'undo';
  const walks = (command === 'write' || command === 'cut') && image === undefined;
  const folder = walks ? orNothing(attempt(() => job.open())) : undefined;
  const waiting = folder?.tiles.filter((tile) => folder.waiting(tile) > 0).length ?? 0;
  const undo: Onward[] = written.length > 0 && !undone ? ['undo'] : [];
  const menu: Onward[] = !folder
    ? ['quit', ...undo]
    : waiting > 0
      ? ['next', 'quit', ...undo]
      : ['quit', 'next', ...undo];

  const leftOut = (state.plan?.tiles.length ?? 0) - plan.tiles.length;
  const remarks = [
    ...(leftOut > 0 ? [`${count(leftOut, 'tile')} left out.`] : []),
    ...noteTexts('Error', plan.errors, true),
    ...noteTexts(
      'Notice',
      plan.notices.filter(({ code }) => ['edited', 'backup-damaged', 'left-out'].includes(code)),
      false,
    ),
  ];
  const flags = [...(plan.doubts.length > 0 ? ['--force'] : []), '--yes'];
  const lead = plan.command === 'batch' ? 'To do the same for every tile:' : 'To repeat it:';
  const repeat = undone ? [] : [lead, job.command(plan, settings, flags)];
  const names = [...written.filter(({ kind }) => kind === 'world' || kind === 'vrt'), ...written].slice(
    0,
    Math.min(FILES_NAMED, written.length),
  );
  const listed = [...new Set(names)].map(({ name }) => `  ${name}`);
  const more = written.length > listed.length ? [`  and ${count(written.length - listed.length, 'more file')}`] : [];
  const headline = outcome(plan, true);
  return {
    ...state,
    folder: folder ?? state.folder,
    failed: plan.errors.length > 0,
    log: [...state.log, headline, ...remarks, ...repeat],
    screen: {
      name: 'done',
      headline,
      failed: false,
      details: [...listed, ...more, '', ...repeat, '', ...remarks],
      menu,
      waiting,
    },
  };
}

async function write(state: State, watch: Watch): Promise<State> {
  const plan = selected(state);
  try {
    await state.job.write(plan, state.settings, watch, plan.command === 'undo' ? state.undo : undefined);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const walks = ['write', 'cut'].includes(state.job.options.command);
    const menu: Onward[] = walks ? ['retry', 'next', 'quit'] : ['retry', 'quit'];
    const screen = { name: 'done', headline: error.message, failed: true, details: [], menu, waiting: 0 } as const;
    return { ...state, screen, failed: true, log: [...state.log, `Error: ${error.message}`] };
  }
  return finished(state, plan);
}

export async function runEffect(state: State, type: Work, watch: Watch): Promise<State> {
  const { job, folder, settings, screen, batch } = state;
  if (type === 'write') return write(state, watch);
  if (type === 'restart') return beginWalk({ ...state, folder: job.open() }, true);
  if (type === 'plan-undo') {
    const { plan, write: undo } = (await import('../disk/undo.ts')).planUndo(job.where.dir);
    return {
      ...state,
      plan,
      undo,
      screen: { name: 'files', top: 0, from: screen.name === 'done' ? screen : undefined },
    };
  }
  const tiles = await planBatch(folder, batch?.tiles ?? [], settings, watch);
  if (type === 'plan-vrt') {
    return {
      ...state,
      plan: (await import('../plan/vrt.ts')).planVrts(folder, tiles, settings),
      screen: { name: 'files', top: 0 },
    };
  }
  return {
    ...state,
    plan: tiles,
    batch: batch && { ...batch },
    screen: screen.name === 'batch' ? screen : { name: 'batch', cursor: 0, top: 0 },
  };
}
