import { EXIT, exitFor, say, stopOnSignals } from '../cli/exit.ts';
import type { WritingCommand } from '../commands/command.ts';
import { FLAG } from '../commands/flags.ts';
import { Job, RESUMED } from '../commands/job.ts';
import { commandCalled } from '../commands/list.ts';
import type { Options } from '../commands/options.ts';
import { Interrupted } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { DiskDirectory } from '../disk/disk-directory.ts';
import { requireTiles } from '../disk/scan.ts';
import { Lookout } from '../evidence/lookout.ts';
import { type Folder, readFolder } from '../folder/folder.ts';
import type { Size } from '../geo/affine.ts';
import { type Origin, otherOrigin } from '../geo/window.ts';
import { tallyOrigins } from '../plan/origins.ts';
import { sampledPlans } from '../plan/plan-tile.ts';
import { verifyInWizard } from './answers.ts';
import { sourceFor } from './review.ts';
import { busyScreen } from './screens/busy.tsx';
import { Session } from './session.tsx';
import { go, pageOf, type State } from './state.ts';
import { STEPS } from './steps/list.ts';
import { Terminal } from './terminal/terminal.ts';

/** The origin that most of the segments already placed have. */
function originOfMap(folder: Folder, usual: Origin): Origin {
  const { same, other } = tallyOrigins(sampledPlans(folder, usual));
  return other > same ? otherOrigin(usual) : usual;
}

export async function firstState(job: Job, size: Size): Promise<State> {
  const command = commandCalled(job.options.word) as WritingCommand;
  job.resume(command);
  const settings = job.settings(command);
  const lookout = command.flags.includes(FLAG.origin)
    ? job.lookout
    : new Lookout(readFolder(new DiskDirectory(job.where.dir, [])));
  const { folder } = lookout;
  if (command.steps) requireTiles(folder);
  const state: State = {
    job,
    command,
    lookout,
    steps: STEPS,
    size,
    page: pageOf(busyScreen, { line: '' }),
    settings: {
      ...settings,
      verify: verifyInWizard(command),
      origin: job.options.origin ?? originOfMap(folder, settings.origin),
    },
    isFirstTile: true,
    given: [],
    problem: job.resumed.length > 0 ? `${RESUMED} ${job.resumed.join('; ')}` : undefined,
    log: [],
    failed: false,
  };
  return go(state, command.steps ? { to: 'start' } : { to: 'review', source: sourceFor(command) });
}

export async function runWizard(options: Options): Promise<number> {
  const { stdin, stdout, stderr } = process;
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
      for (const line of opened.state.log) (line.startsWith('Error') ? stderr : stdout).write(`${printable(line)}\n`);
    }
    if (opened.state.log.length === 0) say(stderr, 'Nothing was written.');
    return opened.state.failed ? EXIT.failed : EXIT.done;
  } catch (error) {
    // Earlier writes of this run stand, so it would be untrue to say that nothing was changed.
    return error instanceof Interrupted && session?.state.log.length ? EXIT.interrupted : exitFor(stderr, error);
  }
}
