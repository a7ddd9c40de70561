// Whether a file is still the one that was seen before. Only its bytes decide that.

import { createHash } from 'node:crypto';
import type { FileState, Fingerprint } from '../formats/memory-entry.ts';
import { type Directory, headerOf } from './directory.ts';

const CHUNK = 1 << 20;
/** A larger picture is also sampled, if it is compressed, so that it need not be read whole after a move or a backup. */
const READ_WHOLE = 32 * CHUNK;
const [SAMPLES, SAMPLE_BYTES] = [512, 4096];

export function byteCount(dir: Directory, name: string): number | undefined {
  return dir.inspect(name, (_, size) => size);
}

/** SHA-256: of the whole file, or of so many samples from first to last. */
export function hashIn(dir: Directory, name: string, samples?: number): string | undefined {
  return dir.inspect(name, (read, size) => {
    const sum = createHash('sha256');
    if (samples && size > samples * SAMPLE_BYTES) {
      for (let i = 0; i < samples; i++)
        sum.update(read(Math.floor(((size - SAMPLE_BYTES) * i) / (samples - 1)), SAMPLE_BYTES));
    } else for (let at = 0; at < size; at += CHUNK) sum.update(read(at, Math.min(CHUNK, size - at)));
    return sum.digest('hex');
  });
}

function samplesFor(dir: Directory, name: string, bytes: number): number | undefined {
  const header = bytes > READ_WHOLE ? headerOf(dir, name) : undefined;
  return header && bytes < header.width * header.height * header.bands ? SAMPLES : undefined;
}

/** Nothing if it cannot be read. */
export function fingerprintOfPicture(dir: Directory, name: string): Fingerprint | undefined {
  const [stamp, bytes = 0] = [dir.identity(name), byteCount(dir, name)];
  const samples = samplesFor(dir, name, bytes);
  const hash = hashIn(dir, name, samples);
  return hash === undefined ? undefined : { bytes, hash, stamp, whole: samples ? hashIn(dir, name) : undefined };
}

/** A stamp ends in the time of the last move or change of permissions, which says nothing of the bytes. */
function hasSizeAndTimeOf(dir: Directory, name: string, { stamp }: Fingerprint): boolean {
  const sizeAndTime = (text = ''): string => text.slice(0, text.lastIndexOf(' '));
  return sizeAndTime(stamp) === sizeAndTime(dir.identity(name));
}

/** For the file that the fingerprint was taken of. Another may have its stamp, if both were written at once. */
export function hasFingerprint(dir: Directory, name: string, print: Fingerprint): boolean {
  return print.stamp === dir.identity(name) || hasBytesOf(dir, name, print);
}

/** For any file. */
export function hasBytesOf(dir: Directory, name: string, print: Fingerprint): boolean {
  if (byteCount(dir, name) !== print.bytes) return false;
  if (print.whole && !hasSizeAndTimeOf(dir, name, print)) return hashIn(dir, name) === print.whole;
  return hashIn(dir, name, samplesFor(dir, name, print.bytes)) === print.hash;
}

/** It has been saved since, and samples are all that there is to compare it with. */
export function isOnlySampled(dir: Directory, name: string, print: Fingerprint): boolean {
  return !print.whole && samplesFor(dir, name, print.bytes) !== undefined && !hasSizeAndTimeOf(dir, name, print);
}

export function isSameFingerprint(a: Fingerprint, b: Fingerprint): boolean {
  return a.whole && b.whole ? a.whole === b.whole : a.bytes === b.bytes && a.hash === b.hash;
}

export function isAsItWas(dir: Directory, name: string, state: FileState | undefined): boolean {
  const file = dir.find(name);
  return Boolean(file && state && byteCount(dir, file) === state.bytes && hashIn(dir, file) === state.hash);
}
