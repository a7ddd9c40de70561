// Reads a TIFF's directories of tags, in either byte order, classic or BigTIFF.
import { HeaderError, type ImageHeader, type ReadAt } from './image-header.ts';

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  description: 270,
  stripOffsets: 273,
  samples: 277,
  rowsPerStrip: 278,
  stripBytes: 279,
  xResolution: 282,
  yResolution: 283,
  planar: 284,
  pageName: 285,
  xPosition: 286,
  yPosition: 287,
  predictor: 317,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileBytes: 325,
  extraSamples: 338,
  sampleFormat: 339,
  subsampling: 530,
  pixelScale: 33550,
  tiePoints: 33922,
  matrix: 34264,
  profile: 34675,
  geoKeys: 34735,
  geoDoubles: 34736,
  geoText: 34737,
  noData: 42113,
};
export const PHOTOMETRIC = { minIsWhite: 0, minIsBlack: 1, rgb: 2, palette: 3, mask: 4, cmyk: 5, yCbCr: 6 };
export const COMPRESSION = { none: 1, lzw: 5, jpeg: 7, deflate: 8, oldDeflate: 32946, webp: 50001 };
/** The flag bits of the `subfileType` tag. */
export const SUBFILE = { overview: 1, page: 2, mask: 4 };

export interface TiffDirectory {
  readonly isLittleEndian: boolean;
  has(tag: number): boolean;
  /** A tag's values, up to `limit` of them. Empty if the tag is absent. */
  values(tag: number, limit?: number): number[];
  /** A tag's first value, or `fallback` if the tag is absent. */
  first(tag: number, fallback: number): number;
  text(tag: number): string;
}

const RATIONAL = 5;
const DOUBLE = 12;
/** The size in bytes of one value, keyed by TIFF's number for the field type. */
const BYTES_BY_TYPE: Record<number, number> = { 1: 1, 2: 1, 3: 2, 4: 4, [RATIONAL]: 8, 7: 1, [DOUBLE]: 8, 16: 8 };
const MAX_VALUES = 4096;
/** A limit on the directories that are read, because those of a damaged file may loop. */
const MAX_DIRECTORIES = 64;

/** Yields each directory of a TIFF in order. A directory describes one page, overview or mask. */
export function* tiffDirectories(read: ReadAt): Generator<TiffDirectory> {
  const little = read(0, 1)[0] === 0x49;
  const readUint = (bytes: Buffer, at: number, size: number): number => {
    if (size === 8) return Number(little ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at));
    return little ? bytes.readUIntLE(at, size) : bytes.readUIntBE(at, size);
  };
  const [offsetBytes, countBytes] = readUint(read(2, 2), 0, 2) === 43 ? [8, 8] : [4, 2];
  const entrySize = 4 + 2 * offsetBytes;
  let start = readUint(read(offsetBytes, offsetBytes), 0, offsetBytes);
  for (let index = 0; index < MAX_DIRECTORIES && (start > 0 || index === 0); index++) {
    const count = readUint(read(start, countBytes), 0, countBytes);
    if (count > 0xffff) throw new HeaderError('its TIFF directory is damaged');
    const table = Buffer.from(read(start + countBytes, count * entrySize));
    const entries = new Map(
      Array.from({ length: count }, (_, i) => [readUint(table, i * entrySize, 2), i * entrySize]),
    );
    const values = (tag: number, limit = MAX_VALUES): number[] => {
      const at = entries.get(tag);
      const type = at === undefined ? 0 : readUint(table, at + 2, 2);
      const size = BYTES_BY_TYPE[type];
      if (at === undefined || !size) return [];
      const valueCount = readUint(table, at + 4, offsetBytes);
      const valueField = at + 4 + offsetBytes;
      const length = Math.min(valueCount, limit);
      const bytes =
        valueCount * size <= offsetBytes
          ? table.subarray(valueField)
          : read(readUint(table, valueField, offsetBytes), length * size);
      return Array.from({ length }, (_, i) => {
        if (type === RATIONAL) return readUint(bytes, i * size, 4) / readUint(bytes, i * size + 4, 4);
        if (type !== DOUBLE) return readUint(bytes, i * size, size);
        return little ? bytes.readDoubleLE(i * size) : bytes.readDoubleBE(i * size);
      });
    };
    yield {
      isLittleEndian: little,
      has: (tag) => entries.has(tag),
      values,
      first: (tag, fallback) => values(tag, 1)[0] ?? fallback,
      text: (tag) => Buffer.from(values(tag)).toString('latin1'),
    };
    start = readUint(read(start + countBytes + count * entrySize, offsetBytes), 0, offsetBytes);
  }
}

/** Whether the image is a JPEG file or a JPEG-compressed TIFF. */
export function holdsJpeg({ format, tiff }: Pick<ImageHeader, 'format' | 'tiff'>): boolean {
  return format === 'jpg' || tiff?.compression === COMPRESSION.jpeg;
}
