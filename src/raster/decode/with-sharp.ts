// Decodes the source once, to an uncompressed scratch file that is read while it grows. sharp cannot hand over rows as
// it goes, each `extract` would decode from the top again, and a whole mosaic does not fit in memory.

import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type Sharp from 'sharp';
import { InputError } from '../../common/errors.ts';
import { colourBands } from '../../formats/headers/image-header.ts';
import { sizeKey } from '../../geo/affine.ts';
import type { RasterFile } from '../jobs.ts';
import { openForJob } from '../open-files.ts';
import { pathForSharp } from '../sharp-path.ts';
import { type Decoded, decodeFailure, scratchReader } from './decoded.ts';
import { openImage } from './open-image.ts';

/** The length of the header in libvips's own `.v` format. The pixels follow it, row by row. */
const HEADER_BYTES = 64;
/** The byte offset of the number of bands in that header. */
const BANDS_OFFSET = 12;
const POLL_MS = 5;

/** sharp's name for the colour space of an image with this many bands and this bit depth. */
export function colourspace(bands: number, is16Bit: boolean): 'b-w' | 'grey16' | 'srgb' | 'rgb16' {
  if (bands < 3) return is16Bit ? 'grey16' : 'b-w';
  return is16Bit ? 'rgb16' : 'srgb';
}

/**
 * Starts decoding with sharp to the file `scratch`. `input` is a path or the file's bytes. CMYK stays as four bands.
 */
export async function decodeWithSharp(
  sharp: typeof Sharp,
  { source, header }: RasterFile,
  input: string | Buffer,
  scratch: string,
): Promise<Decoded> {
  const is16Bit = header.dataType === 'UInt16';
  let failure: Error | undefined;
  let done = false;
  const image = openImage(sharp, input);
  const decoding = (
    header.cmyk
      ? image.pipelineColourspace('cmyk').toColourspace('cmyk')
      : image.toColourspace(colourspace(colourBands(header), is16Bit))
  )
    .toFile(pathForSharp(scratch))
    .then(
      (info) => {
        if (sizeKey(info) !== sizeKey(header))
          failure = new InputError(`${source} has changed since the plan was made. Run the command again.`);
      },
      (error) => {
        failure = decodeFailure(source, error);
      },
    )
    .finally(() => {
      done = true;
    });
  const waitForBytes = async (bytes: number): Promise<void> => {
    while (!done && (fs.statSync(scratch, { throwIfNoEntry: false })?.size ?? 0) < bytes) await sleep(POLL_MS);
    if (failure) throw failure;
  };

  await waitForBytes(HEADER_BYTES);
  const { fd, close } = openForJob(scratch, 'r');
  const start = Buffer.alloc(HEADER_BYTES);
  fs.readSync(fd, start, 0, HEADER_BYTES, 0);
  // The first byte of the header shows its byte order.
  const bands = start[0] === 0x08 ? start.readInt32BE(BANDS_OFFSET) : start.readInt32LE(BANDS_OFFSET);
  const format = { bands, max: is16Bit ? 0xffff : 0xff, alpha: bands % 2 === 0 };
  return {
    format,
    read: scratchReader(fd, HEADER_BYTES, header.width, format, source),
    ready: (rows) => waitForBytes(HEADER_BYTES + rows * header.width * bands * (is16Bit ? 2 : 1)),
    async finish() {
      await decoding;
      close();
      fs.rmSync(scratch, { force: true });
      if (failure) throw failure;
    },
  };
}
