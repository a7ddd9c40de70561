// `npm run bench [-- SUITE…]`. Needs Linux with python3, gdal-bin and libvips-tools; see docs/reference/speed.md.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const SUITES = ['start', 'batch', 'cut', 'mosaic', 'progressive', 'pixels', 'qgis', 'update', 'clear', 'canvas'];
const wanted = process.argv.slice(2);
console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`);
for (const suite of SUITES.filter((name) => wanted.length === 0 || wanted.includes(name))) {
  const tmp = fs.mkdtempSync(path.join(os.tmpdir(), 'segments-tui-bench-'));
  try {
    await (await import(`./${suite}.js`)).default(tmp);
  } finally {
    fs.rmSync(tmp, { recursive: true, force: true });
  }
}
