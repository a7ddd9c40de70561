import type sharp from 'sharp';
import { makeGround } from '../../scripts/ground.js';
import { Sandbox } from './sandbox.ts';
import { Trials } from './trials.js';

/** The side of each of the four tiles, which start at (0, 0) and have 1 m pixels. */
export const TILE_SIDE = 600;
const AWAY = 500;
let made: Promise<() => sharp.Sharp> | undefined;

/** Tiles A-1, B-1, A-2 and B-2, of generated ground. */
export async function fourTiles() {
  made ??= makeGround(2 * TILE_SIDE, 2 * TILE_SIDE + AWAY, 7);
  const box = new Sandbox();
  const trials = new Trials(box.dir, await made, TILE_SIDE, AWAY);
  await trials.layTiles();
  /** Saves a window of the ground, scaled. */
  const save = (name, [left, top, width, height], scale = 1) =>
    trials
      .cut(left, top, width, height)
      .resize(Math.round(width * scale), Math.round(height * scale), { kernel: 'nearest' })
      .toFile(box.path(name));
  return { box, trials, save };
}

export const groundAt = (x, y, scale = 1) => [x, 1 / scale, 0, -y, 0, -1 / scale];
