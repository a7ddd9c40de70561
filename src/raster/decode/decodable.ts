import type { ImageHeader } from '../../formats/headers/image-header.ts';
import { holdsJpeg, PHOTOMETRIC } from '../../formats/headers/tiff-directory.ts';
import type { RasterFile } from '../jobs.ts';

/** TIFF compression codes: none, three kinds of fax, LZW, JPEG, two for Deflate, PackBits, LERC, ZSTD and WebP. */
const SUPPORTED_COMPRESSIONS = [1, 2, 3, 4, 5, 7, 8, 32946, 32773, 34887, 50000, 50001];

const COMPRESSION_NAMES: Record<number, string> = {
  6: 'old-style JPEG',
  34925: 'LZMA',
  50002: 'JPEG XL',
  52546: 'JPEG XL',
};

/**
 * Why an image cannot be decoded, as a clause to follow its name, and the gdal_translate options that would convert it.
 * Returns undefined if it can be decoded.
 */
export function cannotDecode({ format, dataType, tiff }: ImageHeader): [cause: string, options: string] | undefined {
  if (format === 'bmp' || format === 'jp2')
    return [`is ${format === 'bmp' ? 'a BMP' : 'JPEG 2000'}, which cannot be decoded here`, ''];
  if (dataType !== 'Byte' && dataType !== 'UInt16')
    return [`holds ${dataType} values; only 8-bit and 16-bit photos can be cut`, '-ot Byte -scale '];
  if (dataType !== 'Byte' && holdsJpeg({ format, tiff })) return ['is 12-bit JPEG, which cannot be decoded here', ''];
  if (tiff && tiff.photometric > PHOTOMETRIC.yCbCr) return ['is neither grey, RGB nor CMYK', ''];
  if (!tiff || SUPPORTED_COMPRESSIONS.includes(tiff.compression)) return undefined;
  return [
    `is compressed with ${COMPRESSION_NAMES[tiff.compression] ?? `method ${tiff.compression}`}, which cannot be decoded here`,
    '',
  ];
}

/**
 * The file's no-data value as it appears in the decoded pixels, or undefined if no pixel can have it. The no-data value
 * of a colour palette is an index, and is decoded to alpha instead.
 */
export function decodedNoData({ noData, header }: Pick<RasterFile, 'noData' | 'header'>): number | undefined {
  const value = Number(noData);
  const maxValue = 2 ** (header.bits ?? (header.dataType === 'Byte' ? 8 : 16)) - 1;
  if (!Number.isInteger(value) || value < 0 || value > maxValue || (header.palette && !header.greyPalette))
    return undefined;
  const stretched = header.bits ? Math.round((value * 255) / maxValue) : value;
  return header.tiff?.photometric === PHOTOMETRIC.minIsWhite
    ? (header.dataType === 'Byte' ? 255 : maxValue) - stretched
    : stretched;
}
