// Seeded trials of `place` and `--verify` on any picture of ground. The truth is how each image was made.
import fs from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { randomFrom } from '../../scripts/random.js';
import { cornersOf, warped } from './warp.js';

const TILES = { 'A-1': [0, 0], 'B-1': [1, 0], 'A-2': [0, 1], 'B-2': [1, 1] };
const bytes = (image) => image.png({ compressionLevel: 0 }).toBuffer();

function water(width, height, { whole }) {
  const raw = { width: Math.ceil(width / 6), height: Math.ceil(height / 2), channels: 1 };
  const ripples = Uint8Array.from({ length: raw.width * raw.height }, () => whole(52, 60));
  return sharp(ripples, { raw }).resize(width, height, { fit: 'fill' }).toColourspace('srgb');
}

const paper = (width, height) => sharp({ create: { width, height, channels: 3, background: '#f4efe2' } });

/** Four square tiles from the top left of the photo, at 1 m a pixel. `away` pixels of ground below them are on no tile. */
export class Trials {
  constructor(dir, photo, side, away) {
    Object.assign(this, { dir, photo, side, away });
  }

  cut(left, top, width, height) {
    return this.photo().extract({ left, top, width, height });
  }

  /** Where the photo has too little to spare, its mirror image stands in. */
  elsewhere(width, height, { whole }) {
    const left = whole(0, 2 * this.side - width);
    if (height <= this.away) return this.cut(left, 2 * this.side + whole(0, this.away - height), width, height);
    return this.cut(left, whole(0, 2 * this.side - height), width, height).flop();
  }

  /** A window on the tiles, of 400 to `most` pixels each way, with `spare` around it. */
  window({ whole }, most, spare = 0) {
    const room = 2 * this.side - 2 * spare;
    const [width, height] = [0, 1].map(() => 4 * whole(100, Math.min(most, room, Math.max(this.away, 600)) / 4));
    return [spare + whole(0, room - width), spare + whole(0, room - height), width, height];
  }

  /** `pictures` stand in for the photo's own in the tiles that they name. */
  async layTiles(pictures = {}) {
    const { side } = this;
    for (const [name, [c, r]] of Object.entries(TILES)) {
      const stem = path.join(this.dir, name);
      fs.writeFileSync(`${stem}.jgw`, `1\n0\n0\n-1\n${c * side + 0.5}\n${-r * side - 0.5}\n`);
      await (pictures[name] ?? this.cut(c * side, r * side, side, side)).jpeg({ quality: 90 }).toFile(`${stem}.jpg`);
    }
  }

  /** Covers a share of the picture with a grey photo of other ground, then scales and saves it. */
  async save(name, picture, [width, height], scale, share, random) {
    const covered = Math.round(width * share);
    const laid = await this.covered(picture, [random.whole(0, width - covered), 0, covered, height], random);
    const options = { fit: 'fill', kernel: random.pick(['cubic', 'lanczos3', 'linear']) };
    await this.write(name, laid.resize(Math.round(width * scale), Math.round(height * scale), options), random);
  }

  async covered(picture, [left, top, width, height], random) {
    const input = width * height > 0 && (await bytes(this.elsewhere(width, height, random).flip().greyscale()));
    return sharp(await bytes(sharp(await bytes(picture)).composite(input ? [{ input, left, top }] : [])));
  }

  write(name, picture, random) {
    return picture.jpeg({ quality: random.whole(75, 92) }).toFile(path.join(this.dir, name));
  }

  /** Of 400 tile pixels or more each way, up to half covered, at a scale that is not given. */
  async crop(seed, scales = [1, 1, 2, 3, 4, 5, 0.5, 0.25]) {
    const random = randomFrom(seed);
    const [name, scale] = [`crop${seed}.jpg`, random.pick(scales)];
    const window = this.window(random, scale > 2 ? 520 : 800);
    await this.save(name, this.cut(...window), window.slice(2), scale, random.pick([0, 0.3, 0.5, 0.5]), random);
    return { name, kind: 'crop', corners: cornersOf(window) };
  }

  /** At any scale from ¼ to 10. It is cut on the tile's pixels and then scaled, or scaled and then cut on its own. */
  async freeScale(seed, scale = 0.25 * 40 ** randomFrom(seed + 1e4).next()) {
    const random = randomFrom(seed);
    const [name, share] = [`free${seed}.jpg`, random.pick([0, 0, 0.3, 0.5])];
    const window = this.window(random, scale > 2 ? 520 : 800);
    const [x, y, width, height] = window;
    if (seed % 2 === 0) {
      await this.save(name, this.cut(...window), [width, height], scale, share, random);
      return { name, kind: 'free scale', corners: cornersOf(window) };
    }
    const laid = await this.covered(this.cut(...window), [0, 0, Math.round(width * share), height], random);
    const size = [width, height].map((side) => Math.floor((side - 8 - random.next()) * scale));
    const inner = [
      ...[x, y].map((at) => Math.ceil((at + 2 + random.next()) * scale) / scale - at),
      ...size.map((side) => side / scale),
    ];
    await this.write(name, await warped(laid, cornersOf(inner), size), random);
    return { name, kind: 'free scale', corners: cornersOf(inner).map(([u, v]) => [x + u, y + v]) };
  }

  async turned(seed, degrees = 0.05 * 100 ** randomFrom(seed + 1e4).next()) {
    const random = randomFrom(seed);
    const [name, scale] = [`turned${seed}.jpg`, random.pick([1, 2, 1.5])];
    const window = this.window(random, 600, 40);
    const corners = cornersOf(window, random.pick([degrees, -degrees]));
    const size = window.slice(2).map((side) => side * scale);
    await this.write(name, await warped(this.cut(0, 0, 2 * this.side, 2 * this.side), corners, size), random);
    return { name, kind: 'turned', corners };
  }

  /** The tile shows along one edge only, and the picture is stretched away from that edge by up to 0.6%. */
  async oneSided(seed) {
    const random = randomFrom(seed);
    const [name, scale, stretch] = [`side${seed}.jpg`, random.pick([1, 2, 3]), random.pick([1, 1.002, 1.004, 0.994])];
    const window = this.window(random, 900);
    const [width, height] = window.slice(2);
    const axis = seed % 2;
    const shown = random.whole(110, 170);
    const cover = [0, 0, width, height];
    [cover[axis], cover[axis + 2]] = [random.pick([0, shown]), cover[axis + 2] - shown];
    const size = [width, height].map((side, i) => Math.round(side * scale * (i === axis ? stretch : 1)));
    const laid = await this.covered(this.cut(...window), cover, random);
    await this.write(name, await warped(laid, cornersOf([0, 0, width, height]), size), random);
    return { name, kind: 'one side', corners: cornersOf(window) };
  }

  /** `other` is a photo of another year, on the same grid. */
  async otherYear(seed, other) {
    const random = randomFrom(seed);
    const [name, scale] = [`year${seed}.jpg`, random.pick([1, 2, 4, 1.5, 0.7 + 3 * random.next()])];
    const [left, top, width, height] = this.window(random, 700);
    await this.save(name, other().extract({ left, top, width, height }), [width, height], scale, 0, random);
    return { name, kind: 'other year', corners: cornersOf([left, top, width, height]) };
  }

  /** `kind` is water, blank paper, or ground that is not here. */
  async unrelated(seed, kind) {
    const random = randomFrom(seed);
    const [name, size] = [`stranger${seed}.jpg`, [400, 400]];
    await this.save(name, this.unknowable(kind, 400, random), size, random.pick([1, 2]), 0, random);
    return { name, kind };
  }

  unknowable(kind, side, random) {
    if (kind === 'water') return water(side, side, random);
    return kind === 'blank paper' ? paper(side, side) : this.elsewhere(side, side, random);
  }

  /** Tiles on which nothing can be told apart, and a crop from each kind. */
  async ambiguous(seed) {
    const { side } = this;
    const random = randomFrom(seed);
    const motif = await bytes(this.elsewhere(random.whole(60, 130), random.whole(60, 130), random));
    const orchard = await bytes(paper(side, side).composite([{ input: motif, tile: true }]));
    const twin = await bytes(this.cut(0, 0, side, side));
    await this.layTiles({ 'B-1': sharp(orchard), 'A-2': water(side, side, random), 'B-2': sharp(twin) });
    const crops = Object.entries({ 'repeating ground': orchard, 'identical tiles': twin });
    for (const [i, [, from]] of crops.entries()) {
      const window = { left: random.whole(0, side - 400), top: random.whole(0, side - 400), width: 400, height: 400 };
      await this.save(`twice${i}.jpg`, sharp(from).extract(window), [400, 400], random.pick([1, 2]), 0, random);
    }
    return [...crops.map(([kind], i) => ({ name: `twice${i}.jpg`, kind })), await this.unrelated(seed, 'water')];
  }

  /** A layer of n×n segments of the first tile, at twice its scale. */
  async layer(seed, n) {
    const random = randomFrom(seed);
    const cell = this.side / n;
    const kinds = [
      'right',
      'right',
      'right',
      'a few pixels off',
      'misnamed',
      'misnamed',
      'not here',
      'water',
      'blank paper',
    ];
    const trials = [];
    for (let i = 0; i < n * n; i++) {
      const [col, row, kind] = [i % n, Math.floor(i / n), kinds[(i + seed) % kinds.length]];
      const other = (row * 2 * n + col + random.whole(1, 4 * n * n - 1)) % (4 * n * n);
      const [x, y] = {
        misnamed: [(other % (2 * n)) * cell, Math.floor(other / (2 * n)) * cell],
        'a few pixels off': [col * cell + random.whole(1, 5), row * cell + random.whole(1, 5)],
      }[kind] ?? [col * cell, row * cell];
      const known = kinds.indexOf(kind) <= kinds.indexOf('misnamed');
      const picture = known ? this.cut(x, y, cell, cell) : this.unknowable(kind, cell, random);
      const name = `L${seed}-Ax${n}.${col + 1}-1x${n}.${row + 1}.jpg`;
      await this.save(name, picture, [cell, cell], 2, known ? random.pick([0, 0.3, 0.5, 0.75, 0.9]) : 0, random);
      trials.push({ name, kind });
    }
    return trials;
  }
}

/**
 * From the JSON of `place`: `exact` if every corner is within half of the image's pixel, `near` if none is further out
 * than the doubt says, `understated` if one is, and else `unknown` or `wrong`.
 */
export function judgePlacing({ name, corners }, { tiles, doubts }) {
  const found = tiles.flatMap(({ segments }) => segments).find(({ image }) => image === name);
  if (!found) return 'unknown';
  if (!corners) return 'wrong';
  const [a, d, b, e, east, north] = found.world;
  const gaps = cornersOf([-0.5, -0.5, found.width, found.height]).map(([u, v], i) => [
    east + a * u + b * v - corners[i][0],
    north + d * u + e * v + corners[i][1],
  ]);
  const doubt = doubts.find(({ files }) => files.includes(name));
  if (!doubt)
    return gaps.every(([x, y]) => Math.max(Math.abs(x / a), Math.abs(y / e)) <= 0.5 + 1e-6) ? 'exact' : 'wrong';
  const stated = Number(/\((\d+) pixels?\)/.exec(doubt.message)[1]);
  return gaps.every((gap) => Math.hypot(...gap) <= stated) ? 'near' : 'understated';
}

/** `matches`, `elsewhere`, `unknown` or `wrong`, from the JSON of `check --verify`. */
export function judgeComparison({ name, kind }, { segments }) {
  const { match } = segments.find(({ image }) => image === name);
  const truth = { right: 'matches', 'a few pixels off': 'matches', misnamed: 'elsewhere' }[kind];
  return match === 'unknown' || match === truth ? match : 'wrong';
}
