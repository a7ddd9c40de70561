// Reads a picture's ICC colour profile, only to tell whether the pixel values are linear light.

import { inflateSync } from 'node:zlib';
import type { ImageFormat } from '../file-types.ts';
import type { ReadAt } from './image-header.ts';
import { pngChunks } from './png.ts';
import { TAG, tiffDirectories } from './tiff-directory.ts';

/** The largest profile that is read. A profile made of tone curves is far smaller. */
const MAX_PROFILE_BYTES = 1 << 20;
const MAX_JPEG_SEGMENTS = 1000;
const APP2 = 0xe2;
const START_OF_SCAN = 0xda;
const JPEG_LABEL = 'ICC_PROFILE\0';

function profileInPng(read: ReadAt): Buffer | undefined {
  const chunk = pngChunks(read).find(({ type }) => type === 'iCCP');
  if (!chunk || chunk.length > MAX_PROFILE_BYTES) return undefined;
  const bytes = read(chunk.start, chunk.length);
  // The compressed profile follows a zero-terminated name and one byte for the compression method.
  return inflateSync(bytes.subarray(bytes.indexOf(0) + 2), { maxOutputLength: MAX_PROFILE_BYTES });
}

/**
 * Reads a JPEG's ICC profile. A long profile is split among several segments, each of which starts with the label, the
 * segment's number and the count of segments.
 */
function profileInJpeg(read: ReadAt): Buffer {
  const parts: Buffer[] = [];
  for (let at = 2, segment = 0; segment < MAX_JPEG_SEGMENTS; segment++) {
    const start = read(at, 4);
    const marker = start.readUInt8(1);
    const length = start.readUInt16BE(2);
    if (start[0] !== 0xff || marker === START_OF_SCAN) break;
    const body = marker === APP2 ? read(at + 4, length - 2) : undefined;
    if (body?.toString('latin1', 0, JPEG_LABEL.length) === JPEG_LABEL)
      parts.push(Buffer.from(body.subarray(JPEG_LABEL.length + 2)));
    at += 2 + length;
  }
  return Buffer.concat(parts);
}

function profileInTiff(read: ReadAt): Buffer {
  const [tags] = tiffDirectories(read);
  return Buffer.from(tags?.values(TAG.profile, MAX_PROFILE_BYTES) ?? []);
}

/** Reads a WebP's ICC profile, which comes straight after the extended header. */
function profileInWebp(read: ReadAt): Buffer | undefined {
  const start = read(30, 8);
  if (start.toString('latin1', 0, 4) !== 'ICCP') return undefined;
  return read(38, Math.min(MAX_PROFILE_BYTES, start.readUInt32LE(4)));
}

const PROFILE_READERS: Partial<Record<ImageFormat, (read: ReadAt) => Buffer | undefined>> = {
  png: profileInPng,
  jpg: profileInJpeg,
  tif: profileInTiff,
  webp: profileInWebp,
};

/**
 * Finds a profile's green or grey tone curve. A profile has a 128-byte header, a count of tags, and then each tag's
 * name, offset and length.
 */
function toneCurve(profile: Buffer): Buffer | undefined {
  for (let tag = 0; tag < profile.readUInt32BE(128); tag++) {
    const at = 132 + 12 * tag;
    const start = profile.readUInt32BE(at + 4);
    if (['gTRC', 'kTRC'].includes(profile.toString('latin1', at, at + 4))) return profile.subarray(start);
  }
  return undefined;
}

/**
 * Estimates the gamma of a tone curve, which is either a formula or a table. An empty table means a straight line, and
 * a table of one value holds the gamma itself.
 */
function gammaOf(curve: Buffer): number {
  if (curve.toString('latin1', 0, 4) === 'para') return curve.readInt32BE(12) / 0x10000;
  const valueCount = curve.readUInt32BE(8);
  if (valueCount === 1) return curve.readUInt16BE(12) / 0x100;
  if (valueCount <= 2) return 1;
  const middle = Math.floor(valueCount / 2);
  return Math.log(curve.readUInt16BE(12 + 2 * middle) / 0xffff) / Math.log(middle / (valueCount - 1));
}

/**
 * Whether a picture's ICC profile says that its values are linear light. GIMP exports "Linear light" precision
 * unconverted, with such a profile, but GDAL and QGIS ignore profiles.
 */
export function isLinear(read: ReadAt, format: ImageFormat): boolean {
  try {
    const profile = PROFILE_READERS[format]?.(read);
    const curve = profile?.length ? toneCurve(profile) : undefined;
    return curve !== undefined && Math.abs(gammaOf(curve) - 1) < 0.05;
  } catch {
    // GIMP ignores a damaged profile too.
    return false;
  }
}
