// Uses the geotiff library to read the TIFFs that sharp cannot read, or reads differently from GDAL.

import { fromFile, type GeoTIFF } from 'geotiff';
import type Sharp from 'sharp';
import { COMPRESSION, SUBFILE } from '../../formats/headers/tiff-directory.ts';

export interface TiffImage {
  /** The height of a strip or tile, whose rows are decoded together. */
  readonly blockRows: number;
  /** The red, green and blue values of each palette index, from 0 to 255. */
  palette(): Promise<number[][]>;
  /** Reads the chosen bands of the rows from `top` up to `bottom`, interleaved by pixel. */
  read(top: number, bottom: number, bands: readonly number[]): Promise<ArrayLike<number>>;
  close(): Promise<void>;
}

/** A decoder for JPEG and WebP blocks that uses sharp. geotiff decodes WebP only in a browser, and JPEG slowly. */
function sharpDecoder(
  sharp: typeof Sharp,
  tables: Uint8Array | undefined,
  bands: number,
  isJpeg: boolean,
): { decode(block: ArrayBuffer): Promise<ArrayBufferLike> } {
  return {
    async decode(block) {
      const bytes = Buffer.from(block);
      // A JPEG block leaves out the tables that all blocks share.
      const image = sharp(tables ? Buffer.concat([tables.subarray(0, -2), bytes.subarray(2)]) : bytes, {
        ignoreIcc: true,
      });
      if (isJpeg && bands === 4) {
        // libvips assumes that any JPEG with four bands is CMYK, and inverts it.
        const inverted = await image.pipelineColourspace('cmyk').toColourspace('cmyk').raw().toBuffer();
        return Uint8Array.from(inverted, (value) => 255 - value).buffer;
      }
      if (bands === 1) image.toColourspace('b-w');
      if (bands === 4) image.ensureAlpha();
      return new Uint8Array(await image.raw().toBuffer()).buffer;
    },
  };
}

/** Opens the main image of a TIFF or, if `mask` is set, the mask that is stored with it. */
export async function openTiff(sharp: typeof Sharp, file: string, mask = false): Promise<TiffImage> {
  const tiff = await fromFile(file);
  try {
    return await imageIn(sharp, tiff, mask);
  } catch (error) {
    await tiff.close();
    throw error;
  }
}

async function imageIn(sharp: typeof Sharp, tiff: GeoTIFF, mask: boolean): Promise<TiffImage> {
  let image = await tiff.getImage(0);
  for (let index = 1; mask && image.fileDirectory.getValue('NewSubfileType') !== SUBFILE.mask; index++)
    image = await tiff.getImage(index);
  const tags = image.fileDirectory;
  const bands = image.planarConfiguration === 2 ? 1 : image.getSamplesPerPixel();
  const compression = tags.getValue('Compression') ?? 1;
  const isJpeg = compression === COMPRESSION.jpeg;
  const tables = isJpeg ? await tags.loadValue('JPEGTables') : undefined;
  const pool = (isJpeg ? [1, 3, 4].includes(bands) : compression === COMPRESSION.webp)
    ? { bindParameters: () => sharpDecoder(sharp, tables && Uint8Array.from(tables), bands, isJpeg) }
    : undefined;
  return {
    blockRows: image.getTileHeight(),
    async palette() {
      const map = [...((await tags.loadValue('ColorMap')) ?? [])];
      const size = map.length / 3;
      // The standard asks for 16-bit values, but some programs write 8-bit ones.
      const shift = map.some((value) => value > 255) ? 8 : 0;
      return Array.from({ length: size }, (_, i) => [0, 1, 2].map((band) => (map[band * size + i] ?? 0) >> shift));
    },
    read: (top, bottom, samples) =>
      image.readRasters({
        window: [0, top, image.getWidth(), bottom],
        samples: [...samples],
        interleave: true,
        pool: pool as never,
      }),
    close: async () => tiff.close() || undefined,
  };
}
