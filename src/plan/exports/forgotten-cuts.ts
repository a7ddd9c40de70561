// Pictures whose layer is here, with no memory of the cut: it was made by hand, or the folder was copied without it.

import { groupBy } from '../../common/collections.ts';
import type { Watch } from '../../common/progress.ts';
import { fold } from '../../common/text.ts';
import type { FileKind, PlannedFile } from '../../disk/planned-file.ts';
import { pictureFile } from '../../evidence/pictures.ts';
import type { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import { headerOf, worldFilesOf } from '../../folder/directory.ts';
import { isNewerThanAll } from '../../folder/file-times.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { filesOwnedBy } from '../../folder/memory.ts';
import { transparencyInfoOf } from '../../folder/transparency-info.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { VrtSource } from '../../formats/vrt-write.ts';
import { type Affine, isRotated } from '../../geo/affine.ts';
import { area, grown, intersection, wholeOf, windowOf } from '../../geo/window.ts';
import { layerBeyond } from '../../names/beyond.ts';
import { layerOf } from '../../names/names.ts';

export interface ForgottenCut {
  readonly file: string;
  readonly layer: string;
  readonly segments: readonly string[];
}

/** In a picture's pixels: the legacy origin puts a segment this far over its neighbour's ground. */
const EDGE_MARGIN_PIXELS = 8;

/** Of these pictures, those that have segments under the layer name that cutting them would give, from no known export. */
export function forgottenCuts(folder: Folder, files: readonly string[]): ForgottenCut[] {
  if (files.length === 0) return [];
  const { names, memory } = folder;
  const segmentImages = folder.tiles.flatMap((tile) => folder.imagesOf(tile)).filter(({ role }) => role === 'segment');
  const byLayer = groupBy(segmentImages, (image) => fold(layerOf(image)));
  const beyondByLayer = groupBy(folder.withRole('beyond'), (file) => fold(layerBeyond(file) ?? ''));
  const rememberedFiles = new Set(memory.all.flatMap(filesOwnedBy));
  return files.flatMap((file) => {
    const [tile] = names.borneBy(file);
    const layer = names.layerCutFrom(file);
    const ofLayer = byLayer.get(fold(layer)) ?? [];
    const onTiles = tile ? folder.imagesOf(tile).filter((image) => ofLayer.includes(image)) : ofLayer;
    const segments = [...onTiles.map((image) => image.file), ...((!tile && beyondByLayer.get(fold(layer))) || [])];
    return onTiles.length > 0 && !segments.some((name) => rememberedFiles.has(name)) ? { file, layer, segments } : [];
  });
}

export function isNewerThanLayer({ dir }: Folder, { file, segments }: ForgottenCut): boolean {
  return isNewerThanAll(dir, file, segments);
}

/** Nothing unless every segment is on the map. */
export function placedSegments({ dir }: Folder, { segments }: ForgottenCut): VrtSource[] | undefined {
  const placed = segments.flatMap((image) => {
    const header = headerOf(dir, image);
    const affine = header && gdalViewOf(dir, image, header).affine;
    return header && affine && !isRotated(affine)
      ? { image, header, affine, ...transparencyInfoOf(dir, image, header) }
      : [];
  });
  return placed.length === segments.length ? placed : undefined;
}

/** Those that share more than a sliver with the picture. */
export function segmentsOn(
  { dir }: Folder,
  file: string,
  geoTransform: Affine,
  all: readonly VrtSource[],
): VrtSource[] {
  const inside = grown(wholeOf(dir.header(file)), -EDGE_MARGIN_PIXELS);
  return all.filter(({ affine, header }) => area(intersection(windowOf(geoTransform, affine, header), inside)) > 0);
}

/** Whether some segments show just what the picture does at this position, or undefined if one cannot be decoded. */
export async function showsSame(
  matcher: PixelMatcher,
  file: string,
  geoTransform: Affine,
  sources: readonly VrtSource[],
  watch: Watch,
): Promise<boolean | undefined> {
  const { dir } = matcher.folder;
  const picture = pictureFile(dir, file);
  const segments = sources.flatMap(({ image, affine, header, maskStart }) => {
    const segment = pictureFile(dir, image);
    return segment ? { ...segment, maskStart, window: windowOf(geoTransform, affine, header) } : [];
  });
  if (!picture || segments.length < sources.length) return undefined;
  return matcher.showsSamePixels({ picture, segments }, watch);
}

/** The segments with their world files and sidecars, as they are. */
export function filesOfSegments({ dir }: Folder, sources: readonly VrtSource[]): PlannedFile[] {
  const unchanged = (name: string | undefined, kind: FileKind): PlannedFile[] =>
    name ? [{ name, kind, action: 'unchanged' }] : [];
  return sources.flatMap(({ image }) => [
    ...unchanged(image, 'image'),
    ...worldFilesOf(dir, image).flatMap((name) => unchanged(name, 'world')),
    ...unchanged(dir.find(`${image}.aux.xml`), 'aux'),
    ...unchanged(dir.find(`${image}.xml`) ?? dir.find(`${stemOf(image)}.xml`), 'metadata'),
    ...unchanged(dir.find(`${stemOf(image)}.prj`), 'prj'),
  ]);
}
