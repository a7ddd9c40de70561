// Every way in which GIMP can export a painted canvas, and the Script-Fu that does it.

const FORMATS = ['jpg', 'png', 'tif', 'webp'];
const PRECISIONS = {
  8: 'U8-GAMMA',
  '8-linear': 'U8-LINEAR',
  16: 'U16-GAMMA',
  '16-linear': 'U16-LINEAR',
  float: 'FLOAT-GAMMA',
  'float-linear': 'FLOAT-LINEAR',
  half: 'HALF-GAMMA',
  32: 'U32-GAMMA',
};
/**
 * What the mapper does with the layers before exporting:
 * - flat: flattens the image.
 * - kept: keeps the canvas and the photo as two layers.
 * - trimmed: deletes the canvas layer, which leaves one layer that is smaller than the image.
 * - alone: deletes the canvas layer, then chooses Layer > Layer to Image Size.
 * - feathered: the same as alone, with a strip of the photo half transparent.
 */
const LAYERS = ['flat', 'kept', 'trimmed', 'alone', 'feathered'];

/** GIMP has indexed colour only at 8 bits, and only a TIFF can hold half floats or 32 bits. */
function isPossible({ format, mode, precision }) {
  if (mode === 'indexed') return precision === '8';
  return format === 'tif' || !['half', '32'].includes(precision);
}

/** Leaves out combinations that add nothing: a JPEG has no alpha, and precision does not affect how layers are saved. */
function isWorthTrying({ format, precision, layers }) {
  if (layers === 'kept' || layers === 'trimmed') return precision === '8' || precision === '16';
  return format !== 'jpg' || layers !== 'feathered';
}

/** Settings that can be changed in an export dialog, as [format, setting, layers, the Script-Fu call that exports]. */
const SETTINGS = [
  ['jpg', 'baseline', 'flat', 'file-jpeg-save 0.9 0 1 0 "" 0 1 0 0'],
  ['png', 'interlaced', 'feathered', 'file-png-save2 1 9 0 0 0 0 0 0 0'],
  ['tif', 'lzw', 'feathered', 'file-tiff-save 1'],
  ['tif', 'deflate', 'feathered', 'file-tiff-save 3'],
  ['tif', 'jpeg', 'flat', 'file-tiff-save 4'],
  ['tif', 'jpeg', 'feathered', 'file-tiff-save 4'],
  ['webp', 'lossless', 'feathered', 'file-webp-save 0 1 90 100 0 1 1 50 0 0 0 200 0'],
];
/** The WebP dialog's defaults. Without them, a script exports at a quality of 0. */
const DEFAULT_WEBP = 'file-webp-save 0 0 90 100 0 1 1 50 0 0 0 200 0';

const withDefaults = ['colour', 'grey', 'indexed']
  .flatMap((mode) => Object.keys(PRECISIONS).map((precision) => ({ mode, precision })))
  .flatMap((way) => LAYERS.map((layers) => ({ ...way, layers })))
  .flatMap((way) => FORMATS.map((format) => ({ ...way, format })))
  .filter((way) => isPossible(way) && isWorthTrying(way))
  .map((way) => ({ ...way, saver: way.format === 'webp' ? DEFAULT_WEBP : 'gimp-file-save' }));

const withChangedSettings = SETTINGS.flatMap(([format, setting, layers, saver]) =>
  ['colour', 'grey'].map((mode) => ({ mode, precision: '8', layers, format, setting, saver })),
);

export const WAYS = [...withDefaults, ...withChangedSettings].map((way) => ({
  ...way,
  name: [way.mode, way.precision, way.layers, way.format, way.setting].filter(Boolean).join('_'),
}));

/** Script-Fu that writes the export `NAME.FORMAT`, and what GIMP shows as `NAME.shown.png`, in GIMP's working folder. */
export function scriptFor({ name, format, mode, precision, layers, saver }, canvas) {
  return `(let ((image (paint "${canvas}" '${mode} PRECISION-${PRECISIONS[precision]} '${layers})))
    (save-shown image "${name}.shown.png" ${format === 'jpg' ? '#t' : '#f'})
    (export image "${name}.${format}" '${format} ${saver})
    (gimp-image-delete image))`;
}
