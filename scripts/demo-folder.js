// The demo: four tiles, and two eras of segments along the railway that have no world files yet.
import fs from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { makeGround } from './ground.js';

const [WIDTH, HEIGHT, PIXEL] = [1200, 1800, 0.4];
const COLUMNS = ['92XJ7', '92XJ8'];
const ROWS = ['92MKF', '92MKG'];
const TINTS = { K1942: '#808080', K1977: '#a08c64' };

/** As a mapper exports it: the tile's pixels scaled ×4, with an old photo laid over the middle. */
async function exported(ground, window, tint, file) {
  const { left, top, width, height } = window;
  const middle = { left: left + width / 5, top: top + height / 10, width: 0.6 * width, height: 0.8 * height };
  const photo = await ground()
    .extract(middle)
    .blur(0.8)
    .tint(tint)
    .linear(1.3, -10)
    .png({ compressionLevel: 0 })
    .toBuffer();
  const laid = await ground()
    .extract(window)
    .composite([{ input: photo }])
    .removeAlpha()
    .png({ compressionLevel: 0 })
    .toBuffer();
  await sharp(laid)
    .resize(4 * width)
    .jpeg({ optimiseCoding: false })
    .toFile(file);
}

export async function makeDemo(dir) {
  const ground = await makeGround(2 * WIDTH, 2 * HEIGHT, 1942);
  const aux = fs.readFileSync(new URL('../fixtures/demo/92XJ7-92MKF.jpg.aux.xml', import.meta.url));
  const images = [];
  for (const [c, column] of COLUMNS.entries()) {
    for (const [r, row] of ROWS.entries()) {
      const [stem, left, top] = [path.join(dir, `${column}-${row}`), c * WIDTH, r * HEIGHT];
      const numbers = [PIXEL, 0, 0, -PIXEL, 18835200.2 + left * PIXEL, -5627520.2 - top * PIXEL];
      fs.writeFileSync(`${stem}.jgw`, numbers.map((value) => `${value.toFixed(6)}\n`).join(''));
      fs.writeFileSync(`${stem}.jpg.aux.xml`, aux);
      images.push(
        ground().extract({ left, top, width: WIDTH, height: HEIGHT }).jpeg({ quality: 90 }).toFile(`${stem}.jpg`),
      );
      for (let cell = 0; cell < 16 && c === r; cell++) {
        const [x, y] = [cell % 4, cell >> 2];
        const window = {
          left: left + (x * WIDTH) / 4,
          top: top + (y * HEIGHT) / 4,
          width: WIDTH / 4,
          height: HEIGHT / 4,
        };
        for (const layer of ['K1942', 'K1977'].slice(0, Math.max(0, 2 - Math.abs(x - y)))) {
          const file = path.join(dir, `${layer}-${column}x4.${x + 1}-${row}x4.${y + 1}.jpg`);
          images.push(exported(ground, window, TINTS[layer], file));
        }
      }
    }
  }
  await Promise.all(images);
}
