// A folder that is copied without its memory still has its canvases, and a bare one would hide the eras beneath it.

import type { Watch } from '../../common/progress.ts';
import type { DeedWithFiles } from '../../disk/memorise.ts';
import type { PlannedFile } from '../../disk/planned-file.ts';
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

/** The pictures with a world file that the last update made no layer of, and that are just their tiles joined. */
export async function forgottenCanvases(folder: Folder, watch: Watch): Promise<DeedWithFiles[]> {
  const { dir } = folder;
  const layers = filesOpened(dir);
  const found: DeedWithFiles[] = [];
  for (const file of layers ? folder.withRole('loose').filter((name) => !layers.includes(name)) : []) {
    const [world] = worldFilesOf(dir, file);
    const ground = world && gdalViewOf(dir, file).affine;
    if (!ground || !(await showsOnlyTiles(folder, file, ground, watch))) continue;
    const files: PlannedFile[] = [{ name: world, kind: 'world', action: 'unchanged' }];
    found.push({ deed: deedFor(folder, 'canvas', file, ground, {}), files });
  }
  return found;
}
