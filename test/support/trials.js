// Seeded trials of `place` and `--verify` on any picture of ground. The truth is how each image was made.
import fs from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { randomFrom } from '../../scripts/random.js';

const TILES = { 'A-1': [0, 0], 'B-1': [1, 0], 'A-2': [0, 1], 'B-2': [1, 1] };
const bytes = (image) => image.png({ compressionLevel: 0 }).toBuffer();

function water(width, height, { whole }) {
  const raw = { width: Math.ceil(width / 6), height: Math.ceil(height / 2), channels: 1 };
  const ripples = Uint8Array.from({ length: raw.width * raw.height }, () => whole(52, 60));
  return sharp(ripples, { raw }).resize(width, height, { fit: 'fill' }).toColourspace('srgb');
}

const paper = (width, height) => sharp({ create: { width, height, channels: 3, background: '#f4efe2' } });

/** Four square tiles from the top left of the photo, at 1 m a pixel. The ground below them is not on any tile. */
export class Trials {
  constructor(dir, photo, side, away) {
    Object.assign(this, { dir, photo, side, away });
  }

  cut(left, top, width, height) {
    return this.photo().extract({ left, top, width, height });
  }

  elsewhere(width, height, { whole }) {
    return this.cut(whole(0, 2 * this.side - width), 2 * this.side + whole(0, this.away - height), width, height);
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
    const cover = covered > 0 && {
      input: await bytes(this.elsewhere(covered, height, random).flip().greyscale()),
      left: random.whole(0, width - covered),
      top: 0,
    };
    const laid = await bytes(sharp(await bytes(picture)).composite(cover ? [cover] : []));
    await sharp(laid)
      .resize(width * scale, height * scale, { fit: 'fill', kernel: random.pick(['cubic', 'lanczos3', 'linear']) })
      .jpeg({ quality: random.whole(75, 92) })
      .toFile(path.join(this.dir, name));
  }

  /** Of 400 tile pixels or more each way, up to half covered, at a scale that is not given. */
  async crop(seed, scales = [1, 1, 2, 3, 4, 5, 0.5, 0.25]) {
    const random = randomFrom(seed);
    const [name, scale] = [`crop${seed}.jpg`, random.pick(scales)];
    const size = [0, 1].map(() => 4 * random.whole(100, Math.min(scale > 2 ? 130 : 200, this.away / 4)));
    const [x, y] = size.map((length) => random.whole(0, 2 * this.side - length));
    await this.save(name, this.cut(x, y, ...size), size, scale, random.pick([0, 0.3, 0.5, 0.5]), random);
    return { name, kind: 'crop', x, y, scale };
  }

  /** `kind` is water, blank paper, or ground that is not here. */
  async stranger(seed, kind) {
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
    return [...crops.map(([kind], i) => ({ name: `twice${i}.jpg`, kind })), await this.stranger(seed, 'water')];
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

/** `exact`, `near`, `unknown` or `wrong`, from the JSON of `place`. */
export function judgePlacing({ name, x, y, scale }, { tiles, doubts }) {
  const found = tiles.flatMap(({ segments }) => segments).find(({ image }) => image === name);
  if (!found) return 'unknown';
  const [pixel, , , , east, north] = found.world;
  const gap = Math.hypot(east - pixel / 2 - x, north + pixel / 2 + y);
  const isNear = doubts.some(({ files }) => files.includes(name));
  if (!(Math.abs(pixel * scale - 1) < 1e-6 && gap < (isNear ? 8 : 0.5) / Math.min(scale, isNear ? 1 : scale)))
    return 'wrong';
  return isNear ? 'near' : 'exact';
}

/** `matches`, `elsewhere`, `unknown` or `wrong`, from the JSON of `check --verify`. */
export function judgeComparison({ name, kind }, { segments }) {
  const { match } = segments.find(({ image }) => image === name);
  const truth = { right: 'matches', 'a few pixels off': 'matches', misnamed: 'elsewhere' }[kind];
  return match === 'unknown' || match === truth ? match : 'wrong';
}
