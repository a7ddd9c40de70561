// The slow and lasting things that the reducer asks for.
import { InputError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { planBatch } from '../plan/batch.ts';
import { failed, finished } from './done.ts';
import { selected } from './selection.ts';
import type { State, Work } from './state.ts';
import { beginWalk } from './walk.ts';

async function write(state: State, watch: Watch): Promise<State> {
  const plan = selected(state);
  try {
    await state.job.write(plan, state.settings, watch, plan.command === 'undo' ? state.undo : undefined);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return failed(state, error);
  }
  return finished(state, plan);
}

export async function runEffect(state: State, type: Work, watch: Watch): Promise<State> {
  const { job, folder, settings, screen, batch } = state;
  if (type === 'write') return write(state, watch);
  if (type === 'restart') return beginWalk({ ...state, folder: job.open() }, true);
  if (type === 'plan-undo') {
    const { plan, write: undo } = (await import('../disk/undo.ts')).planUndo(job.where.dir, job.options.force);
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
