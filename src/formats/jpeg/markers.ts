import type { Size } from '../../geo/affine.ts';

// What baseline and progressive JPEGs have in common.

export class CorruptJpeg extends Error {}

export interface HuffmanTable {
  /** How many codes there are of each length, from 1 to 16 bits. */
  readonly counts: readonly number[];
  /** The symbols, in the order of their codes. */
  readonly symbols: readonly number[];
}

/** The byte that follows 0xff in each kind of JPEG marker. */
export const MARKER = {
  baseline: 0xc0,
  extended: 0xc1,
  progressive: 0xc2,
  huffman: 0xc4,
  end: 0xd9,
  scan: 0xda,
  quantisation: 0xdb,
  restart: 0xdd,
  jfif: 0xe0,
  adobe: 0xee,
  comment: 0xfe,
};

/** The JPEG standard allows at most this many blocks in a minimum coded unit. */
export const MAX_BLOCKS = 10;

/** The possible bit lengths of a difference between two DC values: 0 to 11. */
export const DC_SIZES = Array.from({ length: 12 }, (_, size) => size);

/** Lists each symbol of a Huffman table with its code and the code's length in bits. */
export function huffmanCodes({ counts, symbols }: HuffmanTable): { symbol: number; code: number; bits: number }[] {
  let [code, next] = [0, 0];
  return counts.flatMap((count, i) => {
    const codes = symbols.slice(next, next + count).map((symbol, k) => ({ symbol, code: code + k, bits: i + 1 }));
    [code, next] = [2 * (code + count), next + count];
    return codes;
  });
}

/** The number of unused 16-bit codes. A valid table has at least one, since a code of all ones is not allowed. */
export function spareCodes({ counts }: HuffmanTable): number {
  return counts.reduce((left, count, i) => left - count * 2 ** (15 - i), 2 ** 16);
}

/** Builds a JPEG segment: the marker, a two-byte length and the body. */
export function segment(marker: number, body: Uint8Array | readonly number[]): Buffer {
  return Buffer.from([0xff, marker, (body.length + 2) >> 8, (body.length + 2) & 0xff, ...body]);
}

/**
 * Reads Huffman tables into a map, keyed by the byte that gives their class and number. Returns whether all are
 * complete.
 */
export function readTables(body: Buffer, tablesById: Map<number, HuffmanTable>): boolean {
  for (let at = 0; at < body.length; ) {
    const counts = [...body.subarray(at + 1, at + 17)];
    const end = counts.reduce((sum, count) => sum + count, at + 17);
    if (end > body.length || end - at - 17 > 256) return false;
    const id = body.readUInt8(at);
    const table = { counts, symbols: [...body.subarray(at + 17, end)] };
    tablesById.set(id, table);
    at = end;
  }
  return true;
}

/** Copies a frame segment, including its marker, and writes a new picture size into the copy. */
export function resized(frame: Buffer, { width, height }: Size): Buffer {
  const sized = Buffer.from(frame);
  sized.writeUInt16BE(height, 5);
  sized.writeUInt16BE(width, 7);
  return sized;
}

/** Builds one JPEG segment for each Huffman table. */
export function huffmanSegments(tables: ReadonlyMap<number, HuffmanTable>): Buffer[] {
  return [...tables].map(([id, { counts, symbols }]) => segment(MARKER.huffman, [id, ...counts, ...symbols]));
}

/**
 * The first (DC) step of the quantisation table with the given number, or undefined if no segment defines that table.
 * `tables` holds the bodies of the quantisation segments.
 */
export function dcQuantiserOf(tables: readonly Buffer[], tableId: number): number | undefined {
  let step: number | undefined;
  for (const body of tables) {
    for (let at = 0, is16Bit = 0; at + 65 <= body.length; at += is16Bit ? 129 : 65) {
      is16Bit = body.readUInt8(at) >> 4;
      if ((body.readUInt8(at) & 15) === tableId) step = body.readUIntBE(at + 1, is16Bit ? 2 : 1);
    }
  }
  return step;
}

/** The restart marker that comes after `before` earlier restart markers. */
export function restartMarker(before: number): number {
  return 0xd0 + (before % 8);
}

/** A copy of a header that declares a restart after every `units` minimum coded units. */
export function withRestarts(header: Buffer, units: number): Buffer {
  const scan = header.lastIndexOf(Buffer.from([0xff, MARKER.scan]));
  return Buffer.concat([
    header.subarray(0, scan),
    segment(MARKER.restart, [units >> 8, units & 255]),
    header.subarray(scan),
  ]);
}
