import { planUndo } from '../../disk/undo.ts';
import { carryOut, type Run } from '../carry-out.ts';

export function undo(run: Run): Promise<number> {
  const { plan, write } = planUndo(run.job.where.dir, run.job.options.force);
  return carryOut(run, plan, { undo: write });
}
