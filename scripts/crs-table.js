// Trims the EPSG registry, and ESRI's wording of it, to what src/formats/crs/table.ts reads.
import { createRequire } from 'node:module';
import zlib from 'node:zlib';

const require = createRequire(import.meta.url);
export const CRS_SOURCES = ['node_modules/epsg-index', 'node_modules/@esri/proj-codes'];

export function crsTable() {
  const esri = new Map(
    [
      ...require('@esri/proj-codes/pe_list_projcs.json').ProjectedCoordinateSystems,
      ...require('@esri/proj-codes/pe_list_geogcs.json').GeographicCoordinateSystems,
    ].map((entry) => [entry.wkid, entry]),
  );
  const rows = Object.values(require('epsg-index/all.json'))
    .filter(({ code, wkt }) => Number(code) < 32767 && /^(?:PROJCS|GEOGCS|COMPD_CS)/.test(wkt ?? ''))
    .map(({ code, name, wkt, proj4 }) => {
      const theirs = esri.get(Number(code));
      // Shifts to WGS 84 are GDAL's to choose.
      const plain = wkt.replace(/,TOWGS84\[[^\]]*\]|,EXTENSION\["PROJ4_GRIDS"[^\]]*\]/g, '');
      const method = /\+proj=(\w+)/.exec(proj4 ?? '')?.[1] ?? '';
      return [code, name, theirs?.deprecated === 'yes' ? 'old' : '', method, plain, theirs?.wkt ?? ''].join('\t');
    });
  return zlib.gzipSync(rows.join('\n'));
}
