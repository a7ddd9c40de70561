// The cutting process, and the only place that loads sharp.
import type Sharp from 'sharp';
import { errorCode, errorMessage, InputError, memoryAdvice } from '../common/errors.ts';
import { cutImages } from './cut-images.ts';
import type { Reply, Request } from './messages.ts';

function reply(message: Reply): void {
  process.send?.(message);
}

function loadSharp(): typeof Sharp {
  try {
    return require('sharp');
  } catch (error) {
    throw new InputError(
      `Cutting needs the sharp image library, which did not load (${errorMessage(error).split('\n')[0]}). ` +
        'Install segments-tui again with --include=optional. Every other command works without it.',
    );
  }
}

// An orderly exit would wait for sharp to finish whatever it has started.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));

process.once('message', async ({ job, staged, scratch }: Request) => {
  try {
    await cutImages(loadSharp(), job, staged, scratch, (fraction) => reply({ type: 'progress', fraction }));
    reply({ type: 'done' });
  } catch (error) {
    const message =
      error instanceof InputError
        ? error.message
        : `Cutting ${job.source} failed: ${memoryAdvice(error) ?? errorMessage(error)}.`;
    reply({ type: 'failed', message, code: errorCode(error) });
  }
});
