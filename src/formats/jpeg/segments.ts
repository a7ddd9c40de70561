// Walks a JPEG from marker to marker, skipping the coded data between them.

import type { ReadAt } from '../headers/image-header.ts';
import { CorruptJpeg, MARKER } from './markers.ts';

export class EndsTooSoon extends CorruptJpeg {
  constructor() {
    super('it ends too soon');
  }
}

export interface Segment {
  readonly marker: number;
  readonly body: Buffer;
  /** The file offset just after the segment. */
  readonly end: number;
}

const CHUNK_BYTES = 1 << 20;

/** The offset of the first marker at or after `start`. Restart markers and escaped 0xff data bytes are skipped. */
function nextMarker(read: ReadAt, size: number, start: number): number {
  // A segment mostly follows straight on from the last, so the first read is a short one.
  for (let at = start, length = 2; at < size - 1; at += length - 1, length = CHUNK_BYTES) {
    const bytes = read(at, Math.min(length, size - at));
    for (let i = bytes.indexOf(0xff); i >= 0 && i < bytes.length - 1; i = bytes.indexOf(0xff, i + 1)) {
      const next = bytes[i + 1] as number;
      if (next !== 0 && next !== 0xff && (next & 0xf8) !== 0xd0) return at + i;
    }
  }
  throw new EndsTooSoon();
}

/** Yields each marker segment of a JPEG, up to the end marker. */
export function* segmentsIn(read: ReadAt, size: number): Generator<Segment> {
  for (let at = nextMarker(read, size, 2); read(at, 2)[1] !== MARKER.end; at = nextMarker(read, size, at)) {
    const marker = read(at, 4).readUInt8(1);
    const length = read(at, 4).readUInt16BE(2);
    if (length < 2) throw new CorruptJpeg('one of its headers has no length');
    const body = Buffer.from(read(at + 4, length - 2));
    at += 2 + length;
    yield { marker, body, end: at };
  }
}
