// A MapInfo `.tab` places an image by control points such as `(1570000,5180000) (0,0) Label "Pt 1"`.
import { type Affine, inPixels, length, minus, toMap, type Vec } from '../geo/affine.ts';

const CONTROL_POINT = /^[ \t]*\(([^(),\n]+),([^(),\n]+)\)[ \t]*\(([^(),\n]+),([^(),\n]+)\)/gm;

/**
 * The geotransform in a `.tab` file. Undefined if it is not for a raster, and `unread` if no transform fits its points.
 */
export function parseTab(text: string): Affine | 'unread' | undefined {
  if (!/^[ \t]*Type[ \t]+"?RASTER/im.test(text)) return undefined;
  const points = [...text.matchAll(CONTROL_POINT)].map((match) => {
    const [x = 0, y = 0, col = 0, row = 0] = match.slice(1).map(Number);
    return { map: { x, y }, pixel: { x: col, y: row } };
  });
  const [first, second, third] = points;
  if (!first || !second || !third) return 'unread';
  // The vectors from the first point to the next two, known in pixels and on the map, define the transform.
  const spanningVectors = (of: 'map' | 'pixel'): Affine => ({
    corner: { x: 0, y: 0 },
    across: minus(second[of], first[of]),
    down: minus(third[of], first[of]),
  });
  const pixelStepToMap = (step: Vec): Vec => {
    const { x, y } = inPixels(spanningVectors('pixel'), step);
    return toMap(spanningVectors('map'), x, y);
  };
  const affine = {
    corner: minus(first.map, pixelStepToMap(first.pixel)),
    across: pixelStepToMap({ x: 1, y: 0 }),
    down: pixelStepToMap({ x: 0, y: 1 }),
  };
  // GDAL accepts the transform only if every control point fits it to within a quarter of a pixel.
  const fits = points.every(
    ({ map, pixel }) => length(minus(inPixels(affine, minus(map, affine.corner)), pixel)) <= 0.25,
  );
  return fits ? affine : 'unread';
}
