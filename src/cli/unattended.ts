import { stopOnSignals } from '../job/exit.ts';
import { Job } from '../job/job.ts';
import type { Options } from '../job/options.ts';
import type { Command } from '../plan/plan.ts';
import type { Run } from './carry-out.ts';
import { progressLine } from './output.ts';

const COMMANDS: Record<Command, () => Promise<(run: Run) => Promise<number>>> = {
  write: async () => (await import('./commands/tile.ts')).tile,
  cut: async () => (await import('./commands/tile.ts')).tile,
  batch: async () => (await import('./commands/batch.ts')).batch,
  check: async () => (await import('./commands/check.ts')).check,
  undo: async () => (await import('./commands/undo.ts')).undo,
  vrt: async () => (await import('./commands/vrt.ts')).vrt,
};

export async function runUnattended(options: Options): Promise<number> {
  const { onProgress, clear } = progressLine(options);
  const command = await COMMANDS[options.command]();
  try {
    return await command({ job: new Job(options), watch: { signal: stopOnSignals().signal, onProgress }, clear });
  } finally {
    clear();
  }
}
