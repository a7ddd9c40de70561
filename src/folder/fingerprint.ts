// Tells whether a file has changed since it was recorded. Its contents decide that: a new time alone is not a change.

import { createHash } from 'node:crypto';
import type { FileState, Fingerprint } from '../formats/memory-entry.ts';
import { type Directory, headerOf } from './directory.ts';

const CHUNK_BYTES = 1 << 20;
/** A compressed picture above this size is also hashed by samples, so that it need not be read whole after a move. */
const SAMPLING_THRESHOLD_BYTES = 32 * CHUNK_BYTES;
const SAMPLE_COUNT = 512;
const SAMPLE_BYTES = 4096;

/** A file's size in bytes, or undefined if it cannot be read. */
export function byteCount(dir: Directory, name: string): number | undefined {
  return dir.inspect(name, (_, size) => size);
}

/**
 * The SHA-256 of a file or, if `samples` is given, of that many evenly spaced parts of it. Undefined if the file cannot
 * be read.
 */
export function hashIn(dir: Directory, name: string, samples?: number): string | undefined {
  return dir.inspect(name, (read, size) => {
    const sum = createHash('sha256');
    if (samples && size > samples * SAMPLE_BYTES) {
      for (let i = 0; i < samples; i++)
        sum.update(read(Math.floor(((size - SAMPLE_BYTES) * i) / (samples - 1)), SAMPLE_BYTES));
    } else {
      for (let at = 0; at < size; at += CHUNK_BYTES) sum.update(read(at, Math.min(CHUNK_BYTES, size - at)));
    }
    return sum.digest('hex');
  });
}

/**
 * How many samples to hash, or undefined to hash the whole file. Only large, compressed pictures are sampled, because a
 * small edit to an uncompressed one could fall between the samples.
 */
function samplesFor(dir: Directory, name: string, bytes: number): number | undefined {
  const header = bytes > SAMPLING_THRESHOLD_BYTES ? headerOf(dir, name) : undefined;
  return header && bytes < header.width * header.height * header.bands ? SAMPLE_COUNT : undefined;
}

/** The size, hashes and stamp by which a picture can be recognised later. Undefined if it cannot be read. */
export function fingerprintOfPicture(dir: Directory, name: string): Fingerprint | undefined {
  const [stamp, bytes = 0] = [dir.identity(name), byteCount(dir, name)];
  const samples = samplesFor(dir, name, bytes);
  const hash = hashIn(dir, name, samples);
  return hash === undefined ? undefined : { bytes, hash, stamp, whole: samples ? hashIn(dir, name) : undefined };
}

/**
 * Whether a file's size and modification time are those in the fingerprint. The stamp's last field (ctime) is ignored,
 * because moving the file or changing its permissions alters it.
 */
function hasSizeAndTimeOf(dir: Directory, name: string, { stamp }: Fingerprint): boolean {
  const sizeAndTime = (text = ''): string => text.slice(0, text.lastIndexOf(' '));
  return sizeAndTime(stamp) === sizeAndTime(dir.identity(name));
}

/**
 * Whether a file is unchanged since its own fingerprint was taken. If its stamp is the same, it is not read. To test
 * any other file use `hasBytesOf`, because two files that were written together can share a stamp.
 */
export function hasFingerprint(dir: Directory, name: string, fingerprint: Fingerprint): boolean {
  return fingerprint.stamp === dir.identity(name) || hasBytesOf(dir, name, fingerprint);
}

/** Whether a file, under any name, has the contents that the fingerprint describes. */
export function hasBytesOf(dir: Directory, name: string, fingerprint: Fingerprint): boolean {
  if (byteCount(dir, name) !== fingerprint.bytes) return false;
  if (fingerprint.whole && !hasSizeAndTimeOf(dir, name, fingerprint)) return hashIn(dir, name) === fingerprint.whole;
  return hashIn(dir, name, samplesFor(dir, name, fingerprint.bytes)) === fingerprint.hash;
}

/**
 * Whether a change to this file could go unnoticed: it has been saved since the fingerprint was taken, and the
 * fingerprint has only a hash of samples to compare it with.
 */
export function isOnlySampled(dir: Directory, name: string, fingerprint: Fingerprint): boolean {
  return (
    !fingerprint.whole &&
    samplesFor(dir, name, fingerprint.bytes) !== undefined &&
    !hasSizeAndTimeOf(dir, name, fingerprint)
  );
}

/** Whether two fingerprints describe the same contents. Hashes of the whole file are used if both have one. */
export function isSameFingerprint(a: Fingerprint, b: Fingerprint): boolean {
  return a.whole && b.whole ? a.whole === b.whole : a.bytes === b.bytes && a.hash === b.hash;
}

/** Whether a file exists, and has the recorded size and hash. False if no state was recorded. */
export function isAsItWas(dir: Directory, name: string, state: FileState | undefined): boolean {
  const file = dir.find(name);
  return Boolean(file && state && byteCount(dir, file) === state.bytes && hashIn(dir, file) === state.hash);
}
