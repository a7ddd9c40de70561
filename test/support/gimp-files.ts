// Files with the traits of GIMP's exports, which sharp does not write: pages, floating point, and a profile that is only a label.
import sharp from 'sharp';

function numbers(bytes, values) {
  const buffer = Buffer.alloc(bytes * values.length);
  for (const [i, value] of values.entries()) buffer.writeUIntBE(value, bytes * i, bytes);
  return buffer;
}

const longs = (values) => numbers(4, values).swap32();

export const curves = {
  formula: (gamma) => Buffer.concat([Buffer.from('para'), numbers(4, [0, 0, Math.round(gamma * 0x10000)])]),
  table: (values) => Buffer.concat([Buffer.from('curv'), numbers(4, [0, values.length]), numbers(2, values)]),
};

/** sharp's own sRGB profile, with another curve for each colour. */
const SRGB = await sharp({ create: { width: 1, height: 1, channels: 3, background: 'red' } })
  .withIccProfile('srgb')
  .png()
  .toBuffer()
  .then(async (bytes) => (await sharp(bytes).metadata()).icc);

export function profileWith(curve) {
  const profile = Buffer.concat([SRGB, curve]);
  profile.writeUInt32BE(profile.length, 0);
  for (const tag of ['rTRC', 'gTRC', 'bTRC'])
    numbers(4, [SRGB.length, curve.length]).copy(profile, profile.indexOf(tag) + 4);
  return profile;
}

const [LONG, RATIONAL, UNDEFINED] = [4, 5, 7];
const TAG_TYPES = { 282: RATIONAL, 283: RATIONAL, 286: RATIONAL, 287: RATIONAL, 34675: UNDEFINED };

/** Every index has the one colour. */
const colourMap = (colour) => colour.flatMap((value) => Array(256).fill(value));

/** A TIFF of one colour, or several pages of such. `pixel` is a typed array, whose last value is alpha if it has two or four. */
export function tiffOf(...pages) {
  let file = Buffer.from('II*\0\0\0\0\0');
  let link = 4;
  const add = (bytes) => {
    file = Buffer.concat([file, bytes]);
    return file.length - bytes.length;
  };
  for (const {
    width,
    height,
    pixel = Uint8Array.of(90, 90, 90),
    subfile = 0,
    profile,
    palette,
    isPremultiplied,
    offset,
  } of pages) {
    const strip = Buffer.alloc(width * height * pixel.byteLength, Buffer.from(pixel.buffer));
    const forEachBand = (value) => (pixel.length === 1 ? value : add(longs(Array(pixel.length).fill(value))));
    const ratio = (numerator, denominator) => add(longs([numerator, denominator]));
    const counts = { 258: pixel.length, 320: 3 * 256, 339: pixel.length, 34675: profile?.length };
    const tags = Object.entries({
      254: subfile,
      256: width,
      257: height,
      258: forEachBand(8 * pixel.BYTES_PER_ELEMENT),
      262: palette ? 3 : pixel.length > 2 ? 2 : 1,
      273: add(strip),
      277: pixel.length,
      278: height,
      279: strip.length,
      ...(offset && { 282: ratio(72, 1), 283: ratio(72, 1), 286: ratio(offset.x, 72), 287: ratio(offset.y, 72) }),
      ...(palette && { 320: add(longs(colourMap(palette))) }),
      ...(pixel.length % 2 === 0 && { 338: isPremultiplied ? 1 : 2 }),
      339: forEachBand(pixel instanceof Float32Array ? 3 : 1),
      ...(profile && { 34675: add(profile) }),
    });
    const table = Buffer.alloc(2 + 12 * tags.length + 4);
    table.writeUInt16LE(tags.length);
    for (const [i, [tag, value]] of tags.entries()) {
      const type = TAG_TYPES[tag] ?? LONG;
      table.set(longs([Number(tag) + (type << 16), counts[tag] ?? 1, value]), 2 + 12 * i);
    }
    const start = add(table);
    file.writeUInt32LE(start, link);
    link = file.length - 4;
  }
  return file;
}
