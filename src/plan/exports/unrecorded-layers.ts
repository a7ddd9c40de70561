// Finds pictures whose segments are in the folder although its memory has no record of the cut. This happens if the
// segments were made by hand, or the folder was copied without its memory.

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

/** A picture, and the segments that seem from their names to have been cut from it. */
export interface UnrecordedLayer {
  readonly file: string;
  readonly layer: string;
  readonly segments: readonly string[];
}

/** How far the legacy origin can shift a segment into its neighbour's area, in the picture's pixels. */
const EDGE_MARGIN_PIXELS = 8;

/**
 * The pictures among `files` that have segments under the layer name that cutting them would give, where none of those
 * segments belongs to a remembered export.
 */
export function unrecordedLayersOf(folder: Folder, files: readonly string[]): UnrecordedLayer[] {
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
    const outsideTiles = tile ? [] : (beyondByLayer.get(fold(layer)) ?? []);
    const segments = [...onTiles.map((image) => image.file), ...outsideTiles];
    return onTiles.length > 0 && !segments.some((name) => rememberedFiles.has(name)) ? { file, layer, segments } : [];
  });
}

/** Whether the picture was saved after all of its segments. */
export function isNewerThanLayer({ dir }: Folder, { file, segments }: UnrecordedLayer): boolean {
  return isNewerThanAll(dir, file, segments);
}

/**
 * The cut's segments with their headers and positions. Undefined if any is unreadable, has no position or is rotated.
 */
export function placedSegments({ dir }: Folder, { segments }: UnrecordedLayer): VrtSource[] | undefined {
  const placed = segments.flatMap((image) => {
    const header = headerOf(dir, image);
    const affine = header && gdalViewOf(dir, image, header).affine;
    return header && affine && !isRotated(affine)
      ? { image, header, affine, ...transparencyInfoOf(dir, image, header) }
      : [];
  });
  return placed.length === segments.length ? placed : undefined;
}

/** The segments that overlap the picture at `geoTransform` by more than a thin margin. */
export function segmentsOn(
  { dir }: Folder,
  file: string,
  geoTransform: Affine,
  all: readonly VrtSource[],
): VrtSource[] {
  const inside = grown(wholeOf(dir.header(file)), -EDGE_MARGIN_PIXELS);
  return all.filter(({ affine, header }) => area(intersection(windowOf(geoTransform, affine, header), inside)) > 0);
}

/**
 * Whether the segments show the same pixels as the picture at this position. Undefined if any image cannot be decoded.
 */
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

/** Lists the segments, their world files and their sidecars as planned files that stay unchanged. */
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
