// Detects a truncated picture, which was only partly saved or copied, from the file's structure. No pixel is decoded.

import type { FileIn } from '../../folder/directory.ts';
import { formatOfBytes, type ImageFormat } from '../../formats/file-types.ts';
import { HeaderError, type ReadAt } from '../../formats/headers/image-header.ts';
import { readHeader } from '../../formats/headers/read-header.ts';
import { COMPRESSION, TAG, type TiffDirectory, tiffDirectories } from '../../formats/headers/tiff-directory.ts';
import { CorruptJpeg, MARKER } from '../../formats/jpeg/markers.ts';
import { EndsTooSoon, segmentsIn } from '../../formats/jpeg/segments.ts';
import { area } from '../../geo/window.ts';

/** Whether a file of `size` bytes is truncated. A test that reads past the end of the file also counts as true. */
type TruncationTest = (read: ReadAt, size: number) => boolean;

/** The most bytes that one byte of Deflate data can decompress to. */
const MAX_DEFLATE_RATIO = 1032;

/**
 * Huffman coding takes at least one bit for each block of 64 pixels. This limit is twice that, to allow for
 * subsampling.
 */
const MAX_JPEG_PIXELS_PER_BYTE = 1024;
const HUFFMAN_FRAMES = [MARKER.baseline, MARKER.extended, MARKER.progressive];

function isJpegTruncated(read: ReadAt, size: number): boolean {
  const endsWithEndMarker = read(size - 2, 2).readUInt16BE(0) === 0xff00 + MARKER.end;
  const hasTooFewBytes = area(readHeader(read)) > size * MAX_JPEG_PIXELS_PER_BYTE;
  // Other bytes may follow the end marker. In that case all segments are read, which throws if the marker is missing.
  for (const { marker } of segmentsIn(read, size)) {
    if (hasTooFewBytes && HUFFMAN_FRAMES.includes(marker)) return true;
    if (endsWithEndMarker && marker === MARKER.scan) break;
  }
  return false;
}

/** The bytes of a PNG chunk besides its data: the length, the type and the checksum. */
const PNG_CHUNK_OVERHEAD = 12;
const PNG_SIGNATURE_BYTES = 8;

function isPngTruncated(read: ReadAt, size: number): boolean {
  const header = readHeader(read);
  const bits = header.bits ?? (header.dataType === 'Byte' ? 8 : 16);
  if ((area(header) * header.bands * bits) / 8 > size * MAX_DEFLATE_RATIO) return true;
  const typeAt = (chunk: number): string => read(chunk + 4, 4).toString('latin1');
  if (typeAt(size - PNG_CHUNK_OVERHEAD) === 'IEND') return false;
  for (let at = PNG_SIGNATURE_BYTES; typeAt(at) !== 'IEND'; at += PNG_CHUNK_OVERHEAD + read(at, 4).readUInt32BE(0)) {
    // An interrupted copy may leave the rest of the file filled with zeros.
    if (typeAt(at) === '\0\0\0\0') return true;
  }
  return false;
}

/** A WebP's first 8 bytes end with the length of the rest of the file. */
function isWebpTruncated(read: ReadAt, size: number): boolean {
  return 8 + read(4, 4).readUInt32LE(0) > size;
}

const ROWS_PER_STRIP = 278;
const BIGTIFF_VERSION = 43;
const UNCOMPRESSED = 1;
const LZW = 5;
const PACKBITS = 32773;
/** For each TIFF compression, the most bytes that one byte can decompress to. */
const MAX_TIFF_RATIOS: Record<number, number> = {
  [UNCOMPRESSED]: 1,
  [LZW]: 4096,
  [PACKBITS]: 64,
  [COMPRESSION.deflate]: MAX_DEFLATE_RATIO,
};

/**
 * Whether some blocks (strips or tiles) of a TIFF page are not listed, or end beyond the file. A block of zero bytes is
 * allowed, because sparse files omit blocks on purpose.
 */
function isTiffPageTruncated({ first, values }: TiffDirectory, size: number): boolean {
  const width = first(TAG.width, 0);
  const height = first(TAG.height, 0);
  const isTiled = first(TAG.tileWidth, 0) > 0;
  const blockWidth = isTiled ? first(TAG.tileWidth, 0) : width;
  const blockHeight = Math.min(height, first(isTiled ? TAG.tileHeight : ROWS_PER_STRIP, 0) || height);
  // A file cannot list more blocks than it has bytes, so `size` limits how many values are read.
  const blockValues = (tile: number, strip: number): number[] => [tile, strip].flatMap((tag) => values(tag, size));
  const starts = blockValues(TAG.tileOffsets, TAG.stripOffsets);
  const lengths = blockValues(TAG.tileBytes, TAG.stripBytes);
  const blocks = Math.ceil(width / blockWidth) * Math.ceil(height / blockHeight);
  if (starts.length > 0 && starts.length < blocks) return true;

  const compression = first(TAG.compression, UNCOMPRESSED);
  const bits = first(TAG.bits, 1);
  const samples = first(TAG.planar, 1) === 1 ? first(TAG.samples, 1) : 1;
  const isPlainStrips = compression === UNCOMPRESSED && !isTiled;
  return starts.some((start, block) => {
    const statedBytes = lengths[block] ?? 0;
    if (start === 0 || statedBytes === 0) return false;
    const rows = isTiled ? blockHeight : Math.min(blockHeight, height - (block % blocks) * blockHeight);
    const minBytes = (blockWidth * rows * bits) / 8 / (MAX_TIFF_RATIOS[compression] ?? Infinity);
    // Some writers give the last strip the length of the others, and readers take only what its rows need.
    const bytes = isPlainStrips
      ? Math.min(statedBytes, rows * Math.ceil((blockWidth * samples * bits) / 8))
      : statedBytes;
    return start + Math.max(bytes, minBytes) > size;
  });
}

function isTiffTruncated(read: ReadAt, size: number): boolean {
  const offsetBytes = read(2, 2).includes(BIGTIFF_VERSION) ? 8 : 4;
  // The offset of the first directory stays zero until the writer has finished, because the directory is written last.
  if (read(offsetBytes, offsetBytes).every((byte) => byte === 0)) return true;
  for (const page of tiffDirectories(read)) if (isTiffPageTruncated(page, size)) return true;
  return false;
}

const TRUNCATION_TESTS: Partial<Record<ImageFormat, TruncationTest>> = {
  jpg: isJpegTruncated,
  png: isPngTruncated,
  webp: isWebpTruncated,
  tif: isTiffTruncated,
};

function isTruncated(read: ReadAt, size: number): boolean {
  let isPastEnd = false;
  const checkedRead: ReadAt = (offset, length) => {
    isPastEnd = offset + length > size;
    if (isPastEnd || offset < 0) throw new HeaderError('it is cut short');
    return read(offset, length);
  };
  try {
    const format = formatOfBytes(checkedRead(0, 10));
    return Boolean(format && TRUNCATION_TESTS[format]?.(checkedRead, size));
  } catch (error) {
    // Any other kind of damage is left for the decoder to report.
    if (error instanceof HeaderError || error instanceof CorruptJpeg) return isPastEnd || error instanceof EndsTooSoon;
    throw error;
  }
}

/**
 * The message for a truncated picture. Undefined if the picture is complete, the file is empty, or it is not a JPEG,
 * PNG, TIFF or WebP.
 */
export function cutShortMessage({ dir, name }: FileIn): string | undefined {
  if (!dir.inspect(name, (read, size) => size > 0 && isTruncated(read, size))) return undefined;
  return `${name} is cut short: the file ends before the picture does. If it is still being saved or copied, wait for that. If not, export it again.`;
}
