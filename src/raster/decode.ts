// Decodes the source once, to an uncompressed scratch file that is read while it grows. sharp cannot hand over rows as
// it goes, each `extract` would decode from the top again, and a whole mosaic does not fit in memory.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type Sharp from 'sharp';
import { errorMessage, InputError, memoryAdvice } from '../common/errors.ts';
import type { CutJob } from '../plan/cut-job.ts';
import type { PixelFormat, ReadRow } from './resample.ts';

/** libvips's own format: this many bytes of header, then the pixels row by row. */
const HEADER_BYTES = 64;
const BANDS_AT = 12;
const POLL_MS = 5;

export interface Decoded {
  readonly layout: PixelFormat;
  readonly read: ReadRow;
  /** Resolves once the first `rows` rows can be read. */
  ready(rows: number): Promise<void>;
  /** A fault in the last rows may show only here. */
  finish(): Promise<void>;
}

export function colourspace(bands: number, deep: boolean): 'b-w' | 'grey16' | 'srgb' | 'rgb16' {
  if (bands < 3) return deep ? 'grey16' : 'b-w';
  return deep ? 'rgb16' : 'srgb';
}

function decodeFailure(source: string, error: unknown): Error {
  const message = errorMessage(error);
  const code = /no space|not enough space|quota/i.test(message)
    ? 'ENOSPC'
    : /file too large/i.test(message)
      ? 'EFBIG'
      : undefined;
  if (memoryAdvice(error)) return new Error(message);
  if (code) return Object.assign(new Error(message), { code });
  return new InputError(
    `${source} is damaged or cut short (${message.trim().split('\n')[0]}). Download or export it again.`,
  );
}

export async function decode(sharp: typeof Sharp, job: CutJob, scratch: string): Promise<Decoded> {
  const { width, height, dataType, palette } = job.header;
  const deep = dataType === 'UInt16';
  let failure: Error | undefined;
  let done = false;
  // libjpeg only warns of corrupt data, and carries on in grey.
  const decoding = sharp(path.join(job.dir, job.source), {
    limitInputPixels: false,
    unlimited: true,
    ignoreIcc: true,
    failOn: 'warning',
  })
    .toColourspace(colourspace(palette ? 3 : job.header.bands, deep))
    .toFile(scratch)
    .then(
      (info) => {
        if (info.width !== width || info.height !== height)
          failure = new InputError(`${job.source} has changed since the plan was made.`);
      },
      (error) => {
        failure = decodeFailure(job.source, error);
      },
    )
    .finally(() => {
      done = true;
    });
  const grown = async (bytes: number): Promise<void> => {
    while (!done && (fs.statSync(scratch, { throwIfNoEntry: false })?.size ?? 0) < bytes) await sleep(POLL_MS);
    if (failure) throw failure;
  };

  await grown(HEADER_BYTES);
  const fd = fs.openSync(scratch, 'r');
  const header = Buffer.alloc(HEADER_BYTES);
  fs.readSync(fd, header, 0, HEADER_BYTES, 0);
  const bands = header[0] === 0x08 ? header.readInt32BE(BANDS_AT) : header.readInt32LE(BANDS_AT);
  const pixelBytes = bands * (deep ? 2 : 1);
  return {
    layout: { bands, max: deep ? 0xffff : 0xff, alpha: bands % 2 === 0, noData: job.noData },
    read(y, x, into) {
      const got = fs.readSync(fd, into, 0, into.byteLength, HEADER_BYTES + (y * width + x) * pixelBytes);
      if (got < into.byteLength) throw decodeFailure(job.source, `it ends at row ${y}`);
    },
    ready: (rows) => grown(HEADER_BYTES + rows * width * pixelBytes),
    async finish() {
      await decoding;
      fs.closeSync(fd);
      if (failure) throw failure;
    },
  };
}
