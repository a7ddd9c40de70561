// The worker process, which does all work on pixels. It is the only place that loads sharp.

import path from 'node:path';
import type Sharp from 'sharp';
import { errorCode, errorMessage, InputError, memoryAdvice } from '../../common/errors.ts';
import { findBlankPieces } from '../alpha/blanks.ts';
import { findFlatParts } from '../alpha/flat-parts.ts';
import { readPaintedArea, readTransparency } from '../alpha/transparency.ts';
import { joinJpegs } from '../canvas/join.ts';
import { makeCanvas } from '../canvas/make-canvas.ts';
import { cut } from '../cut/cut.ts';
import { DamagedPicture } from '../decode/damaged-picture.ts';
import { forgetHarmlessWarnings, retryPastHarmlessWarnings } from '../decode/open-image.ts';
import { locateAll } from '../match/locate.ts';
import { isSamePicture } from '../match/same-picture.ts';
import { closeOpenFiles } from '../open-files.ts';
import { makeOverviews } from '../overviews.ts';
import { makePreview } from '../preview.ts';
import type { Reply, Request } from './messages.ts';

class SharpMissing extends Error {}

function reply(message: Reply): void {
  process.send?.(message);
}

function loadSharp(): typeof Sharp {
  try {
    const sharp: typeof Sharp = require('sharp');
    sharp.cache(false);
    return sharp;
  } catch (error) {
    throw new SharpMissing(errorMessage(error).split('\n')[0]);
  }
}

function run({ kind, request }: Request, onProgress: (fraction: number) => void): Promise<unknown> {
  switch (kind) {
    case 'cut':
      return cut(loadSharp, request.job, request.staged, request.scratch, onProgress);
    case 'blanks':
      return retryPastHarmlessWarnings(path.join(request.job.dir, request.job.source), () =>
        findBlankPieces(loadSharp(), request.job, request.scratch, onProgress),
      );
    case 'transparency':
      return readTransparency(loadSharp(), request.file, request.scratch);
    case 'canvas':
      return makeCanvas(loadSharp(), request.job, request.staged, request.scratch, onProgress);
    case 'paintedArea':
      return readPaintedArea(loadSharp(), request.file, request.scratch);
    case 'join':
      return joinJpegs(request.job, request.rows, request.staged, onProgress);
    case 'flat':
      return findFlatParts(loadSharp(), request);
    case 'overviews':
      return makeOverviews(loadSharp(), request.job, request.staged, onProgress);
    case 'same':
      return isSamePicture(loadSharp(), request, onProgress);
    case 'locate':
      return locateAll(loadSharp(), request, onProgress);
    case 'preview':
      return makePreview(loadSharp(), request);
  }
}

// When the parent process goes, the worker kills itself. A normal exit would wait for sharp to finish its work.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));

process.on('message', async (request: Request) => {
  try {
    forgetHarmlessWarnings();
    const answer = await run(request, (fraction) => reply({ type: 'progress', fraction }));
    await closeOpenFiles();
    reply({ type: 'done', answer, bytes: process.memoryUsage.rss() });
  } catch (error) {
    const message = memoryAdvice(error) ?? errorMessage(error);
    if (error instanceof SharpMissing) reply({ type: 'no-sharp', message });
    else if (error instanceof DamagedPicture) reply({ type: 'damaged', message, picture: error.picture });
    else reply({ type: 'failed', message, code: errorCode(error), explained: error instanceof InputError });
  }
});
