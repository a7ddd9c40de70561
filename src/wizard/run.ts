import { Interrupted } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { DiskDirectory } from '../disk/directory.ts';
import { EXIT, exitFor, say, stopOnSignals } from '../job/exit.ts';
import { Job, RESUMED } from '../job/job.ts';
import type { Options } from '../job/options.ts';
import { tilesWithImages } from '../plan/batch.ts';
import { Folder } from '../plan/folder.ts';
import { Session } from './session.tsx';
import { perform, type State } from './state.ts';
import { Terminal } from './terminal.ts';
import { beginWalk } from './walk.ts';

export async function firstState(job: Job, size: State['size']): Promise<State> {
  const { command } = job.options;
  const resumed = command === 'undo' ? [] : await job.resume();
  const folder =
    command === 'undo' ? new Folder(new DiskDirectory(job.where.dir, [])) : job.open({ orSegments: command === 'vrt' });
  const state: State = {
    job,
    folder,
    size,
    screen: { name: 'busy', line: '' },
    settings: job.settings(),
    given: [],
    log: [],
    failed: false,
  };
  const problem = resumed.length > 0 ? `${RESUMED} ${resumed.join('; ')}` : undefined;
  if (command === 'undo') return perform(state, 'plan-undo');
  if (command === 'write' || command === 'cut') return beginWalk({ ...state, problem }, false);
  return perform(
    { ...state, problem, batch: { tiles: tilesWithImages(folder), ticks: new Map() } },
    `plan-${command === 'vrt' ? 'vrt' : 'batch'}`,
  );
}

export async function runWizard(options: Options): Promise<number> {
  const { stdin, stdout } = process;
  let session: Session | undefined;
  try {
    const state = await firstState(new Job(options), { width: stdout.columns || 80, height: stdout.rows || 24 });
    const opened = new Session(state, new Terminal(stdin, stdout), stopOnSignals());
    session = opened;
    const redraw = (): void => opened.draw();
    process.once('exit', () => opened.close());
    stdout.on('resize', redraw);
    try {
      await opened.run(stdin);
    } finally {
      stdout.off('resize', redraw);
      opened.close();
      for (const line of opened.state.log)
        (line.startsWith('Error') ? process.stderr : stdout).write(`${printable(line)}\n`);
    }
    if (opened.state.log.length === 0) say('Nothing was written.');
    return opened.state.failed ? EXIT.failed : EXIT.done;
  } catch (error) {
    // Earlier writes of this run stand, so it would be untrue to say that nothing was changed.
    return error instanceof Interrupted && session?.state.log.length ? EXIT.interrupted : exitFor(error);
  }
}
