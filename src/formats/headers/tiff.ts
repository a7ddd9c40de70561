import { type Affine, toMap } from '../../geo/affine.ts';
import { HeaderError, type ImageHeader, type ReadAt } from './image-header.ts';

const TAG = {
  width: 256,
  height: 257,
  bits: 258,
  photometric: 262,
  samples: 277,
  extraSamples: 338,
  sampleFormat: 339,
  pixelScale: 33550,
  tiePoints: 33922,
  matrix: 34264,
  geoKeys: 34735,
  noData: 42113,
};
const GEO_KEY = { modelType: 1024, rasterType: 1025, geographic: 2048, projected: 3072 };
const USER_DEFINED = 32767;
const DOUBLE = 12;
const BYTES_BY_TYPE: Record<number, number> = { 1: 1, 2: 1, 3: 2, 4: 4, [DOUBLE]: 8, 16: 8 };
const MAX_VALUES = 1024;

/** The values of each tag in the first directory, wherever in the file that is. */
function readTags(read: ReadAt): (tag: number) => number[] {
  const little = read(0, 1)[0] === 0x49;
  const whole = (bytes: Buffer, at: number, size: number): number => {
    if (size === 8) return Number(little ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at));
    return little ? bytes.readUIntLE(at, size) : bytes.readUIntBE(at, size);
  };
  const big = whole(read(2, 2), 0, 2) === 43;
  const [word, counter] = big ? [8, 8] : [4, 2];
  const start = whole(read(word, word), 0, word);
  const count = whole(read(start, counter), 0, counter);
  if (count > 0xffff) throw new HeaderError('its TIFF directory is damaged');
  const entrySize = 4 + 2 * word;
  const table = Buffer.from(read(start + counter, count * entrySize));
  const entries = new Map(Array.from({ length: count }, (_, i) => [whole(table, i * entrySize, 2), i * entrySize]));

  return (tag) => {
    const at = entries.get(tag);
    const type = at === undefined ? 0 : whole(table, at + 2, 2);
    const size = BYTES_BY_TYPE[type];
    if (at === undefined || !size) return [];
    const length = Math.min(whole(table, at + 4, word), MAX_VALUES);
    const slot = at + 4 + word;
    const bytes = length * size <= word ? table.subarray(slot) : read(whole(table, slot, word), length * size);
    return Array.from({ length }, (_, i) => {
      if (type !== DOUBLE) return whole(bytes, i * size, size);
      return little ? bytes.readDoubleLE(i * size) : bytes.readDoubleBE(i * size);
    });
  };
}

/** Tie points with no pixel scale are control points, which GDAL ranks below a world file. */
function taggedPosition(values: (tag: number) => number[]): Affine | undefined {
  const [scaleX, scaleY] = values(TAG.pixelScale);
  const [col = 0, row = 0, , x, y] = values(TAG.tiePoints);
  if (scaleX && scaleY && x !== undefined && y !== undefined) {
    return {
      corner: { x: x - col * scaleX, y: y + row * scaleY },
      across: { x: scaleX, y: 0 },
      down: { x: 0, y: -scaleY },
    };
  }
  const [a = 0, b = 0, , c = 0, d = 0, e = 0, , f] = values(TAG.matrix);
  return f === undefined ? undefined : { corner: { x: c, y: f }, across: { x: a, y: d }, down: { x: b, y: e } };
}

function dataType(bits: number, sampleFormat: number): string {
  if (bits <= 8) return 'Byte';
  if (sampleFormat === 3) return bits > 32 ? 'Float64' : 'Float32';
  return `${sampleFormat === 2 ? 'Int' : 'UInt'}${bits > 16 ? 32 : 16}`;
}

export function tiffHeader(read: ReadAt): ImageHeader {
  const values = readTags(read);
  const first = (tag: number, otherwise: number): number => values(tag)[0] ?? otherwise;
  const keys = values(TAG.geoKeys);
  const key = (id: number): number | undefined => {
    const at = keys.findIndex((value, i) => i > 0 && i % 4 === 0 && value === id);
    return at < 0 ? undefined : keys[at + 3];
  };
  const epsg = key(GEO_KEY.modelType) === 2 ? key(GEO_KEY.geographic) : key(GEO_KEY.projected);
  const position = taggedPosition(values);
  const pixelIsPoint = key(GEO_KEY.rasterType) === 2;
  return {
    format: 'tif',
    width: first(TAG.width, 0),
    height: first(TAG.height, 0),
    bands: first(TAG.samples, 1),
    dataType: dataType(first(TAG.bits, 1), first(TAG.sampleFormat, 1)),
    alpha: (values(TAG.extraSamples).at(-1) ?? 0) > 0,
    palette: first(TAG.photometric, 0) === 3,
    transform: position && pixelIsPoint ? { ...position, corner: toMap(position, -0.5, -0.5) } : position,
    epsg: epsg && epsg < USER_DEFINED ? epsg : undefined,
    noData: /^[-+.\w]+/.exec(String.fromCharCode(...values(TAG.noData)))?.[0],
  };
}
