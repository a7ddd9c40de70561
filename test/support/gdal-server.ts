import { startHelper } from './python-helper.ts';

const SERVED = [
  'gdalinfo',
  'gdal_translate',
  'gdal_retile.py',
  'drawn',
  'complaints',
  'beside_ground',
  'lonlat',
  'wkt',
];

let server: { ask? } | undefined;

/** What the program would print, from gdal-server.py; nothing if it has to be run as a program after all. */
export function askGdal(dir, words, env) {
  if (!SERVED.includes(words[0])) return undefined;
  server ??= { ask: startHelper('gdal-server.py', 'osgeo.gdal') };
  const { out, error } = server.ask?.({ dir, words, env }) ?? {};
  if (error) throw new Error(`${words.join(' ')}: ${error}`);
  return out;
}
