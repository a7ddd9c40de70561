import fs from 'node:fs';
import { EMPTY, HeaderError, type ReadAt } from '../formats/headers/image-header.ts';

/** The buffer that all readers share. Most headers fit in one read of this size. */
const shared = Buffer.alloc(2048);

/** Returns a buffered reader for an open file. The bytes that it returns are valid only until the next read. */
export function fileReader(fd: number): ReadAt {
  let start = 0;
  let held = shared.subarray(0, 0);
  return (offset, length) => {
    if (offset < start || offset + length > start + held.length) {
      const buffer = length > shared.length ? Buffer.alloc(length) : shared;
      const got = Number.isSafeInteger(offset + buffer.length) ? fs.readSync(fd, buffer, 0, buffer.length, offset) : 0;
      if (got < length) throw new HeaderError(got === 0 && offset === 0 ? EMPTY : 'it is cut short');
      start = offset;
      held = buffer.subarray(0, got);
    }
    return held.subarray(offset - start, offset - start + length);
  };
}
