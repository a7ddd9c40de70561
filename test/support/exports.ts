// A folder of tiles, and a mapper who exports pictures of their ground. The truth is how each picture was made.
import sharp from 'sharp';
import { expect } from 'vitest';
import { makeGround } from '../../scripts/ground.js';
import { Sandbox, world } from './sandbox.ts';
import { drawn, info } from './tools.ts';

/** Of each tile, in metres and in pixels. The ground is three tiles each way, and starts at (0, 0). */
export const SIDE = 320;
let ground: Promise<() => sharp.Sharp> | undefined;

export class Mapper {
  constructor(
    public box,
    readonly photo,
  ) {}

  /** `tiles` are named by their column and row, as A-1 is the top left. */
  static async with(...tiles) {
    ground ??= makeGround(3 * SIDE, 3 * SIDE, 11);
    const mapper = new Mapper(new Sandbox(), await ground);
    for (const name of tiles) await mapper.download(name);
    return mapper;
  }

  cut([left, top, width, height]) {
    return this.photo().extract({ left, top, width, height });
  }

  async download(name) {
    const [x, y] = [SIDE * (name.charCodeAt(0) - 65), SIDE * (Number(name.slice(2)) - 1)];
    await this.cut([x, y, SIDE, SIDE])
      .jpeg({ quality: 90 })
      .toFile(this.box.path(`${name}.jpg`));
    this.box.put({ [`${name}.jgw`]: world(x + 0.5, -y - 0.5, 1) });
  }

  /** `mark` is a shade that tells one export from the next. A `covered` picture shows nothing of the tiles. */
  async export(name, window, { scale = 2, mark = 0, covered = false } = {}) {
    const [width, height] = window.slice(2).map((side) => side * scale);
    const plain = this.cut(window).resize(width, height, { kernel: 'nearest' });
    const scaled = await (covered ? plain.flop().flip().blur(6) : plain).png({ compressionLevel: 0 }).toBuffer();
    const input = { create: { width: 96, height: 96, channels: 3, background: { r: mark, g: mark, b: mark } } };
    const marked = sharp(scaled)
      .composite([{ input, left: width - 112, top: 16 }])
      .removeAlpha();
    await (name.endsWith('.jpg') ? marked.jpeg({ quality: 90, progressive: true }) : marked).toFile(
      this.box.path(name),
    );
  }

  /** What `layers.qlr` opens, by layer, from the top down. */
  layers() {
    const found = this.box.read('layers.qlr').matchAll(/name="([^"]*)" source="\.\/([^"]*)"/g);
    return Object.fromEntries([...found].map(([, name, file]) => [name, file]));
  }

  /** GDAL shows the export's present pixels, in its layer, at their true place. */
  async expectOnMap(name, [x, y, width, height]) {
    const file = this.layers()[name.replace(/\.\w+$/, '')];
    const { geoTransform: t, size } = info(this.box, file);
    const { data, info: own } = await sharp(this.box.path(name))
      .removeAlpha()
      .raw()
      .toBuffer({ resolveWithObject: true });
    expect(t[1] * own.width, name).toBeCloseTo(width, 1);
    const [left, top] = [(x - t[0]) / t[1], (-y - t[3]) / t[5]];
    expect(Math.hypot(left - Math.round(left), top - Math.round(top)), name).toBeLessThan(0.3);
    const pixels = drawn(this.box, file);
    let [shown, far] = [0, 0];
    for (let i = 0; i < size[0] * size[1]; i++) shown += pixels[4 * i + 3] > 0;
    for (let i = 0; i < own.width * own.height; i += 7) {
      const at = (Math.round(top) + Math.floor(i / own.width)) * size[0] + Math.round(left) + (i % own.width);
      far += !(Math.abs(pixels[4 * at + 1] - data[3 * i + 1]) <= 24);
    }
    expect([shown, height / t[1]].map(Math.round), name).toEqual([own.width * own.height, own.height]);
    // JPEG rings at the mark's edge. A mark of another shade would be four times this.
    expect(far / ((own.width * own.height) / 7), name).toBeLessThan(0.0015);
  }

  /** `check` passes, and another update changes no byte. */
  async expectSettled() {
    expect((await this.box.json('check')).faults).toEqual([]);
    const before = this.box.snapshot();
    expect(await this.box.json('update -y')).toMatchObject({ code: 0, written: false });
    expect(this.box.snapshot()).toEqual(before);
  }
}

export const tilesOf = (col, row, columns, rows) => [col * SIDE, row * SIDE, columns * SIDE, rows * SIDE];
