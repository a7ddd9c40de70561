// Reads a few rows of one band of a TIFF, so that planning can tell what an extra band holds without starting the worker.

import zlib from 'node:zlib';
import type { ReadAt } from './image-header.ts';
import { COMPRESSION, TAG, type TiffDirectory } from './tiff-directory.ts';

/** Only this much of the start of each sampled block is read. */
const BLOCK_PREFIX_BYTES = 1 << 16;
/** The sampled blocks lie on the picture's diagonal, at these fractions of its width and height. */
const SAMPLE_POSITIONS = [0.5, 0.25, 0.75];
const ROWS_PER_BLOCK = 8;
const HORIZONTAL_PREDICTOR = 2;

const LZW = { clear: 256, end: 257, firstFreeCode: 258, maxCodeBits: 12, maxOutputBytes: 1 << 20 };

/** Decodes the start of an LZW block. Unlike the geotiff library's decoder, it accepts input that is cut short. */
function decodeLzwPrefix(input: Buffer): Buffer {
  const padded = Buffer.concat([input, Buffer.alloc(3)]);
  const output = Buffer.alloc(LZW.maxOutputBytes);
  // Each code stands for the output of an earlier code and one more byte, so it is enough to note where each began.
  let starts: number[] = [];
  let length = 0;
  for (let bit = 0; length < output.length; ) {
    const codeBits = Math.min(LZW.maxCodeBits, 32 - Math.clz32(LZW.firstFreeCode + starts.length));
    if (bit + codeBits > 8 * input.length) break;
    const code = (padded.readUInt32BE(bit >> 3) << (bit & 7)) >>> (32 - codeBits);
    bit += codeBits;
    if (code === LZW.end) break;
    if (code === LZW.clear) {
      starts = [];
      continue;
    }
    starts.push(length);
    if (code < LZW.clear) {
      output[length++] = code;
      continue;
    }
    const first = starts[code - LZW.firstFreeCode];
    const last = starts[code - LZW.firstFreeCode + 1];
    if (first === undefined || last === undefined) throw new Error('its LZW data is damaged');
    for (let from = first; from <= last; from++) output[length++] = output[from] ?? 0;
  }
  return output.subarray(0, length);
}

function inflatePrefix(input: Buffer): Buffer {
  return zlib.inflateSync(input, { finishFlush: zlib.constants.Z_SYNC_FLUSH });
}

const DECOMPRESSORS: Readonly<Record<number, (input: Buffer) => Buffer>> = {
  [COMPRESSION.none]: (input) => input,
  [COMPRESSION.lzw]: decodeLzwPrefix,
  [COMPRESSION.deflate]: inflatePrefix,
  [COMPRESSION.oldDeflate]: inflatePrefix,
};

/** A strip or tile of the file. */
interface Block {
  readonly offset: number;
  /** The block's length in the file, before it is decompressed. */
  readonly bytes: number;
  /** The pixels in each stored row. A tile at the right edge is padded beyond the picture. */
  readonly storedWidth: number;
  readonly width: number;
  readonly height: number;
}

/** The block that lies `fraction` of the way across and down the picture. `plane` is 0 unless bands are stored apart. */
function blockAt(tags: TiffDirectory, fraction: number, plane: number): Block {
  const width = tags.first(TAG.width, 1);
  const height = tags.first(TAG.height, 1);
  const isTiled = tags.has(TAG.tileWidth);
  const blockWidth = tags.first(TAG.tileWidth, width);
  const blockHeight = tags.first(isTiled ? TAG.tileHeight : TAG.rowsPerStrip, height);
  const columns = Math.ceil(width / blockWidth);
  const rows = Math.ceil(height / blockHeight);
  const column = Math.floor((fraction * width) / blockWidth);
  const row = Math.floor((fraction * height) / blockHeight);
  const index = (plane * rows + row) * columns + column;
  return {
    offset: tags.values(isTiled ? TAG.tileOffsets : TAG.stripOffsets, index + 1)[index] ?? 0,
    bytes: tags.values(isTiled ? TAG.tileBytes : TAG.stripBytes, index + 1)[index] ?? 0,
    storedWidth: blockWidth,
    width: Math.min(blockWidth, width - column * blockWidth),
    height: Math.min(blockHeight, height - row * blockHeight),
  };
}

/**
 * Some rows of one band (counted from 0), from three places in the picture. Returns undefined if the samples are not
 * 8-bit or 16-bit, if the compression is not none, LZW or Deflate, or if the data is damaged.
 */
export function sampleBand(read: ReadAt, tags: TiffDirectory, band: number): number[][] | undefined {
  const bits = tags.first(TAG.bits, 1);
  const decompress = DECOMPRESSORS[tags.first(TAG.compression, COMPRESSION.none)];
  if (!decompress || (bits !== 8 && bits !== 16)) return undefined;
  const isPlanar = tags.first(TAG.planar, 1) === 2;
  const sampleBytes = bits / 8;
  const pixelBytes = sampleBytes * (isPlanar ? 1 : tags.first(TAG.samples, 1));
  const bandOffset = isPlanar ? 0 : band * sampleBytes;
  const storesDifferences = tags.first(TAG.predictor, 1) === HORIZONTAL_PREDICTOR;

  const rowAt = (data: Buffer, start: number, width: number): number[] => {
    const row: number[] = [];
    for (let at = start + bandOffset; row.length < width && at + sampleBytes <= data.length; at += pixelBytes) {
      const stored = tags.isLittleEndian ? data.readUIntLE(at, sampleBytes) : data.readUIntBE(at, sampleBytes);
      row.push(storesDifferences ? (stored + (row.at(-1) ?? 0)) % 2 ** bits : stored);
    }
    return row;
  };
  const rowsOf = (block: Block): number[][] => {
    // GDAL stores no bytes for a block that is empty.
    if (block.bytes === 0) return [];
    const data = decompress(read(block.offset, Math.min(block.bytes, BLOCK_PREFIX_BYTES)));
    const rowBytes = block.storedWidth * pixelBytes;
    const available = Math.min(block.height, Math.ceil(data.length / rowBytes));
    const count = Math.min(available, ROWS_PER_BLOCK);
    return Array.from({ length: count }, (_, i) =>
      rowAt(data, Math.floor((i * available) / count) * rowBytes, block.width),
    );
  };

  try {
    return SAMPLE_POSITIONS.flatMap((fraction) => rowsOf(blockAt(tags, fraction, isPlanar ? band : 0)));
  } catch {
    // The decoder reports the damage, if the picture is ever decoded.
    return undefined;
  }
}
