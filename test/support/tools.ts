import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect } from 'vitest';

const PACKAGES = { gdalinfo: ['--version', 'GDAL (gdal-bin)'], tmux: ['-V', 'tmux'] };

/** `describe` for tests that need programs from outside. Without them they are skipped, and say so. */
export function describeWith(programs, name, body) {
  const missing = programs.filter((program) => spawnSync(program, [PACKAGES[program][0]]).error);
  if (missing.length === 0) return describe(name, body);
  const why = `needs ${missing.map((program) => PACKAGES[program][1]).join(' and ')}`;
  process.stderr.write(`Skipping "${name}": ${why}\n`);
  return describe.skip(`${name} (${why})`, body);
}

export function gdal(box, line, env = {}) {
  const [program, ...args] = Array.isArray(line) ? line : line.split(' ');
  return execFileSync(program, args, {
    cwd: box.dir,
    encoding: 'utf8',
    env: { ...process.env, ...env },
    stdio: 'pipe',
  });
}

export const info = (box, file, ...flags) => JSON.parse(gdal(box, ['gdalinfo', '-json', ...flags, file]));
export const epsgOf = ({ coordinateSystem }) => Number(/ID\["EPSG",(\d+)\]\]$/.exec(coordinateSystem?.wkt ?? '')?.[1]);

/** An image with no position or CRS of any kind. */
export function bareImage(box, name, width, height, extra = '') {
  gdal(
    box,
    `gdal_create -q -of GTiff -outsize ${width} ${height} -bands 3 -burn 90 ${extra} blank.tmp`.replace(/ +/g, ' '),
  );
  gdal(box, ['gdal_translate', '-q', 'blank.tmp', `./${name}`], { GDAL_PAM_ENABLED: 'NO' });
  box.remove('blank.tmp');
}

/** Where GDAL itself puts cell (col, row) of `base`, at the given size in pixels. */
export function gdalCell(box, base, n, col, row, [width, height]) {
  const [w, h] = info(box, base).size.map((side) => side / n);
  const window = `-srcwin ${(col - 1) * w} ${(row - 1) * h} ${w} ${h} -outsize ${width} ${height}`;
  const vrt = gdal(box, `gdal_translate -q -of VRT -r bilinear ${window} ${base} /vsistdout/`);
  return /<GeoTransform>(.*)</.exec(vrt)[1].split(',').map(Number);
}

/** Every corner of the image within a thousandth of a pixel of where `expected` puts it. */
export function expectPlaced({ geoTransform, size }, expected) {
  const at = (t, c, r) => [t[0] + c * t[1] + r * t[2], t[3] + c * t[4] + r * t[5]];
  for (const [c, r] of [[0, 0], [size[0], 0], [0, size[1]], size]) {
    const [[x, y], [ex, ey]] = [at(geoTransform, c, r), at(expected, c, r)];
    expect(Math.hypot(x - ex, y - ey) / Math.hypot(expected[1], expected[4])).toBeLessThan(1e-3);
  }
}
