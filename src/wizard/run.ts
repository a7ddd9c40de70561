// Runs the wizard in the process's own terminal.

import { EXIT, exitFor, say, stopOnSignals } from '../cli/exit.ts';
import { Job } from '../commands/job.ts';
import type { Options } from '../commands/options.ts';
import { Interrupted } from '../common/errors.ts';
import { forTerminal } from '../common/plain-characters.ts';
import { printable } from '../common/text.ts';
import { firstState } from './first-state.ts';
import { Session } from './session.tsx';
import { Terminal, windowSize } from './terminal/terminal.ts';

// With this, a run that has no arguments needs no other bundle.
export { main } from '../cli/main.ts';

const { stdin, stdout, stderr } = process;
const toPrintable = forTerminal(process.env);

function openTerminal(): Terminal {
  if (process.platform === 'win32') return new Terminal(stdin, stdout, { toPrintable });
  // Process 0 is the whole process group, so the worker stops too, and so does `npm` if it started us.
  const terminal = new Terminal(stdin, stdout, { toPrintable, stopProcess: () => process.kill(0, 'SIGTSTP') });
  process.on('SIGCONT', () => {
    terminal.resume();
    // This makes Node read the window's size, which may have changed while we were stopped.
    process.kill(process.pid, 'SIGWINCH');
  });
  return terminal;
}

/** Runs the session to its end, and then prints its log, so that what was written stays in the scrollback. */
async function runSession(session: Session): Promise<void> {
  const redraw = (): void => session.draw();
  process.once('exit', () => session.close());
  stdout.on('resize', redraw);
  try {
    await session.run(stdin);
  } finally {
    stdout.off('resize', redraw);
    session.close();
    for (const line of session.state.log) {
      const stream = line.startsWith('Error') ? stderr : stdout;
      stream.write(`${toPrintable(printable(line))}\n`);
    }
  }
}

/** Returns the exit code. */
export async function runWizard(options: Options): Promise<number> {
  let session: Session | undefined;
  try {
    const state = firstState(new Job(options), windowSize(stdout));
    session = new Session(state, openTerminal(), stopOnSignals());
    await runSession(session);
    if (session.state.log.length === 0) say(stderr, 'Nothing was written.');
    return session.state.failed ? EXIT.failed : EXIT.done;
  } catch (error) {
    // The usual message for Ctrl+C says that nothing was changed, which is untrue after an earlier write in this run.
    const hasWritten = session !== undefined && session.state.log.length > 0;
    return error instanceof Interrupted && hasWritten ? EXIT.interrupted : exitFor(stderr, error);
  }
}
