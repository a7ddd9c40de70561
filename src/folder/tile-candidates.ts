// Lists everything that has a map position and so might be a tile. find-tiles.ts decides which ones are.

import { groupBy } from '../common/collections.ts';
import { fold } from '../common/text.ts';
import { extensionOf, IMAGE_TYPES, stemOf, WORLD_EXTENSIONS } from '../formats/file-types.ts';
import { layerBeyond } from '../names/beyond.ts';
import { looksLikeSegment } from '../names/names.ts';
import type { Directory } from './directory.ts';
import { ownPosition } from './gdal-view.ts';
import { type Tile, tileOf, tilesOf } from './tile.ts';

function isNamedAsOurSegment(file: string): boolean {
  return looksLikeSegment(file) || layerBeyond(file) !== undefined;
}

/** A candidate for each world file in `dir`. If its image is not beside it, the image is looked for in `otherDir`. */
function withWorldFiles(dir: Directory, otherDir: Directory | undefined): Tile[] {
  const worldFiles = dir.names.filter(
    (file) => WORLD_EXTENSIONS.includes(extensionOf(file)) && !isNamedAsOurSegment(file),
  );
  return tilesOf(dir, worldFiles).map((tile) =>
    tile.image || !otherDir ? tile : tileOf(dir, tile.file, tile.name, otherDir),
  );
}

/** A candidate for each image that needs no world file, such as a GeoTIFF. Images with one of `takenStems` are skipped. */
function withOwnPosition(dir: Directory, takenStems: ReadonlySet<string>): Tile[] {
  const images = dir.names
    .filter((file) => IMAGE_TYPES.has(extensionOf(file)) && !isNamedAsOurSegment(file))
    .filter((image) => !takenStems.has(fold(stemOf(image))) && ownPosition(dir, image));
  const imagesByStem = groupBy(images, (image) => fold(stemOf(image)));
  return images.map((image) => {
    const stem = stemOf(image);
    const hasUniqueStem = imagesByStem.get(fold(stem))?.length === 1;
    return { name: hasUniqueStem ? stem : image, stem, file: image, dir, image, imageDir: dir };
  });
}

/**
 * Everything that might be a tile, in the working folder and in the `--tiles` folder. Where both have the same stem, the
 * `--tiles` folder wins; and a world file wins over an image's own position.
 */
export function tileCandidates(workingDir: Directory, tilesDir: Directory | undefined): Tile[] {
  const candidates: Tile[] = [];
  const takenStems = new Set<string>();
  const addUnlessTaken = (tiles: readonly Tile[]): void => {
    const newTiles = tiles.filter(({ stem }) => !takenStems.has(fold(stem)));
    for (const tile of newTiles) {
      candidates.push(tile);
      takenStems.add(fold(tile.stem));
    }
  };
  const dirs = tilesDir ? [tilesDir, workingDir] : [workingDir];
  for (const dir of dirs) {
    const otherDir = dirs.find((other) => other !== dir);
    addUnlessTaken(withWorldFiles(dir, otherDir));
  }
  for (const dir of dirs) addUnlessTaken(withOwnPosition(dir, takenStems));
  return candidates;
}
