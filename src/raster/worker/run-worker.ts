// Pixels are worked on in a process of their own, because a decode that sharp has begun can be stopped in no other way.
import { type ChildProcess, fork } from 'node:child_process';
import { distFile } from '../../common/dist.ts';
import { InputError, Interrupted, NoSharpError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { DamagedPicture } from '../decode/damaged-picture.ts';
import type { Jobs, Reply } from './messages.ts';

function failure(what: string, reply: Reply | undefined): Error {
  if (reply?.type === 'no-sharp') {
    return new NoSharpError(
      `${what} needs the sharp image library, which did not load (${reply.message}). Install segments-tui again with --include=optional.`,
    );
  }
  if (reply?.type === 'damaged') return new DamagedPicture(reply.picture, reply.message);
  if (reply?.type !== 'failed')
    return new InputError(`${what} stopped, perhaps out of memory. Close other programs and try again.`);
  if (reply.code) return Object.assign(new Error(reply.message), { code: reply.code });
  return new InputError(reply.explained ? reply.message : `${what} failed: ${reply.message}.`);
}

/** Starting a worker takes longer than a small job does, so one that has stayed small waits a little for the next. */
const [IDLE_MS, IDLE_BYTES] = [10_000, 250e6];
let idle: { child: ChildProcess; timer: NodeJS.Timeout } | undefined;

function takeWorker(): ChildProcess {
  const { child, timer } = idle ?? {};
  clearTimeout(timer);
  idle = undefined;
  if (!child?.connected || child.killed)
    return fork(distFile('worker.cjs'), { stdio: ['ignore', 'ignore', 'ignore', 'ipc'], execArgv: [] });
  child.ref();
  child.channel?.ref();
  return child;
}

/** It ends by itself when this process does. */
function keepIdle(child: ChildProcess): void {
  child.removeAllListeners('message').removeAllListeners('exit').removeAllListeners('error').unref();
  child.channel?.unref();
  idle = { child, timer: setTimeout(() => child.kill('SIGKILL'), IDLE_MS).unref() };
}

/**
 * `what` is the work in words, such as `Cutting A-1.jpg`; its first word labels the progress bar. This settles only
 * once the process has finished or gone, so that nothing is still being written when the caller cleans up.
 */
export function runWorker<K extends keyof Jobs>(
  kind: K,
  request: Jobs[K]['request'],
  what: string,
  watch: Watch,
): Promise<Jobs[K]['answer']> {
  const { signal, onProgress } = watch;
  if (signal?.aborted) return Promise.reject(new Interrupted());
  const child = takeWorker();
  const stop = (): void => void child.kill('SIGKILL');
  signal?.addEventListener('abort', stop);
  const [label = ''] = what.split(' ');
  let last: Reply | undefined;
  return new Promise<Jobs[K]['answer']>((resolve, reject) => {
    child.on('message', (reply: Reply) => {
      if (reply.type === 'progress') return onProgress?.({ label, fraction: reply.fraction });
      last ??= reply;
      if (reply.type !== 'done' || reply.bytes > IDLE_BYTES || idle || signal?.aborted) return stop();
      keepIdle(child);
      resolve(reply.answer as Jobs[K]['answer']);
    });
    child.send({ kind, request });
    child.on('error', (error) => {
      if (child.pid === undefined)
        reject(new InputError(`${what} could not start: ${error.message}. Close other programs and try again.`));
    });
    child.on('exit', (_, killedBy) => {
      if (signal?.aborted || killedBy === 'SIGINT') reject(new Interrupted());
      else if (last?.type === 'done') resolve(last.answer as Jobs[K]['answer']);
      else reject(failure(what, last));
    });
  }).finally(() => signal?.removeEventListener('abort', stop));
}
