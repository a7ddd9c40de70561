// Runs pixel work in a separate process, because killing the process is the only way to stop a decode in sharp.
import { type ChildProcess, fork } from 'node:child_process';
import { distFile } from '../../common/dist.ts';
import { InputError, Interrupted, NoSharpError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { DamagedPicture } from '../decode/damaged-picture.ts';
import type { Jobs, Reply } from './messages.ts';

/** The error to report for a job that did not succeed. `reply` is undefined if the worker died without answering. */
function errorForReply(description: string, reply: Reply | undefined): Error {
  if (reply?.type === 'no-sharp') {
    return new NoSharpError(
      `${description} needs the sharp image library, which did not load (${reply.message}). Install segments-tui again with --include=optional.`,
    );
  }
  if (reply?.type === 'damaged') return new DamagedPicture(reply.picture, reply.message);
  if (reply?.type !== 'failed')
    return new InputError(`${description} stopped, perhaps out of memory. Close other programs and try again.`);
  if (reply.code) return Object.assign(new Error(reply.message), { code: reply.code });
  return new InputError(reply.explained ? reply.message : `${description} failed: ${reply.message}.`);
}

/** Starting a worker takes longer than a small job does, so an idle worker waits this long for the next job. */
const IDLE_MS = 10_000;
/** A worker that holds more memory than this is stopped after its job. */
const IDLE_BYTES = 250e6;
let idle: { child: ChildProcess; timer: NodeJS.Timeout } | undefined;

/** The idle worker if there is one still running, or else a new one. */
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

/** Keeps a worker for the next job. It does not keep this process alive, and it exits when this process does. */
function keepIdle(child: ChildProcess): void {
  child.removeAllListeners('message').removeAllListeners('exit').removeAllListeners('error').unref();
  child.channel?.unref();
  idle = { child, timer: setTimeout(() => child.kill('SIGKILL'), IDLE_MS).unref() };
}

/**
 * Runs one job in a worker process. `description` names the work, such as `Cutting A-1.jpg`, and its first word labels
 * the progress bar. The promise settles only when the worker has finished or exited, so that nothing is still being
 * written when the caller cleans up.
 */
export function runWorker<K extends keyof Jobs>(
  kind: K,
  request: Jobs[K]['request'],
  description: string,
  watch: Watch,
): Promise<Jobs[K]['answer']> {
  const { signal, onProgress } = watch;
  if (signal?.aborted) return Promise.reject(new Interrupted());
  const child = takeWorker();
  const stop = (): void => void child.kill('SIGKILL');
  signal?.addEventListener('abort', stop);
  const [label = ''] = description.split(' ');
  let finalReply: Reply | undefined;
  return new Promise<Jobs[K]['answer']>((resolve, reject) => {
    child.on('message', (reply: Reply) => {
      if (reply.type === 'progress') return onProgress?.({ label, fraction: reply.fraction });
      finalReply ??= reply;
      if (reply.type !== 'done' || reply.bytes > IDLE_BYTES || idle || signal?.aborted) return stop();
      keepIdle(child);
      resolve(reply.answer as Jobs[K]['answer']);
    });
    child.send({ kind, request });
    child.on('error', (error) => {
      if (child.pid === undefined)
        reject(new InputError(`${description} could not start: ${error.message}. Close other programs and try again.`));
    });
    child.on('exit', (_, killedBy) => {
      if (signal?.aborted || killedBy === 'SIGINT') reject(new Interrupted());
      else if (finalReply?.type === 'done') resolve(finalReply.answer as Jobs[K]['answer']);
      else reject(errorForReply(description, finalReply));
    });
  }).finally(() => signal?.removeEventListener('abort', stop));
}
