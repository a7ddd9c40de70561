// Whether a picture was only half saved or half copied, from its structure alone. No pixel is decoded.

import type { FileIn } from '../../folder/directory.ts';
import { formatOfBytes, type ImageFormat } from '../../formats/file-types.ts';
import { HeaderError, type ReadAt } from '../../formats/headers/image-header.ts';
import { readHeader } from '../../formats/headers/read-header.ts';
import { COMPRESSION, TAG, type TiffDirectory, tiffDirectories } from '../../formats/headers/tiff-directory.ts';
import { CorruptJpeg, MARKER } from '../../formats/jpeg/markers.ts';
import { EndsTooSoon, segmentsIn } from '../../formats/jpeg/segments.ts';
import { area } from '../../geo/window.ts';

/** A read past the end of the file also shows that it is cut short. */
type TruncationTest = (read: ReadAt, size: number) => boolean;

/** The most bytes that one byte can unpack to. */
const MAX_DEFLATE_RATIO = 1032;

/** Huffman codes take at least a bit for each block of 64 pixels. Half of that allows for any subsampling. */
const MAX_JPEG_PIXELS_PER_BYTE = 1024;
const HUFFMAN_FRAMES = [MARKER.baseline, MARKER.extended, MARKER.progressive];

function isJpegTruncated(read: ReadAt, size: number): boolean {
  const endsWithEndMarker = read(size - 2, 2).readUInt16BE(0) === 0xff00 + MARKER.end;
  const hasTooFewBytes = area(readHeader(read)) > size * MAX_JPEG_PIXELS_PER_BYTE;
  // Other bytes may follow the end marker, which must then be looked for.
  for (const { marker } of segmentsIn(read, size)) {
    if (hasTooFewBytes && HUFFMAN_FRAMES.includes(marker)) return true;
    if (endsWithEndMarker && marker === MARKER.scan) break;
  }
  return false;
}

function isPngTruncated(read: ReadAt, size: number): boolean {
  const header = readHeader(read);
  const bits = header.bits ?? (header.dataType === 'Byte' ? 8 : 16);
  if ((area(header) * header.bands * bits) / 8 > size * MAX_DEFLATE_RATIO) return true;
  const typeAt = (chunk: number): string => read(chunk + 4, 4).toString('latin1');
  if (typeAt(size - 12) === 'IEND') return false;
  for (let at = 8; typeAt(at) !== 'IEND'; at += 12 + read(at, 4).readUInt32BE(0)) {
    // A copy that stopped may leave the rest of the file as zeros.
    if (typeAt(at) === '\0\0\0\0') return true;
  }
  return false;
}

function isWebpTruncated(read: ReadAt, size: number): boolean {
  return 8 + read(4, 4).readUInt32LE(0) > size;
}

const ROWS_PER_STRIP = 278;
const [UNCOMPRESSED, LZW, PACKBITS] = [1, 5, 32773];
const MAX_TIFF_RATIOS: Record<number, number> = {
  [UNCOMPRESSED]: 1,
  [LZW]: 4096,
  [PACKBITS]: 64,
  [COMPRESSION.deflate]: MAX_DEFLATE_RATIO,
};

/** A TIFF's page is stored in blocks, which are strips or tiles. One of no bytes is left out on purpose. */
function isTiffPageTruncated({ first, values }: TiffDirectory, size: number): boolean {
  const [width, height] = [first(TAG.width, 0), first(TAG.height, 0)];
  const isTiled = first(TAG.tileWidth, 0) > 0;
  const blockWidth = isTiled ? first(TAG.tileWidth, 0) : width;
  const blockHeight = Math.min(height, first(isTiled ? TAG.tileHeight : ROWS_PER_STRIP, 0) || height);
  // No file has more blocks than bytes to list them in.
  const blockValues = (tile: number, strip: number): number[] => [tile, strip].flatMap((tag) => values(tag, size));
  const [starts, lengths] = [
    blockValues(TAG.tileOffsets, TAG.stripOffsets),
    blockValues(TAG.tileBytes, TAG.stripBytes),
  ];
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
  const offsetBytes = read(2, 2).includes(43) ? 8 : 4;
  // The first directory is written last, and until then nothing points to it.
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
    // Damage of any other kind is for the decoder to name.
    if (error instanceof HeaderError || error instanceof CorruptJpeg) return isPastEnd || error instanceof EndsTooSoon;
    throw error;
  }
}

/** Nothing for a whole picture, an empty file, or one that is no JPEG, PNG, TIFF or WebP. */
export function cutShortMessage({ dir, name }: FileIn): string | undefined {
  if (!dir.inspect(name, (read, size) => size > 0 && isTruncated(read, size))) return undefined;
  return `${name} is cut short: the file ends before the picture does. If it is still being saved or copied, wait for that. If not, export it again.`;
}
