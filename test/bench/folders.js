import fs from 'node:fs';
import path from 'node:path';
import { here } from './measure.js';

const DEMO = here('../../fixtures/demo');

/** `count` tiles in rows of 100, each with 16 segment images if `segments`, and with a CRS if `crs`. */
export function makeTiles(dir, count, { segments = false, crs = false } = {}) {
  fs.mkdirSync(dir, { recursive: true });
  const image = fs.readFileSync(path.join(DEMO, '92XJ7-92MKF.jpg'));
  const aux = fs.readFileSync(path.join(DEMO, '92XJ7-92MKF.jpg.aux.xml'));
  const across = Math.min(100, Math.ceil(count / 2));
  for (let i = 0; i < count; i++) {
    const [x, y] = [i % across, Math.floor(i / across)];
    const stem = path.join(dir, `C${x}-R${y}`);
    fs.writeFileSync(`${stem}.jgw`, `0.4\n0\n0\n-0.4\n${18835200.2 + x * 19.2}\n${-5627520.2 - y * 28.8}\n`);
    if (crs) fs.writeFileSync(`${stem}.jpg.aux.xml`, aux);
    for (let cell = 0; segments && cell < 16; cell++) {
      fs.writeFileSync(path.join(dir, `K1977-C${x}x4.${(cell % 4) + 1}-R${y}x4.${(cell >> 2) + 1}.jpg`), image);
    }
  }
  return dir;
}

/** Returns what puts the folder back to the files it has now. */
export function restorer(dir) {
  const first = new Set(fs.readdirSync(dir));
  return () => {
    for (const name of fs.readdirSync(dir)) if (!first.has(name)) fs.rmSync(path.join(dir, name), { recursive: true });
  };
}
