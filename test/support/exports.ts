// A folder of tiles, and a mapper who exports pictures of their ground. The truth is how each picture was made.
import fs from 'node:fs';
import sharp from 'sharp';
import { expect } from 'vitest';
import { makeGround } from '../../scripts/ground.js';
import { isAlike, layersOf, piecesOf, pixelsOf, pointsIn, shownAt } from './map.ts';
import { Sandbox, world } from './sandbox.ts';
import { drawn, info, isInstalled } from './tools.ts';

/** Of each tile, in metres and in pixels. The ground is three tiles each way, and starts at (0, 0). */
export const SIDE = 320;
export const tilesOf = (col, row, columns, rows) => [col * SIDE, row * SIDE, columns * SIDE, rows * SIDE];
export const stemOf = (name) => name.replace(/\.\w+$/, '');

const photos = new Map();

/** All the ground. Photo 0 is what the tiles show, and the others are old photos that look nothing like it. */
export function photoOf(number) {
  if (!photos.has(number)) photos.set(number, makeGround(3 * SIDE, 3 * SIDE, 11 + 100 * number));
  return photos.get(number);
}

export class Mapper {
  constructor(
    public box,
    readonly photo,
  ) {}

  /** `tiles` are named by their column and row, as A-1 is the top left. */
  static async with(...tiles) {
    const mapper = new Mapper(new Sandbox(), await photoOf(0));
    for (const name of tiles) await mapper.download(name);
    return mapper;
  }

  cut([left, top, width, height], photo = this.photo) {
    return photo().extract({ left, top, width, height });
  }

  async download(name) {
    const [x, y] = [SIDE * (name.charCodeAt(0) - 65), SIDE * (Number(name.slice(2)) - 1)];
    await this.cut([x, y, SIDE, SIDE])
      .jpeg({ quality: 90 })
      .toFile(this.box.path(`${name}.jpg`));
    this.box.put({ [`${name}.jgw`]: world(x + 0.5, -y - 0.5, 1) });
  }

  /**
   * `mark` is a shade that tells one export from the next. A `covered` picture shows nothing of the tiles, and is blurred;
   * one of an `old` photo shows nothing of them either, but can be found on another of that photo.
   */
  async export(name, window, { scale = 2, mark = 0, covered = false, old = 0 } = {}) {
    const [width, height] = window.slice(2).map((side) => side * scale);
    const plain = this.cut(window, await photoOf(old)).resize(width, height, { kernel: 'nearest' });
    const scaled = await (covered ? plain.flop().flip().blur(6) : plain).png({ compressionLevel: 0 }).toBuffer();
    const input = { create: { width: 96, height: 96, channels: 3, background: { r: mark, g: mark, b: mark } } };
    const marked = sharp(scaled)
      .composite([{ input, left: width - 112, top: 16 }])
      .removeAlpha();
    await (name.endsWith('.jpg') ? marked.jpeg({ quality: 90, progressive: true }) : marked).toFile(
      this.box.path(name),
    );
  }

  /** A canvas of whole tiles, from the one named `base`. */
  async canvas(name, base, span, ...more) {
    const { code, err } = await this.box.run(['canvas', '-b', base, '--span', span, '--name', name, '-y', ...more]);
    expect(code, err).toBe(0);
  }

  rename(from, to) {
    fs.renameSync(this.box.path(from), this.box.path(to));
  }

  /** As if it had been saved a minute from now. */
  postdate(name) {
    const later = new Date(Date.now() + 60_000);
    fs.utimesSync(this.box.path(name), later, later);
  }

  layers() {
    return layersOf(this.box);
  }

  /** The export as it is now, lying on `window`. */
  async pictureAt(name, window) {
    return { pixels: await pixelsOf(this.box.path(name)), window };
  }

  /** A layer shows these pictures at their true places, the last on top, and nothing else. */
  async expectLayer(layer, pictures) {
    const pieces = await piecesOf(this.box, layer);
    const pairs = pointsIn(tilesOf(-1, -1, 5, 5), 3).map((at) => [shownAt(pieces, ...at), shownAt(pictures, ...at)]);
    const shown = pairs.filter(([, wanted]) => wanted);
    expect(pairs.filter(([got, wanted]) => !got !== !wanted).length, `ground of ${layer}`).toBe(0);
    // JPEG rings at the mark's edge. A mark of another shade would be four times this.
    expect(shown.filter((pair) => !isAlike(...pair)).length / shown.length, layer).toBeLessThan(0.0015);
  }

  /** The export's layer shows its present pixels, at their true place. GDAL is asked too, where there is one. */
  async expectOnMap(name, window) {
    const picture = await this.pictureAt(name, window);
    await this.expectLayer(stemOf(name), [picture]);
    if (isInstalled('gdalinfo')) this.expectDrawnByGdal(this.layers()[stemOf(name)], picture);
  }

  expectDrawnByGdal(file, { pixels: own, window: [x, y, width, height] }) {
    const { geoTransform: t, size } = info(this.box, file);
    expect(t[1] * own.width, file).toBeCloseTo(width, 1);
    const [left, top] = [(x - t[0]) / t[1], (-y - t[3]) / t[5]];
    expect(Math.hypot(left - Math.round(left), top - Math.round(top)), file).toBeLessThan(0.3);
    const pixels = drawn(this.box, file);
    let [shown, far] = [0, 0];
    for (let i = 0; i < size[0] * size[1]; i++) shown += pixels[4 * i + 3] > 0;
    let painted = 0;
    for (let i = 0; i < own.width * own.height; i++) painted += own.data[4 * i + 3] > 0;
    for (let i = 0; i < own.width * own.height; i += 7) {
      if (own.data[4 * i + 3] === 0) continue;
      const at = (Math.round(top) + Math.floor(i / own.width)) * size[0] + Math.round(left) + (i % own.width);
      far += !(Math.abs(pixels[4 * at + 1] - own.data[4 * i + 1]) <= 24);
    }
    expect([shown, height / t[1]].map(Math.round), file).toEqual([painted, own.height]);
    expect(far / (painted / 7), file).toBeLessThan(0.0015);
  }

  /** Runs `update`, and gives its exit code, the codes of its doubts and notices, and its exports in a line each. */
  async update(...flags) {
    const report = await this.box.json(['update', '-y', ...flags]);
    const kinds = (notes) => [...new Set(notes.map(({ code }) => code))].filter((code) => code !== 'no-crs');
    const exports = report.exports.map(({ file, state, action }) => `${file} ${state} ${action}`);
    const [doubts, notices, errors] = [report.doubts, report.notices, report.errors].map(kinds);
    return { code: report.code, doubts, notices, errors, exports, report };
  }

  /** `check` passes, and another update changes no byte. */
  async expectSettled() {
    expect((await this.box.json('check')).faults).toEqual([]);
    const before = this.box.snapshot();
    expect(await this.box.json('update -y')).toMatchObject({ code: 0, written: false });
    expect(this.box.snapshot()).toEqual(before);
  }
}
