import fs from 'node:fs';
import { EMPTY, HeaderError, type ReadAt } from '../formats/headers/image-header.ts';

/** The buffer that all readers share. Most headers fit in one read of this size. */
const sharedBuffer = Buffer.alloc(2048);

/** Returns a buffered reader for an open file. The bytes that it returns are valid only until the next read. */
export function fileReader(fd: number): ReadAt {
  let start = 0;
  let buffered = sharedBuffer.subarray(0, 0);
  return (offset, length) => {
    if (offset < start || offset + length > start + buffered.length) {
      const buffer = length > sharedBuffer.length ? Buffer.alloc(length) : sharedBuffer;
      const bytesRead = Number.isSafeInteger(offset + buffer.length)
        ? fs.readSync(fd, buffer, 0, buffer.length, offset)
        : 0;
      if (bytesRead < length) throw new HeaderError(bytesRead === 0 && offset === 0 ? EMPTY : 'it is cut short');
      start = offset;
      buffered = buffer.subarray(0, bytesRead);
    }
    return buffered.subarray(offset - start, offset - start + length);
  };
}
