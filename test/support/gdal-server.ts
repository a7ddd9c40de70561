import { gdalPython } from './installed.ts';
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

let ask: ((request) => { out?; error? }) | undefined;

/** What the program would print, from gdal-server.py; nothing for one that it does not serve. */
export function askGdal(dir, words, env) {
  if (!SERVED.includes(words[0])) return undefined;
  if (!gdalPython()) throw new Error(`${words[0]} needs GDAL: put this test in describeWith(['gdalinfo'], …)`);
  ask ??= startHelper(gdalPython(), 'gdal-server.py');
  const { out, error } = ask({ dir, words, env });
  if (error) throw new Error(`${words.join(' ')}: ${error}`);
  return out;
}
