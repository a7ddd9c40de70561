// Cutting runs in a process of its own, because a decode that sharp has begun can be stopped in no other way.
import { fork } from 'node:child_process';
import { distFile } from '../common/dist.ts';
import { InputError, Interrupted } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import type { CutJob } from '../plan/cut-job.ts';
import type { Reply, Request } from './messages.ts';

/** Settles only once the process has gone, so that nothing is still being written when the caller cleans up. */
export function makeImages(
  job: CutJob,
  staged: ReadonlyMap<string, string>,
  scratch: string,
  watch: Watch,
): Promise<void> {
  const { signal, onProgress } = watch;
  if (signal?.aborted) return Promise.reject(new Interrupted());
  const child = fork(distFile('worker.cjs'), {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: [],
  });
  const stop = (): void => void child.kill('SIGKILL');
  signal?.addEventListener('abort', stop);
  let last: Reply | undefined;
  child.on('message', (reply: Reply) => {
    if (reply.type === 'progress') return onProgress?.({ label: 'Cutting', fraction: reply.fraction });
    last ??= reply;
    stop();
  });
  const request: Request = { job, staged: job.pieces.map(({ name }) => staged.get(name) as string), scratch };
  child.send(request);
  return new Promise<void>((resolve, reject) => {
    child.on('error', (error) => {
      if (child.pid === undefined)
        reject(new InputError(`Cutting could not start: ${error.message}. Close other programs and try again.`));
    });
    child.on('exit', (_, killedBy) => {
      if (signal?.aborted || killedBy === 'SIGINT') reject(new Interrupted());
      else if (last?.type === 'done') resolve();
      else if (last?.type !== 'failed')
        reject(new InputError(`Cutting ${job.source} stopped, perhaps out of memory. Try a larger divisor.`));
      else
        reject(last.code ? Object.assign(new Error(last.message), { code: last.code }) : new InputError(last.message));
    });
  }).finally(() => signal?.removeEventListener('abort', stop));
}
