// Builds one VRT for each layer. It decides which images go in it, where they lie, and which must be left out.

import type { Settings } from '../../choices/choices.ts';
import { append, groupBy, majority, unique } from '../../common/collections.ts';
import { attempt, InputError } from '../../common/errors.ts';
import { fitsXml, fold, isGarbled, listNames, naturalSort } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { ON_THE_MAP } from '../../folder/footprints.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { transparencyInfoOf } from '../../folder/transparency-info.ts';
import { type Crs, firstOfSameCrs, withCode } from '../../formats/crs/crs.ts';
import { bandsOf, type LayerVrt, mosaicOf, type VrtSource, vrtText, windowInVrt } from '../../formats/vrt-write.ts';
import { type Affine, isRotated, length } from '../../geo/affine.ts';
import { area, grown, intersection, type Window, windowOf } from '../../geo/window.ts';
import { layerBeyond } from '../../names/beyond.ts';
import { layerOf } from '../../names/names.ts';
import { hasKind, type Note, ruleOf } from '../../notes/notes.ts';
import { type Segment, segmentsOf, type TilePlan, type TilesPlan } from '../plan.ts';
import { degreesMessage, isDegreesAsLength } from '../segments/degrees.ts';
import { noImages } from '../segments/plan-batch.ts';

/** The largest width or height, in pixels, that GDAL allows. */
export const GDAL_MAX_SIDE = 2 ** 31 - 1;
/**
 * An image counts as hidden if more than this share of it is covered. Overlapping neighbours share up to half of a
 * segment, or nearly all of a short last one.
 */
const HIDDEN_SHARE = 0.9;

export const OTHER_CRS = 'the CRS differs from the rest';

interface PlannedSegment {
  readonly tile: TilePlan;
  readonly segment: Segment;
}

interface PlacedSource extends VrtSource {
  /** True if the VRT puts the image somewhere other than where its own world file or sidecar does. */
  readonly isMoved: boolean;
}

/** The names of left-out images, grouped by the reason that is shown to the user. */
export type LeftOutImages = Map<string, string[]>;

/** The images that belong in each layer's VRT, keyed by the layer's case-folded name. */
function imagesByLayer(folder: Folder, { loose }: TilesPlan): Map<string, { layer: string; file: string }[]> {
  // Numbered pieces that have their own positions go in a layer, even if their order is unknown.
  const excluded = new Set(
    loose
      .filter(({ georeferenced, unsettled }) => !georeferenced || unsettled?.pieces.length === 1)
      .map(({ file }) => file),
  );
  const images = [
    ...unique(folder.tiles.flatMap((tile) => folder.imagesOf(tile)))
      .filter(({ file }) => !excluded.has(file))
      .map((image) => ({
        layer: layerOf(image),
        file: image.file,
      })),
    ...folder.orphans,
    ...folder.withRole('beyond').map((file) => ({ file, layer: layerBeyond(file) ?? '' })),
    ...folder.memory.present.flatMap(({ file, historyEntries }) => {
      const layer = historyEntries.every(({ did }) => did === 'placed') ? historyEntries[0]?.how?.layer : undefined;
      return layer === undefined ? [] : { file, layer };
    }),
  ];
  return groupBy(
    naturalSort(images, ({ file }) => file),
    ({ layer }) => fold(layer),
  );
}

/** The position that a segment's tile implies, if that is certain and the image's own position is missing or wrong. */
function positionFromTile({ tile, segment }: PlannedSegment, hasPosition: boolean): Affine | undefined {
  const { findings, affine } = segment;
  const isSure = !hasKind(findings, 'misfit') && tile.ownNotes.every((note) => ruleOf(note).write !== 'doubt');
  return isSure && (!hasPosition || hasKind(findings, 'misplaced', 'override')) ? affine : undefined;
}

/**
 * An image as a VRT source, or the reason why it cannot be one. It lies where QGIS draws it now, unless its tile shows
 * that position to be wrong.
 */
function sourceOf(
  { dir }: Folder,
  image: string,
  planned: PlannedSegment | undefined,
  settings: Settings,
): PlacedSource | string {
  const header = attempt(() => dir.header(image));
  if (header instanceof InputError) return isGarbled(image) ? 'the name is not UTF-8' : 'the image cannot be read';
  if (!fitsXml(image)) return 'the name has a control code, which XML cannot hold';
  const own = gdalViewOf(dir, image, header);
  const byTile = planned && positionFromTile(planned, own.affine !== undefined);
  const affine = byTile ?? own.affine;
  if (!affine) return 'there is no world file, and no tile gives a sure place';
  if (isRotated(affine)) return 'a VRT cannot hold a rotated image';
  const crs = settings.crs ?? (own.crs && withCode(own.crs)) ?? planned?.tile.base.crs;
  return {
    image,
    header,
    affine,
    crs,
    ...transparencyInfoOf(dir, image, header),
    isMoved: Boolean(byTile && own.affine),
  };
}

/** The bounding box on the map of sources that have the same axis directions, with a margin of one pixel. */
function paddedBounds([first, ...rest]: readonly VrtSource[]): Window | undefined {
  if (!first) return undefined;
  const { affine, size } = mosaicOf([first, ...rest]);
  return grown(windowOf(ON_THE_MAP, affine, size), length(affine.across));
}

/** The CRS to assume for pieces that have none: the commonest CRS, if they lie beside the pieces that have it. */
function crsToAssume(pieces: readonly VrtSource[], firstOf: (crs: Crs) => Crs): Crs | undefined {
  const boundsWithoutCrs = paddedBounds(pieces.filter(({ crs }) => !crs));
  if (!boundsWithoutCrs) return undefined;
  const inCommonestCrs = majority(
    pieces.filter(({ crs }) => crs),
    ({ crs }) => crs && firstOf(crs),
  );
  const boundsWithCrs = paddedBounds(inCommonestCrs);
  return boundsWithCrs && intersection(boundsWithoutCrs, boundsWithCrs) ? inCommonestCrs[0]?.crs : undefined;
}

/** The sources grouped by CRS, the largest group first. Sources with no CRS join the largest group if they adjoin it. */
export function groupByCrs(sources: readonly VrtSource[]): VrtSource[][] {
  const firstOf = firstOfSameCrs();
  const assumedCrs = crsToAssume(sources, firstOf);
  const groups = groupBy(sources, ({ crs = assumedCrs }) => crs && firstOf(crs));
  return [...groups.values()].sort((a, b) => b.length - a.length);
}

/** The largest set of sources that can share a VRT. The others are added to `leftOut`, under the reason. */
export function compatibleSources(sources: readonly VrtSource[], leftOut: LeftOutImages): VrtSource[] {
  let kept = [...sources];
  const keepOnly = (most: VrtSource[], reason: string): void => {
    const staying = new Set(most);
    for (const source of kept) if (!staying.has(source)) append(leftOut, reason, source.image);
    kept = most;
  };
  // Grey images can go with colour ones, so one band counts as three.
  const bands = ({ header }: VrtSource): string => `${Math.max(3, bandsOf(header))} ${header.dataType}`;
  const direction = ({ affine }: VrtSource): string => `${affine.across.x > 0} ${affine.down.y > 0}`;
  keepOnly(groupByCrs(kept)[0] ?? [], OTHER_CRS);
  keepOnly(majority(kept, bands), 'the bands differ from the rest');
  keepOnly(majority(kept, direction), 'it is flipped against the rest');
  return kept;
}

/** The images that are almost wholly covered by an opaque source that is drawn later. */
function hiddenImages(sources: readonly [VrtSource, ...VrtSource[]]): string[] {
  const { affine } = mosaicOf(sources);
  const byLeftEdge = sources
    .map((source, order) => ({ source, order, at: windowInVrt(affine, source) }))
    .sort((a, b) => a.at.x - b.at.x);
  const hidden = new Set<string>();
  for (const [i, one] of byLeftEdge.entries()) {
    for (let j = i + 1; (byLeftEdge[j]?.at.x ?? Infinity) < one.at.x + one.at.width - 1; j++) {
      const other = byLeftEdge[j] as typeof one;
      const [under, { source: over }] = one.order < other.order ? [one, other] : [other, one];
      const isOpaque = !over.masked && !over.header.alpha && over.noData === undefined;
      if (isOpaque && area(intersection(one.at, other.at)) > HIDDEN_SHARE * area(under.at))
        hidden.add(under.source.image);
    }
  }
  return naturalSort([...hidden], String);
}

/** The notes about one layer's VRT: moved or hidden images, and a CRS that is missing or does not fit. */
function notesOnLayer({ name, sources }: LayerVrt, moved: readonly string[], { crs }: Settings): Note[] {
  const notes: Note[] = [];
  if (moved.length > 0) {
    const message = `${name} places ${listNames(moved)} by the tile, where the image's own files do not.`;
    notes.push({ kind: 'moved-in-vrt', message, files: moved, remedy: { to: 'check' } });
  }
  const hidden = hiddenImages(sources);
  if (hidden.length > 0) {
    const message = `Segments of one layer cover each other, so ${name} does not show ${listNames(hidden)}. Give each set its own layer name.`;
    notes.push({ kind: 'hidden', message, files: hidden });
  }
  if (crs && isDegreesAsLength(sources[0].affine, crs))
    notes.push({ kind: 'crs-contradicted', message: degreesMessage(sources[0].image, crs), files: [name] });
  if (sources.every((source) => !source.crs)) {
    const message = `${name} has no CRS, as none is known.`;
    notes.push({ kind: 'no-crs', message, files: [name], remedy: { to: 'set-crs' } });
  }
  return notes;
}

/** Builds one layer's VRT, with its notes. `placed` maps each image to its source, or to the reason it has none. */
function layerVrt(
  name: string,
  placed: ReadonlyMap<string, PlacedSource | string>,
  settings: Settings,
): { vrt?: LayerVrt; notes: Note[] } {
  const leftOut: LeftOutImages = new Map();
  for (const [file, source] of placed) if (typeof source === 'string') append(leftOut, source, file);
  const found = [...placed.values()].filter((source) => typeof source !== 'string');
  const [first, ...rest] = compatibleSources(found, leftOut);
  const notes = [...leftOut].map(
    ([reason, files]): Note => ({
      kind: 'left-out',
      message: `Left out of ${name} because ${reason}: ${files.join(', ')}.`,
      files,
    }),
  );
  const refuse = (cause: string): { notes: Note[] } => {
    const message = `${name} is not written: ${cause}. Open the segments one by one.`;
    return { notes: [...notes, { kind: 'no-vrt', message, files: [name] }] };
  };
  if (!first) return refuse('none of its segments can go in it');
  const sources = [first, ...rest] as const;
  const { width, height } = mosaicOf(sources).size;
  if (Math.max(width, height) > GDAL_MAX_SIDE) return refuse('its segments lie too far apart');

  const vrt = { name, sources, images: [...placed.keys()], text: vrtText(sources) };
  const moved = found.filter(({ isMoved }) => isMoved).map(({ image }) => image);
  return { vrt, notes: [...notes, ...notesOnLayer(vrt, moved, settings)] };
}

/** A layer's VRT file name. The unnamed layer gets `segments.vrt`, and a layer called "segments" then gets a suffix. */
function vrtName(layer: string, hasUnnamed: boolean): string {
  // GDAL treats a backslash in a VRT's own name as a folder separator, on every system.
  const stem = layer.replaceAll('\\', '_') || 'segments';
  return `${stem}${hasUnnamed && fold(layer) === 'segments' ? '-layer' : ''}.vrt`;
}

/** Builds the VRT of every layer in the folder. `tiles` is the batch plan of the same folder. */
export function layerVrts(folder: Folder, tiles: TilesPlan, settings: Settings): { vrts: LayerVrt[]; notes: Note[] } {
  const planned = new Map(
    tiles.tiles.flatMap((tile) => segmentsOf(tile).map((segment) => [segment.image, { tile, segment }])),
  );
  const layers = imagesByLayer(folder, tiles);
  if (layers.size + folder.memory.all.length === 0) return { vrts: [], notes: [noImages(folder)] };
  const made = [...layers.values()].map((images) => {
    const placed = new Map(images.map(({ file }) => [file, sourceOf(folder, file, planned.get(file), settings)]));
    return layerVrt(vrtName(images[0]?.layer ?? '', layers.has('')), placed, settings);
  });
  return { vrts: made.flatMap(({ vrt }) => vrt ?? []), notes: made.flatMap(({ notes }) => notes) };
}
