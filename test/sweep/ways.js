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

export const WAYS = ['colour', 'grey', 'indexed']
  .flatMap((mode) => Object.keys(PRECISIONS).map((precision) => ({ mode, precision })))
  .flatMap((way) => LAYERS.map((layers) => ({ ...way, layers })))
  .flatMap((way) => FORMATS.map((format) => ({ ...way, format })))
  .filter((way) => isPossible(way) && isTelling(way))
  .map((way) => ({ ...way, name: [way.mode, way.precision, way.layers, way.format].join('_') }));

/** Makes `NAME.FORMAT`, and `NAME.shown.png` of what GIMP shows, in the folder that GIMP runs in. */
export function scriptFor({ name, format, mode, precision, layers }, canvas) {
  return `(let ((image (paint "${canvas}" '${mode} PRECISION-${PRECISIONS[precision]} '${layers})))
    (save-shown image "${name}.shown.png" ${format === 'jpg' ? '#t' : '#f'})
    (export image "${name}.${format}" '${format})
    (gimp-image-delete image))`;
}
