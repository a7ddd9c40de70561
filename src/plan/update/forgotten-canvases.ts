// A folder that is copied without its memory still has its canvases, and a bare one would hide the eras beneath it.

import type { Watch } from '../../common/progress.ts';
import type { DeedWithFiles } from '../../disk/memorise.ts';
import type { PlannedFile } from '../../disk/planned-file.ts';
import type { Lookout } from '../../evidence/lookout.ts';
import { groundTile, pictureFile } from '../../evidence/pictures.ts';
import { worldFilesOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import type { Affine } from '../../geo/affine.ts';
import { liesWithin } from '../../geo/cover.ts';
import { windowOf } from '../../geo/window.ts';
import { tilesUnder } from '../../identify/span.ts';
import { deedFor } from '../deeds.ts';
import { showsSamePixels } from '../exports/forgotten-cuts.ts';
import { filesOpened } from '../qgis/stale.ts';

/** Does it have whole tiles, and show nothing but them? */
async function showsOnlyTiles(folder: Folder, file: string, ground: Affine, watch: Watch): Promise<boolean> {
  const picture = pictureFile(folder.dir, file);
  if (!picture) return false;
  const tiles = tilesUnder(folder, ground, picture.size, undefined, file).flatMap((tile) => groundTile(tile) ?? []);
  const areWhole = tiles.every(({ size, affine }) =>
    liesWithin({ ...size, ground: affine }, { ...picture.size, ground }),
  );
  const segments = tiles.map(({ affine, ...tile }) => ({ ...tile, window: windowOf(ground, affine, tile.size) }));
  return tiles.length > 0 && areWhole && (await showsSamePixels({ picture, segments }, watch)) === true;
}

function asCanvas(folder: Folder, file: string, ground: Affine): DeedWithFiles {
  const files = worldFilesOf(folder.dir, file).map(
    (name): PlannedFile => ({ name, kind: 'world', action: 'unchanged' }),
  );
  return { deed: deedFor(folder, 'canvas', file, ground, {}), files };
}

/**
 * Where no export is remembered: the pictures with a world file that the last update made no layer of, and that are just
 * their tiles joined. The lookout's folder has them for canvases from then on.
 */
export async function forgottenCanvases(lookout: Lookout, watch: Watch): Promise<DeedWithFiles[]> {
  const { folder } = lookout;
  const { dir, memory } = folder;
  const layers = memory.holding.every(({ did }) => did === 'canvas') ? filesOpened(dir) : undefined;
  const found: DeedWithFiles[] = [];
  for (const file of layers ? folder.withRole('loose').filter((name) => !layers.includes(name)) : []) {
    const ground = worldFilesOf(dir, file).length > 0 ? gdalViewOf(dir, file).affine : undefined;
    if (ground && (await showsOnlyTiles(folder, file, ground, watch))) found.push(asCanvas(folder, file, ground));
  }
  lookout.takeAsDone(found.map(({ deed }) => deed));
  // A review may be planned several times before it is written.
  const foundBefore = memory.holding.filter(({ did, fingerprint }) => did === 'canvas' && !fingerprint);
  return [...foundBefore.flatMap(({ file, ground }) => (ground ? asCanvas(folder, file, ground) : [])), ...found];
}
