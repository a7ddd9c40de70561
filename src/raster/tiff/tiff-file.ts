// Writes a tiled TIFF: the tiles in the order they arrive, and the directories at the end. Missing tiles take no space.
import fs from 'node:fs';
import { TAG } from '../../formats/headers/tiff-directory.ts';
import type { Size } from '../../geo/affine.ts';

/** One image in a TIFF: the full-size image, an overview, or the mask of either. */
export interface Level extends Size {
  /** Every tag except the tile offsets and byte counts. Numbers are written as 16-bit where they fit. */
  readonly tags: ReadonlyMap<number, readonly number[] | string>;
  readonly tileSide: number;
  /** The file offset and length of each tile written so far, by its index counted row by row. */
  readonly tiles: Map<number, readonly [offset: number, bytes: number]>;
}

const TYPE = { text: 2, short: 3, long: 4, long8: 16 };
const TYPE_BYTES: Record<number, number> = { [TYPE.text]: 1, [TYPE.short]: 2, [TYPE.long]: 4, [TYPE.long8]: 8 };
const HEADER_BYTES = 16;

interface Field {
  readonly tag: number;
  readonly type: number;
  readonly count: number;
  /** Pairs of index and value. Values that are left out are zero. */
  readonly values: Iterable<readonly [number, number]>;
}

function littleEndian(value: number, size: number): Buffer {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntLE(value, 0, Math.min(size, 6));
  return bytes;
}

function tileCount({ width, height, tileSide }: Level): number {
  return Math.ceil(width / tileSide) * Math.ceil(height / tileSide);
}

/** The entries of a level's directory, sorted by tag as TIFF requires. `isBigTiff` selects BigTIFF's 64-bit offsets. */
function fieldsOf(level: Level, isBigTiff: boolean): Field[] {
  const tagFields = [...level.tags].map(([tag, given]): Field => {
    const values = typeof given === 'string' ? [...Buffer.from(`${given}\0`)] : given;
    const numberType = tag === TAG.subfileType || Math.max(...values) > 0xffff ? TYPE.long : TYPE.short;
    const type = typeof given === 'string' ? TYPE.text : numberType;
    return { tag, type, count: values.length, values: values.entries() };
  });
  const tileValues = (which: 0 | 1): [number, number][] =>
    [...level.tiles].map(([index, where]) => [index, where[which]]);
  const count = tileCount(level);
  return [
    ...tagFields,
    { tag: TAG.tileOffsets, type: isBigTiff ? TYPE.long8 : TYPE.long, count, values: tileValues(0) },
    { tag: TAG.tileBytes, type: TYPE.long, count, values: tileValues(1) },
  ].sort((a, b) => a.tag - b.tag);
}

export class TiffFile {
  private readonly fd: number;
  private end = HEADER_BYTES;

  constructor(file: string) {
    this.fd = fs.openSync(file, 'wx');
  }

  private writeAt(bytes: Uint8Array, at: number): void {
    for (let done = 0; done < bytes.length; )
      done += fs.writeSync(this.fd, bytes, done, bytes.length - done, at + done);
  }

  /** Reserves space at the end of the file and returns its offset, which is even as TIFF requires. */
  private reserve(bytes: number): number {
    const start = this.end + (this.end % 2);
    this.end = start + bytes;
    return start;
  }

  add(level: Level, index: number, bytes: Uint8Array): void {
    const at = this.reserve(bytes.length);
    this.writeAt(bytes, at);
    level.tiles.set(index, [at, bytes.length]);
  }

  /**
   * Writes the header and a directory for each level, and closes the file. A file of 4 GB or more becomes a BigTIFF.
   */
  close(levels: readonly Level[]): void {
    const isBigTiff = levels.reduce((sum, level) => sum + 8 * tileCount(level) + 4096, this.end) >= 2 ** 32;
    const offsetBytes = isBigTiff ? 8 : 4;
    const countBytes = isBigTiff ? 8 : 2;
    // The header starts with "II" for little-endian, and then the version: 43 for BigTIFF, or 42.
    this.writeAt(Buffer.from(isBigTiff ? '49492b0008000000' : '49492a00', 'hex'), 0);
    let nextLinkOffset = offsetBytes;
    for (const level of levels) {
      const fields = fieldsOf(level, isBigTiff);
      const entries = fields.map(({ tag, type, count, values }) => {
        const size = TYPE_BYTES[type] as number;
        const slot = Buffer.alloc(offsetBytes);
        const at = count * size > offsetBytes ? this.reserve(count * size) : undefined;
        for (const [index, value] of values) {
          if (at === undefined) slot.set(littleEndian(value, size), index * size);
          else this.writeAt(littleEndian(value, size), at + index * size);
        }
        return Buffer.concat([
          littleEndian(tag, 2),
          littleEndian(type, 2),
          littleEndian(count, offsetBytes),
          at === undefined ? slot : littleEndian(at, offsetBytes),
        ]);
      });
      const directory = Buffer.concat([littleEndian(fields.length, countBytes), ...entries, Buffer.alloc(offsetBytes)]);
      const start = this.reserve(directory.length);
      this.writeAt(directory, start);
      this.writeAt(littleEndian(start, offsetBytes), nextLinkOffset);
      nextLinkOffset = start + directory.length - offsetBytes;
    }
    fs.closeSync(this.fd);
  }
}
