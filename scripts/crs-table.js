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
  const index = require('epsg-index/all.json');
  // ESRI's list is the newer, and has WKT for the CRSs that count from Paris or Ferro, where the index has none.
  const newer = [...esri.values()]
    .filter(({ wkid, authority, deprecated }) => authority === 'EPSG' && deprecated !== 'yes' && !index[wkid])
    .map(({ wkid, description }) => ({ code: wkid, name: description }));
  const rows = [...Object.values(index), ...newer]
    .map((entry) => ({ ...entry, wkt: entry.wkt ?? esri.get(Number(entry.code))?.wkt }))
    .filter(({ code, wkt }) => Number(code) < 32767 && /^(?:PROJCS|GEOGCS|COMPD_CS)/.test(wkt ?? ''))
    .map(({ code, name, wkt, proj4, bbox }) => {
      const theirs = esri.get(Number(code));
      // Shifts to WGS 84 are GDAL's to choose.
      const plain = wkt.replace(/,TOWGS84\[[^\]]*\]|,EXTENSION\["PROJ4_GRIDS"[^\]]*\]/g, '');
      const method = /\+proj=(\w+)/.exec(proj4 ?? '')?.[1] ?? '';
      // The WKT leaves its axes out unless they are east and north, and PROJ text does for the Austrian cadastre's.
      const axes = /\+proj=cass .*\+pm=ferro/.test(proj4) ? 'sw' : (/\+axis=(\w\w)/.exec(proj4 ?? '')?.[1] ?? '');
      const shift = /TOWGS84\[([^\]]*)\]/.exec(wkt)?.[1] ?? /\+towgs84=(\S+)/.exec(proj4 ?? '')?.[1] ?? '';
      const [north = 0, west = 0, south = 0, east = 0] = bbox ?? [];
      const middle = [(west + east) / 2 + (east < west ? 180 : 0), (north + south) / 2].map(Math.round);
      const old = theirs?.deprecated === 'yes' ? 'old' : '';
      return [code, name, old, method, plain, theirs?.wkt ?? '', axes, shift, middle].join('\t');
    });
  return zlib.gzipSync(rows.join('\n'));
}
