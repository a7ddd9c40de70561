import { unique } from '../common/collections.ts';
import { type Crs, crsLabel, sameCrs, withCode } from '../formats/crs/crs.ts';
import { corners, determinant, length } from '../geo/affine.ts';
import { shortest } from '../geo/decimal.ts';
import { type Plan, plannedIn, segmentsOf } from '../plan/plan.ts';
import { jsonLines } from './json.ts';

function* features({ tiles }: Plan): Generator<object> {
  for (const { choices, base, layers } of tiles) {
    for (const layer of layers) {
      for (const { col, row, image, hasImage, header, worldFile, state, affine, pixels, ...own } of plannedIn(layer)) {
        const crs = base.crs ?? own.crs;
        // Coordinates are shortened to within a millionth of a pixel.
        const tolerance = length(affine.across) * 1e-6;
        const ring = corners(affine, header ?? pixels).map(({ x, y }) =>
          [x, y].map((value) => Number(shortest(value, tolerance))),
        );
        ring.push(ring[0] as number[]);
        yield {
          type: 'Feature',
          properties: {
            base: choices.base.name,
            layer: layer.name,
            divisor: layer.grid.columns,
            ...layer.grid,
            col,
            row,
            image: hasImage ? image : null,
            worldFile,
            state,
            crs: crs ? crsLabel(crs) : null,
          },
          // GeoJSON requires an outer ring to run anticlockwise.
          geometry: { type: 'Polygon', coordinates: [determinant(affine) < 0 ? ring.reverse() : ring] },
        };
      }
    }
  }
}

/** The CRS that all tiles share, or undefined if they differ. A tile with no CRS is judged by its segments. */
export function commonCrs({ tiles }: Plan): Crs | undefined {
  const [first, ...rest] = unique(
    tiles.flatMap((tile) => (tile.base.crs ? [tile.base.crs] : segmentsOf(tile).map(({ crs }) => crs))),
  );
  return first && rest.every((crs) => crs && sameCrs(first, crs)) ? withCode(first) : undefined;
}

/** The segments' footprints as GeoJSON, in the map's own coordinates, with the `crs` member that GDAL and QGIS read. */
export function planGeoJson(plan: Plan): Iterable<string> {
  const crs = commonCrs(plan);
  const name = crs?.epsg ? `urn:ogc:def:crs:EPSG::${crs.epsg}` : crs?.definition;
  return jsonLines(
    { type: 'FeatureCollection', crs: name ? { type: 'name', properties: { name } } : null },
    { features: features(plan) },
  );
}
