// Whether a file is still the one that was seen before. Only its bytes decide that.

import { createHash } from 'node:crypto';
import type { FileState, Fingerprint } from '../formats/memory-entry.ts';
import type { Directory } from './directory.ts';
import { headerOf } from './directory.ts';

const CHUNK = 1 << 20;
/** A larger picture is sampled, if it is compressed: any edit then changes its length, or moves all that follows. */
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

/** Nothing if it cannot be read. */
export function fingerprintOfPicture(dir: Directory, name: string): Fingerprint | undefined {
  const [stamp, bytes = 0, header] = [dir.identity(name), byteCount(dir, name), headerOf(dir, name)];
  const isCompressed = header && bytes < header.width * header.height * header.bands;
  const hash = hashIn(dir, name, bytes > READ_WHOLE && isCompressed ? SAMPLES : undefined);
  return hash === undefined ? undefined : { bytes, hash, stamp };
}

export function isAsItWas(dir: Directory, name: string, state: FileState | undefined): boolean {
  const file = dir.find(name);
  return Boolean(file && state && byteCount(dir, file) === state.bytes && hashIn(dir, file) === state.hash);
}
