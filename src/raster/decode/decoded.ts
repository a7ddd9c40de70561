import fs from 'node:fs';
import { errorMessage, type InputError, memoryAdvice } from '../../common/errors.ts';
import type { PixelFormat, ReadRow, Samples } from '../resample/resample.ts';
import { DamagedPicture } from './damaged-picture.ts';

/** An image's pixels as GDAL draws them: grey or RGB, perhaps with alpha. */
export interface Decoded {
  readonly format: PixelFormat;
  readonly read: ReadRow;
  /** Resolves once the first `rows` rows can be read. */
  ready(rows: number): Promise<void>;
  /** Waits for decoding to end and removes temporary files. Damage in the last rows may be reported only here. */
  finish(): Promise<void>;
}

/** An array for `length` samples: 16-bit if the format needs that, and otherwise 8-bit. */
export function allocateSamples({ max }: Pick<PixelFormat, 'max'>, length: number): Samples {
  return max > 255 ? new Uint16Array(length) : new Uint8Array(length);
}

export function damageError(source: string, cause: string): InputError {
  return new DamagedPicture(source, `${source} is damaged or cut short (${cause}). Download or export it again.`);
}

const DISK_ERRORS = [
  [/no space|not enough space|quota/i, 'ENOSPC'],
  [/file too large/i, 'EFBIG'],
] as const;

/** Classifies an error from a decoder as a disk error, a lack of memory, or damage to the file `source`. */
export function decodeFailure(source: string, error: unknown): Error {
  const message = errorMessage(error);
  const code = DISK_ERRORS.find(([pattern]) => pattern.test(message))?.[1];
  const lines = message.trim().split('\n');
  if (code) return Object.assign(new Error(message), { code });
  return memoryAdvice(error)
    ? new Error(message)
    : damageError(source, lines.find((line) => line.startsWith('Vips')) ?? lines[0] ?? '');
}

/** A function that reads rows from a scratch file of uncompressed pixels, which begin at byte `start`. */
export function scratchReader(
  fd: number,
  start: number,
  width: number,
  { bands, max }: PixelFormat,
  source: string,
): ReadRow {
  const pixelBytes = bands * (max > 255 ? 2 : 1);
  return (y, x, into) => {
    const bytesRead = fs.readSync(fd, into, 0, into.byteLength, start + (y * width + x) * pixelBytes);
    if (bytesRead < into.byteLength) throw damageError(source, `it ends at row ${y}`);
  };
}

/** The same image with each row passed through `convert`. */
export function mapRows(
  from: Decoded,
  format: PixelFormat,
  convert: (row: Samples, into: Samples, y: number, x: number) => void,
): Decoded {
  let row = allocateSamples(from.format, 0);
  const read: ReadRow = (y, x, into) => {
    const length = (into.length / format.bands) * from.format.bands;
    if (row.length !== length) row = allocateSamples(from.format, length);
    from.read(y, x, row);
    convert(row, into, y, x);
  };
  return { ...from, format, read };
}
