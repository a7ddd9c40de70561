import fs from 'node:fs';
import path from 'node:path';
import { type Note, type Plan, type PlannedFile, planOf } from '../plan/plan.ts';
import { stampOf } from './directory.ts';
import { explained } from './os-error.ts';
import { hashOfFile, loadRecord } from './record.ts';
import { hasRecord, stored } from './store.ts';
import { duplicate, type WriteOptions } from './write.ts';

export interface Undo {
  readonly plan: Plan;
  /** Nothing if there is no write to take back. */
  readonly write?: Pick<WriteOptions, 'produce' | 'undoes'>;
}

function planRecord(dir: string, at: string): Undo {
  const record = loadRecord(at);
  const notices: Note[] = [
    { code: 'undoes', message: `This takes back the write of ${record.time}: ${record.command}`, files: [] },
  ];
  const backups = new Map<string, string>();
  const files = record.files.map(({ name, kind, before, after }, index): PlannedFile => {
    const target = path.join(dir, name);
    const stats = fs.lstatSync(target, { throwIfNoEntry: false });
    const now = hashOfFile(target);
    const backup = path.join(at, 'old', String(index));
    const kept = (code: string, cause: string): PlannedFile => {
      notices.push({ code, message: `${name} is left as it is: ${cause}.`, files: [name] });
      return { name, kind, action: 'keep' };
    };
    if (now === before) return { name, kind, action: 'unchanged' };
    if (now !== undefined && now !== after) return kept('edited', 'it was edited since');
    const stamp = stats && stampOf(stats);
    if (before === undefined) return { name, kind, action: 'remove', stamp };
    if (hashOfFile(backup) !== before)
      return kept('backup-damaged', 'the saved copy of what it replaced is missing or damaged');
    backups.set(name, backup);
    return { name, kind, action: stats ? 'replace' : 'create', stamp };
  });
  const produce = (staged: ReadonlyMap<string, string>): void => {
    for (const [name, backup] of backups) duplicate(backup, staged.get(name) as string);
  };
  return { plan: planOf('undo', dir, [], { files, notices }), write: { produce, undoes: at } };
}

/** The plan that takes back the last write, whether it finished or was killed. */
export function planUndo(dir: string): Undo {
  try {
    fs.opendirSync(dir).closeSync();
    const last = stored(dir).findLast(({ path: at }) => hasRecord(at));
    if (last) return planRecord(dir, last.path);
  } catch (error) {
    throw explained(error, `Cannot read ${(error as { path?: string }).path ?? dir}`);
  }
  return {
    plan: planOf('undo', dir, [], {
      notices: [{ code: 'no-record', message: `No write is on record in ${dir}.`, files: [] }],
    }),
  };
}
