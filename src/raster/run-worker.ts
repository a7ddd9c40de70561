// Pixels are worked on in a process of their own, because a decode that sharp has begun can be stopped in no other way.
import { fork } from 'node:child_process';
import { distFile } from '../common/dist.ts';
import { InputError, Interrupted, NoSharpError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import type { Jobs, Reply } from './messages.ts';

function failure(what: string, reply: Reply | undefined): Error {
  if (reply?.type === 'no-sharp') {
    return new NoSharpError(
      `${what} needs the sharp image library, which did not load (${reply.message}). Install segments-tui again with --include=optional.`,
    );
  }
  if (reply?.type !== 'failed')
    return new InputError(`${what} stopped, perhaps out of memory. Close other programs, or use smaller pieces.`);
  if (reply.code) return Object.assign(new Error(reply.message), { code: reply.code });
  return new InputError(reply.explained ? reply.message : `${what} failed: ${reply.message}.`);
}

/**
 * `what` is the work in words, such as `Cutting A-1.jpg`; its first word labels the progress bar. This settles only
 * once the process has gone, so that nothing is still being written when the caller cleans up.
 */
export function runWorker<K extends keyof Jobs>(
  kind: K,
  request: Jobs[K]['request'],
  what: string,
  watch: Watch,
): Promise<Jobs[K]['answer']> {
  const { signal, onProgress } = watch;
  if (signal?.aborted) return Promise.reject(new Interrupted());
  const child = fork(distFile('worker.cjs'), { stdio: ['ignore', 'ignore', 'ignore', 'ipc'], execArgv: [] });
  const stop = (): void => void child.kill('SIGKILL');
  signal?.addEventListener('abort', stop);
  const [label = ''] = what.split(' ');
  let last: Reply | undefined;
  child.on('message', (reply: Reply) => {
    if (reply.type === 'progress') return onProgress?.({ label, fraction: reply.fraction });
    last ??= reply;
    stop();
  });
  child.send({ kind, request });
  return new Promise<Jobs[K]['answer']>((resolve, reject) => {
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
