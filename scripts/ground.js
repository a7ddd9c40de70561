// Seeded pictures that look like farmland from the air, for the demo, the tests and the benchmark. A pixel is about 0.4 m.
import sharp from 'sharp';
import { randomFrom } from './random.js';

const CROPS = ['#5f7d3c', '#6f8f47', '#869a52', '#4c6b38', '#a9a064', '#b9a878', '#8a7350', '#748657'];
const ROOFS = ['#b8b8b4', '#8c4a3c', '#59626b', '#dedcd2'];
const FIELD = 170;

const points = (list) => list.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ');
const between = ([ax, ay], [bx, by], t) => [ax + t * (bx - ax), ay + t * (by - ay)];
const line = (list, colour, width, extra = '') =>
  `<polyline points="${points(list)}" fill="none" stroke="${colour}" stroke-width="${width}" ${extra}/>`;

function tree([x, y], { next }) {
  const r = 3 + 6 * next();
  const circle = (dx, scale, fill) => `<circle cx="${x + dx * r}" cy="${y + dx * r}" r="${scale * r}" fill="${fill}"/>`;
  return circle(0.5, 1, '#1d2a1c') + circle(0, 1, '#2f4a2a') + circle(-0.3, 0.5, '#486a38');
}

function house([x, y], { whole, pick }) {
  const [size, turn] = [`width="${whole(16, 38)}" height="${whole(14, 24)}"`, whole(0, 90)];
  const box = (shift, fill) =>
    `<rect ${size} fill="${fill}" transform="translate(${x + shift},${y + shift}) rotate(${turn})"/>`;
  return box(4, '#222820') + box(0, pick(ROOFS));
}

function field([a, b, c, d], random) {
  const { next, whole, chance, pick } = random;
  const inside = () => between(between(a, b, next()), between(d, c, next()), next());
  const some = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');
  const furrows = chance(0.4) ? whole(8, 20) : 0;
  const furrow = (i) =>
    line([between(a, b, i / furrows), between(d, c, i / furrows)], '#000', 2, 'stroke-opacity="0.08"');
  return [
    `<polygon points="${points([a, b, c, d])}" fill="${pick(CROPS)}" stroke="#3b4a2c" stroke-width="1.5"/>${some(furrows, furrow)}`,
    some(chance(0.35) ? whole(6, 20) : 0, () => tree(between(a, b, next()), random)) +
      some(chance(0.12) ? 60 : whole(1, 5), () => tree(inside(), random)) +
      some(chance(0.2) ? whole(1, 4) : 0, () => house(inside(), random)),
  ];
}

function drawing(width, height, random) {
  const { whole, next } = random;
  const [across, down] = [width, height].map((side) => Math.ceil(side / FIELD) + 2);
  const posts = Array.from({ length: down + 1 }, (_, row) =>
    Array.from({ length: across + 1 }, (_, col) => [col, row].map((n) => (n - 1) * FIELD + whole(-55, 55))),
  );
  const fields = posts
    .slice(1)
    .flatMap((below, row) => below.slice(1).map((c, col) => [posts[row][col], posts[row][col + 1], c, below[col]]))
    .map((corners) => field(corners, random));
  const roads = [
    ...posts.filter((_, row) => row % 6 === 3),
    ...posts[0].flatMap((_, col) => (col % 7 === 2 ? [posts.map((row) => row[col])] : [])),
  ].map(
    (road) =>
      line(road, '#8f8a76', 20, 'stroke-linejoin="round"') + line(road, '#66666a', 13, 'stroke-linejoin="round"'),
  );
  const bend = 0.04 + 0.04 * next();
  const track = Array.from({ length: 61 }, (_, i) => [width * (i / 60 + bend * Math.sin(i / 7)), (height * i) / 60]);
  const railway =
    line(track, '#9a8f80', 22) + line(track, '#4a3c30', 9, 'stroke-dasharray="2 2"') + line(track, '#35302c', 2);
  const layers = [fields.map(([soil]) => soil), roads, fields.map(([, standing]) => standing), railway].flat();
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${layers.join('')}</svg>`;
}

/** Smooth noise about 128, in blotches of about `size` pixels. */
function blotches(width, height, size, { whole }) {
  const raw = { width: Math.ceil(width / size), height: Math.ceil(height / size), channels: 1 };
  const values = Uint8Array.from({ length: raw.width * raw.height }, () => whole(64, 192));
  return sharp(values, { raw }).resize(width, height, { fit: 'fill' }).toColourspace('b-w').raw().toBuffer();
}

/** Gives a function that starts a new sharp pipeline on the picture. */
export async function makeGround(width, height, seed) {
  const random = randomFrom(seed);
  const [pixels, coarse, fine] = await Promise.all([
    sharp(Buffer.from(drawing(width, height, random)), { limitInputPixels: false })
      .removeAlpha()
      .raw()
      .toBuffer(),
    blotches(width, height, 40, random),
    blotches(width, height, 5, random),
  ]);
  const clamped = new Uint8ClampedArray(pixels.buffer, pixels.byteOffset, pixels.length);
  for (let i = 0, grain = seed; i < width * height; i++) {
    grain = (Math.imul(grain, 1664525) + 1013904223) | 0;
    const shade = (coarse[i] - 128) / 7 + (fine[i] - 128) / 6 + (grain >> 28);
    for (let band = 3 * i; band < 3 * i + 3; band++) clamped[band] += shade;
  }
  return () => sharp(pixels, { raw: { width, height, channels: 3 } });
}
