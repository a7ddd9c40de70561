import { describe, expect } from 'vitest';
import { askGdal } from './gdal-server.ts';
import { gdalPython, onPath, qgisPython } from './installed.ts';
import { outputOf } from './programs.ts';

/** What a skipped test says that it needs, and how that is found. */
const PROGRAMS = {
  gdalinfo: ['GDAL and its Python bindings', () => onPath('gdalinfo') && gdalPython()],
  jpegtran: ["libjpeg-turbo's programs, sh and cmp", () => ['jpegtran', 'cjpeg', 'djpeg', 'sh', 'cmp'].every(onPath)],
  qgis: ["QGIS's Python bindings", qgisPython],
  tmux: ['tmux', () => onPath('tmux')],
};

export const isInstalled = (program) => Boolean(PROGRAMS[program][1]());

/** `describe` for tests that need programs from outside. Without them they are skipped, and say so. */
export function describeWith(programs, name, body) {
  const missing = programs.filter((program) => !isInstalled(program));
  if (missing.length === 0) return describe(name, body);
  const why = `needs ${missing.map((program) => PROGRAMS[program][0]).join(' and ')}`;
  process.stderr.write(`Skipping "${name}": ${why}\n`);
  return describe.skip(`${name} (${why})`, body);
}

export function gdal(box, line, env = {}) {
  const words = Array.isArray(line) ? line : line.split(' ').filter(Boolean);
  return askGdal(box.dir, words, env) ?? String(outputOf(words, { cwd: box.dir, env }));
}

export const info = (box, file, ...flags) => JSON.parse(gdal(box, ['gdalinfo', '-json', ...flags, file]));
export const epsgOf = ({ coordinateSystem }) => Number(/ID\["EPSG",(\d+)\]\]$/.exec(coordinateSystem?.wkt ?? '')?.[1]);

/** An image with no position or CRS of any kind. */
export function bareImage(box, name, width, height) {
  const bands = '<VRTRasterBand dataType="Byte"/>'.repeat(3);
  const blank = `<VRTDataset rasterXSize="${width}" rasterYSize="${height}">${bands}</VRTDataset>`;
  gdal(box, ['gdal_translate', '-q', blank, `./${name}`], { GDAL_PAM_ENABLED: 'NO' });
}

/** Where GDAL itself puts cell (col, row) of `base`, at the given size in pixels. */
export function gdalCell(box, base, n, col, row, [width, height]) {
  const [w, h] = info(box, base).size.map((side) => side / n);
  const window = `-srcwin ${(col - 1) * w} ${(row - 1) * h} ${w} ${h} -outsize ${width} ${height}`;
  gdal(box, `gdal_translate -q -r bilinear ${window} ${base} .cell.vrt`);
  const { geoTransform } = info(box, '.cell.vrt');
  box.remove('.cell.vrt');
  return geoTransform;
}

/** Every corner of the image within a thousandth of a pixel of where `expected` puts it. */
export function expectPlaced({ geoTransform, size }, expected) {
  const at = (t, c, r) => [t[0] + c * t[1] + r * t[2], t[3] + c * t[4] + r * t[5]];
  for (const [c, r] of [[0, 0], [size[0], 0], [0, size[1]], size]) {
    const [[x, y], [ex, ey]] = [at(geoTransform, c, r), at(expected, c, r)];
    expect(Math.hypot(x - ex, y - ey) / Math.hypot(expected[1], expected[4])).toBeLessThan(1e-3);
  }
}

/** Red, green, blue and opacity as GDAL draws them; with `level`, those of that overview. */
export const drawn = (box, file, ...level) => Buffer.from(gdal(box, ['drawn', file, ...level.map(String)]), 'base64');

export function worstDifference(a, b) {
  expect(a.length).toBe(b.length);
  return a.reduce((worst, value, i) => Math.max(worst, Math.abs(value - b[i])), 0);
}

export const complaints = (box, file) => JSON.parse(gdal(box, ['complaints', file]));
