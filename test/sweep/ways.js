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
/** `paint.scm` says what each is. */
const LAYERS = ['flat', 'alone', 'feathered', 'kept'];

/** GIMP has indexed colour only at 8 bits, and only a TIFF can hold half floats or 32 bits. */
function isPossible({ format, mode, precision }) {
  if (mode === 'indexed') return precision === '8';
  return format === 'tif' || !['half', '32'].includes(precision);
}

/** A JPEG has no alpha, and layers differ from a flat picture only at the export, whatever the precision. */
function isTelling({ format, precision, layers }) {
  if (layers === 'kept') return precision === '8' || precision === '16';
  return format !== 'jpg' || layers !== 'feathered';
}

/** What may be changed in a format's dialog: format, setting, layers, and the call that exports so. */
const SETTINGS = [
  ['jpg', 'baseline', 'flat', 'file-jpeg-save 0.9 0 1 0 "" 0 1 0 0'],
  ['png', 'interlaced', 'feathered', 'file-png-save2 1 9 0 0 0 0 0 0 0'],
  ['tif', 'lzw', 'feathered', 'file-tiff-save 1'],
  ['tif', 'deflate', 'feathered', 'file-tiff-save 3'],
  ['tif', 'jpeg', 'flat', 'file-tiff-save 4'],
  ['tif', 'jpeg', 'feathered', 'file-tiff-save 4'],
  ['webp', 'lossless', 'feathered', 'file-webp-save 0 1 90 100 0 1 1 50 0 0 0 200 0'],
];
/** Left to itself, a script would give a WebP a quality of 0. These are the dialog's defaults. */
const USUAL_WEBP = 'file-webp-save 0 0 90 100 0 1 1 50 0 0 0 200 0';

const usual = ['colour', 'grey', 'indexed']
  .flatMap((mode) => Object.keys(PRECISIONS).map((precision) => ({ mode, precision })))
  .flatMap((way) => LAYERS.map((layers) => ({ ...way, layers })))
  .flatMap((way) => FORMATS.map((format) => ({ ...way, format })))
  .filter((way) => isPossible(way) && isTelling(way))
  .map((way) => ({ ...way, saver: way.format === 'webp' ? USUAL_WEBP : 'gimp-file-save' }));

const changed = SETTINGS.flatMap(([format, setting, layers, saver]) =>
  ['colour', 'grey'].map((mode) => ({ mode, precision: '8', layers, format, setting, saver })),
);

export const WAYS = [...usual, ...changed].map((way) => ({
  ...way,
  name: [way.mode, way.precision, way.layers, way.format, way.setting ?? []].flat().join('_'),
}));

/** Makes `NAME.FORMAT`, and `NAME.shown.png` of what GIMP shows, in the folder that GIMP runs in. */
export function scriptFor({ name, format, mode, precision, layers, saver }, canvas) {
  return `(let ((image (paint "${canvas}" '${mode} PRECISION-${PRECISIONS[precision]} '${layers})))
    (save-shown image "${name}.shown.png" ${format === 'jpg' ? '#t' : '#f'})
    (export image "${name}.${format}" '${format} ${saver})
    (gimp-image-delete image))`;
}
