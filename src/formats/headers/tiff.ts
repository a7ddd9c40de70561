import { type Affine, toMap } from '../../geo/affine.ts';
import { type GeoKeys, HeaderError, type ImageHeader, type ReadAt } from './image-header.ts';
import { PHOTOMETRIC, SUBFILE, TAG, type TiffDirectory, tiffDirectories } from './tiff-directory.ts';
import { hasSavedSelections } from './tiff-extra-bands.ts';

const RASTER_TYPE_KEY = 1025;
const PIXEL_IS_POINT = 2;
const ASSOCIATED_ALPHA = 1;

/**
 * The geotransform in a GeoTIFF's tags, or undefined if there is none. Tie points without a pixel scale are ignored:
 * they are control points, which GDAL ranks below a world file.
 */
function geoTransformInTags({ values }: TiffDirectory): Affine | undefined {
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

/** GDAL's name for a sample type. `sampleFormat` is 1 for unsigned, 2 for signed and 3 for floating point. */
function dataType(bits: number, sampleFormat: number): string {
  if (bits <= 8) return 'Byte';
  if (sampleFormat === 3) return bits > 32 ? 'Float64' : 'Float32';
  return `${sampleFormat === 2 ? 'Int' : 'UInt'}${bits > 16 ? 32 : 16}`;
}

/**
 * Reads the GeoTIFF keys, or returns undefined if there are none. After a four-number header, each key is four numbers:
 * its id, the tag that holds its value, a count, and the value or its index in that tag.
 */
function geoKeysIn({ values, text }: TiffDirectory): GeoKeys | undefined {
  const table = values(TAG.geoKeys);
  const doubles = values(TAG.geoDoubles);
  const asciiValues = text(TAG.geoText);
  const keys: Record<number, number | string> = {};
  for (let i = 4; i + 3 < table.length; i += 4) {
    const [key = 0, tag, count = 0, value = 0] = table.slice(i, i + 4);
    if (tag === TAG.geoText) keys[key] = asciiValues.slice(value, value + count - 1);
    else if (tag !== TAG.geoDoubles) keys[key] = value;
    else keys[key] = count > 1 ? doubles.slice(value, value + count).join() : (doubles[value] ?? 0);
  }
  return table.length > 4 ? keys : undefined;
}

/** Whether any of the directories after the first is a transparency mask. */
function hasMask(rest: Iterable<TiffDirectory>): boolean {
  try {
    for (const { first } of rest) if (first(TAG.subfileType, 0) === SUBFILE.mask) return true;
  } catch (error) {
    // A damaged later directory is ignored, because the picture itself can still be placed.
    if (!(error instanceof HeaderError)) throw error;
  }
  return false;
}

export function tiffHeader(read: ReadAt): ImageHeader {
  const directories = tiffDirectories(read);
  const tags: TiffDirectory = directories.next().value;
  const { values, first } = tags;
  const samples = first(TAG.samples, 1);
  const bits = first(TAG.bits, 1);
  const photometric = first(TAG.photometric, PHOTOMETRIC.minIsBlack);
  const extras = values(TAG.extraSamples);
  const alphaBand = extras.some(Boolean) ? samples - extras.length + extras.findIndex(Boolean) : undefined;
  const geoKeys = geoKeysIn(tags);
  const position = geoTransformInTags(tags);
  const greyPalette =
    samples === 1 &&
    (bits === 1 ? photometric <= PHOTOMETRIC.minIsBlack : bits <= 8 && photometric === PHOTOMETRIC.minIsWhite);
  // Some downloads in colour are tagged as grey, so only a file with no position of its own is examined.
  const mayBeGrey = photometric <= PHOTOMETRIC.minIsBlack && samples - (alphaBand === undefined ? 0 : 1) >= 3;
  const isAlphaAmongColours = alphaBand !== undefined && alphaBand < 3;
  const greyWithExtraBands = mayBeGrey && (isAlphaAmongColours || (!position && hasSavedSelections(read, tags)));
  return {
    format: 'tif',
    width: first(TAG.width, 0),
    height: first(TAG.height, 0),
    bands: samples,
    dataType: dataType(bits, first(TAG.sampleFormat, 1)),
    alpha: alphaBand !== undefined,
    palette: greyPalette || photometric === PHOTOMETRIC.palette,
    greyPalette,
    bits: bits < 8 ? bits : undefined,
    cmyk: photometric === PHOTOMETRIC.cmyk,
    transform:
      position && geoKeys?.[RASTER_TYPE_KEY] === PIXEL_IS_POINT
        ? { ...position, corner: toMap(position, -0.5, -0.5) }
        : position,
    geoKeys,
    noData: /^[-+.\w]+/.exec(tags.text(TAG.noData))?.[0],
    tiff: {
      compression: first(TAG.compression, 1),
      photometric,
      samples,
      bits,
      planar: first(TAG.planar, 1) === 2,
      alphaBand,
      premultiplied: extras.find(Boolean) === ASSOCIATED_ALPHA,
      greyWithExtraBands,
    },
    masked: hasMask(directories),
  };
}
