// Recognises canvases in a folder that was copied without its memory. Otherwise a bare canvas would become a layer, and
// hide the eras beneath it.

import { isDefined } from '../../common/collections.ts';
import type { Watch } from '../../common/progress.ts';
import type { EntryWithFiles } from '../../disk/add-to-history.ts';
import type { PlannedFile } from '../../disk/planned-file.ts';
import { pictureFile, referenceTile } from '../../evidence/pictures.ts';
import type { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import { worldFilesOf } from '../../folder/directory.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import type { Affine } from '../../geo/affine.ts';
import { liesWithin } from '../../geo/footprint.ts';
import { windowOf } from '../../geo/window.ts';
import { tilesUnder } from '../../identify/span.ts';
import { historyEntryFor } from '../history-entries.ts';
import { filesOpened } from '../qgis/stale.ts';

/** Whether the picture covers whole tiles, and shows nothing but their pixels. */
async function showsOnlyTiles(
  matcher: PixelMatcher,
  file: string,
  geoTransform: Affine,
  watch: Watch,
): Promise<boolean> {
  const { folder } = matcher;
  const picture = pictureFile(folder.dir, file);
  if (!picture) return false;
  const tiles = tilesUnder(folder, geoTransform, picture.size, undefined, file).map(referenceTile).filter(isDefined);
  const footprint = { ...picture.size, geoTransform };
  const coversWholeTiles = tiles.every(({ size, affine }) => liesWithin({ ...size, geoTransform: affine }, footprint));
  if (tiles.length === 0 || !coversWholeTiles) return false;
  const segments = tiles.map(({ affine, ...tile }) => ({ ...tile, window: windowOf(geoTransform, affine, tile.size) }));
  return (await matcher.showsSamePixels({ picture, segments }, watch)) === true;
}

/**
 * A history entry for each picture that has a world file, is not in layers.qlr, and is just its tiles joined. There are
 * none if the memory knows any export, or if there is no layers.qlr to say what the last update made a layer of.
 */
export async function findForgottenCanvases(matcher: PixelMatcher, watch: Watch): Promise<EntryWithFiles[]> {
  const { folder } = matcher;
  const { dir, memory } = folder;
  const layers = memory.validEntries.every(({ did }) => did === 'canvas') ? filesOpened(dir) : undefined;
  if (!layers) return [];

  const canvases: EntryWithFiles[] = [];
  for (const file of folder.withRole('loose')) {
    const worldFiles = layers.includes(file) ? [] : worldFilesOf(dir, file);
    const geoTransform = worldFiles.length > 0 ? gdalViewOf(dir, file).affine : undefined;
    if (!geoTransform || !(await showsOnlyTiles(matcher, file, geoTransform, watch))) continue;
    const files = worldFiles.map((name): PlannedFile => ({ name, kind: 'world', action: 'unchanged' }));
    canvases.push({ historyEntry: historyEntryFor(folder, 'canvas', file, geoTransform, {}), files });
  }
  return canvases;
}
