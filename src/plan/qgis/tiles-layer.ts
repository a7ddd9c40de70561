// The downloads as one layer, to go under the eras. It has no overviews, which would take decoding every tile.

import path from 'node:path';
import type { Settings } from '../../choices/choices.ts';
import { attempt, orNothing } from '../../common/errors.ts';
import { fitsXml, fold, isGarbled, some } from '../../common/text.ts';
import { clearnessOf } from '../../folder/clearness.ts';
import { type Directory, headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { ON_THE_MAP } from '../../folder/footprints.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { type PlacedTile, ROUNDING, tileHeader } from '../../folder/tile.ts';
import { withoutFalseAlpha } from '../../folder/tile-bands.ts';
import { readTileFacts } from '../../folder/tile-facts.ts';
import type { Crs } from '../../formats/crs/crs.ts';
import { TILES_VRTS } from '../../formats/qlr.ts';
import { isResaved } from '../../formats/resaved.ts';
import { sealOfVrt } from '../../formats/seal.ts';
import { type LayerVrt, mosaicOf, type VrtSource, vrtText } from '../../formats/vrt-write.ts';
import { type Affine, isRotated, length, offset, type Size, sizeKey } from '../../geo/affine.ts';
import { grown, intersection, windowOf } from '../../geo/window.ts';
import type { Note } from '../../notes/notes.ts';
import { alike, GDAL_MAX_SIDE, type Reasons } from './layer-vrts.ts';
import { existingVrt, filesOpened, textOf } from './stale.ts';

/** In a tile's pixels: a tile this near to a layer is beside it. */
const BESIDE_LAYER = 2;

/** An image of another layer. */
interface Piece {
  readonly affine: Affine;
  readonly header: Size;
  readonly crs?: Crs;
}

function sourceOfTile(folder: Folder, tile: PlacedTile, crsOf: (own?: Crs) => Crs | undefined): VrtSource[] {
  const [{ imageDir, image, affine }, header] = [tile, tileHeader(tile)];
  if (!image || !header || isRotated(affine) || isGarbled(image) || !fitsXml(image)) return [];
  const relative = path.relative(folder.dir.path, path.join(imageDir.path, image)).replaceAll(path.sep, '/');
  const crs = crsOf(orNothing(attempt(() => readTileFacts(tile)))?.crs);
  const drawn = withoutFalseAlpha({ dir: imageDir, name: image }, header);
  return [{ image: relative, header: drawn, affine, crs, ...clearnessOf(imageDir, image, header) }];
}

/** The name that our `layers.qlr` opens it by, if it does. */
export function tilesVrtHere(dir: Directory, layers: readonly LayerVrt[]): string | undefined {
  const opened = filesOpened(dir);
  return TILES_VRTS.findLast((name) => opened?.includes(name) && !layers.some((vrt) => fold(vrt.name) === name));
}

/** Of the tiles under or beside `others`, or of all if there are none. */
export function tilesVrt(
  folder: Folder,
  layers: readonly LayerVrt[],
  others: readonly Piece[],
  settings: Settings,
): { vrt?: LayerVrt; notes: Note[] } {
  const { dir } = folder;
  const boxes = others.map(({ affine, header }) => windowOf(ON_THE_MAP, affine, header));
  const isWanted = (tile: PlacedTile): boolean => {
    const size = tileHeader(tile);
    const box = size && grown(windowOf(ON_THE_MAP, tile.affine, size), BESIDE_LAYER * length(tile.affine.across));
    return box !== undefined && (boxes.length === 0 || boxes.some((other) => intersection(box, other)));
  };
  const theirs = others.find(({ crs }) => crs)?.crs;
  const found = folder.cornersWithImages.tiles
    .filter(isWanted)
    .flatMap((tile) => sourceOfTile(folder, tile, (own) => settings.crs ?? own ?? theirs))
    // The finest is drawn last, and so on top.
    .sort((a, b) => length(b.affine.across) - length(a.affine.across));
  const leftOut: Reasons = new Map();
  const [first, ...rest] = alike(found, leftOut);
  const notes = [...leftOut].map(
    ([reason, files]): Note => ({
      kind: 'left-out',
      message: `Left out of the layer of tiles because ${reason}: ${some(files)}.`,
      files,
    }),
  );
  const size = first && mosaicOf([first, ...rest]).size;
  if (!first || !size || Math.max(size.width, size.height) > GDAL_MAX_SIDE) return { notes };

  const text = vrtText([first, ...rest]);
  const [usual, spare] = TILES_VRTS;
  const isOursAlready = (): boolean => {
    const now = textOf(dir, usual) ?? '';
    return sealOfVrt(now) !== undefined || isResaved(text, Buffer.from(now));
  };
  const isFree = !layers.some(({ name }) => fold(name) === usual) && (!dir.find(usual) || isOursAlready());
  const name = tilesVrtHere(dir, layers) ?? (isFree ? usual : spare);
  const images = [...folder.downloads, ...found].flatMap(({ image }) => image ?? []);
  return { vrt: { name, sources: [first, ...rest], images, text }, notes };
}

/** Of a layer that is on the map. */
function piecesOf(dir: Directory, file: string): Piece[] {
  if (file.endsWith('.vrt'))
    return [...(existingVrt(dir, file)?.sources.values() ?? [])].map(({ size, affine }) => ({ header: size, affine }));
  const header = headerOf(dir, file);
  const affine = header && gdalViewOf(dir, file, header).affine;
  return header && affine ? [{ header, affine }] : [];
}

/** The images of the tiles that the layer would have if it were made again, and has not. */
export function newTiles(folder: Folder, settings: Settings): string[] {
  const { dir } = folder;
  const name = tilesVrtHere(dir, []);
  const listed = name ? existingVrt(dir, name)?.sources : undefined;
  if (!listed) return [];
  const others = (filesOpened(dir) ?? []).flatMap((file) => (file === name ? [] : piecesOf(dir, file)));
  const sources = tilesVrt(folder, [], others, settings).vrt?.sources ?? [];
  return sources.flatMap(({ image }) => (listed.has(image) ? [] : image));
}

/** A tile that has been added since makes nothing wrong, so only those that it lists are looked at. */
export function whyTilesAreStale(folder: Folder, name: string): string | undefined {
  const now = existingVrt(folder.dir, name);
  if (!now?.isComplete) return now && 'it is empty or cut short';
  const tiles = new Map(folder.downloads.map((tile) => [path.join(tile.imageDir.path, tile.image ?? ''), tile]));
  for (const [image, { size, affine }] of now.sources) {
    const tile = tiles.get(path.resolve(folder.dir.path, image));
    if (folder.dir.identity(image) === undefined) return `${image} has gone`;
    const header = tile && tileHeader(tile);
    if (header && sizeKey(header) !== sizeKey(size)) return `${image} has another size now`;
    if (tile && !(offset(tile.affine, affine, size).pixels <= ROUNDING)) return `${image} has moved`;
  }
  return undefined;
}
