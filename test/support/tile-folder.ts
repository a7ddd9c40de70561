// Folders in memory for the five steps, with tiles at any position and of any size.
import { planTile } from '../../src/plan/segments/plan-tile.ts';
import { at, Scene, SETTINGS } from './scene.ts';

/** Each tile is `[x, y, width, height]` in tile pixels. With no width it is a world file alone. */
export function sceneWith(tiles) {
  const scene = new Scene([]);
  for (const [name, [x, y, width, height]] of Object.entries(tiles)) {
    if (width) scene.picture(`${name}.jpg`, width, height);
    scene.world(`${name}.jpg`, at(x, y));
  }
  return scene;
}

export function planFor({ folder }, settings = {}, tile = 'A-1') {
  return planTile(folder, { ...SETTINGS, base: folder.tileNamed(tile), ...settings });
}

/** The kinds of a plan's doubts and notices, leaving out the notice that these folders have no CRS. */
export function noteKinds({ doubts, notices }) {
  return [...doubts, ...notices].map(({ kind }) => kind).filter((kind) => kind !== 'no-crs');
}
