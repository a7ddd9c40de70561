// Checks whether VRTs, overviews and the layer file are out of date with their segments.

import { createHash } from 'node:crypto';
import { groupBy } from '../../common/collections.ts';
import { attempt, unlessError } from '../../common/errors.ts';
import { fold } from '../../common/text.ts';
import { type Directory, headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { transparencyInfoOf } from '../../folder/transparency-info.ts';
import { segmentsLeft } from '../../folder/valid-entries.ts';
import { sameCrs } from '../../formats/crs/crs.ts';
import { extensionOf, IMAGE_TYPES, stemOf } from '../../formats/file-types.ts';
import { colourBands } from '../../formats/headers/image-header.ts';
import { TAG, tiffDirectories } from '../../formats/headers/tiff-directory.ts';
import { filesInQlr, LAYER_FILE } from '../../formats/qlr.ts';
import { sealOfVrt } from '../../formats/seal.ts';
import { hasStatistics, readVrt, type VrtContents } from '../../formats/vrt-read.ts';
import {
  bandsOf,
  type LayerVrt,
  leadOf,
  mosaicOf,
  transparencyMethodOf,
  type VrtSource,
} from '../../formats/vrt-write.ts';
import { children, descend, parseRoot } from '../../formats/xml.ts';
import { offset, type Size, sizeKey } from '../../geo/affine.ts';
import { withinAPixel } from '../../geo/fit.ts';
import { looksLikeSegment } from '../../names/names.ts';

export const TILES_LAYER = 'tiles';

/** A source has not moved if its position in the VRT is within this many of its own pixels. */
const POSITION_TOLERANCE = 0.01;
/** How much newer than its overviews an image may be. Copying a folder gives its files new times in any order. */
const COPY_TOLERANCE_MS = 250;
/** The first word of the TIFF description in overviews that we made. */
const OUR_MARKER = 'segments-tui';
const CHUNK_BYTES = 1 << 20;

/** The most bytes to read: far more than the VRT of 100,000 segments, and less than Node can hold as a string. */
const LARGEST_VRT = 400e6;

/** The text of a VRT or the layer file, or undefined if it is missing or cannot be read. */
export function textOf(dir: Directory, name: string): string | undefined {
  const file = dir.at(name);
  const bytes = file === undefined ? undefined : unlessError(attempt(() => dir.read(file, LARGEST_VRT)));
  return bytes?.toString();
}

export function existingVrt(dir: Directory, name: string): VrtContents | undefined {
  const text = textOf(dir, name);
  return text === undefined ? undefined : readVrt(text);
}

/**
 * Whether a layer's source is an image or VRT in this folder. A layer that the user added may be anything, anywhere.
 */
function isRasterHere(source: string): boolean {
  const extension = extensionOf(source);
  return !source.includes('/') && (extension === 'vrt' || IMAGE_TYPES.has(extension));
}

/** The pictures of this folder that a layer file opens, whoever saved it. */
export function rastersIn(layerFile: string): string[] {
  const root = unlessError(attempt(() => parseRoot(LAYER_FILE, layerFile)));
  return children(descend(root, 'maplayers'), 'maplayer')
    .map((layer) => descend(layer, 'datasource')?.text.replace(/^\.\//, '') ?? '')
    .filter(isRasterHere);
}

/** The files that our `layers.qlr` opens. Undefined if it is missing, or if another program saved it. */
export function filesOpened(dir: Directory): string[] | undefined {
  const text = textOf(dir, LAYER_FILE);
  return text === undefined ? undefined : filesInQlr(text);
}

/** Why `layers.qlr` is out of date, as a clause, or undefined if nothing is wrong with it. */
export function whyLayerFileIsStale(dir: Directory): string | undefined {
  const files = filesOpened(dir);
  const gone = files?.find((file) => isRasterHere(file) && !dir.at(file));
  if (gone !== undefined) return `it opens ${gone}, which has gone`;
  return files?.length === 0 ? 'it is empty or cut short' : undefined;
}

/**
 * The VRTs of cut exports that lack a segment, or list one that has gone. This needs no plan, so it is quick enough for
 * the wizard's first screen.
 */
export function vrtsWithChangedSegments({ dir, memory }: Folder): string[] {
  const cuts = memory.validEntries.filter(({ did, how }) => did === 'cut' && how?.layer);
  const cutsByVrt = groupBy(cuts, ({ how }) => `${how?.layer}.vrt`);
  return [...cutsByVrt]
    .filter(([name, cutsOfLayer]) => {
      const listed = existingVrt(dir, name)?.sources;
      if (!listed) return false;
      const lacksOne = cutsOfLayer.flatMap((cut) => segmentsLeft(dir, cut)).some((image) => !listed.has(image));
      return lacksOne || [...listed.keys()].some((image) => isRasterHere(image) && !dir.find(image));
    })
    .map(([name]) => name);
}

/** Whether the existing VRT still reads this image's bands, palette and transparency correctly. */
function readsBandsCorrectly(dir: Directory, existing: VrtContents, image: string): boolean {
  const header = headerOf(dir, image);
  const use = existing.uses.get(image);
  if (!header || !use) return true;
  const byPalette = Boolean(header.palette && !header.greyPalette);
  const hasTransparency = header.alpha || transparencyInfoOf(dir, image, header).masked;
  const isGreyAmongColour = bandsOf(header) === 1 && existing.bands === 3;
  return (
    (existing.bands === bandsOf(header) || isGreyAmongColour) &&
    existing.dataType === header.dataType &&
    use.highestBand <= header.bands &&
    (byPalette || use.highestBand >= colourBands(header)) &&
    existing.sources.get(image)?.expandsPalette === byPalette &&
    (use.readsTransparency || !hasTransparency)
  );
}

/** Why the existing VRT is wrong about one image, as a clause, or undefined if it is right. */
function whySourceIsStale(existing: VrtContents, { image, header, affine, crs }: VrtSource): string | undefined {
  const source = existing.sources.get(image);
  if (!source) return `it lacks ${image}`;
  if (sizeKey(source.size) !== sizeKey(header)) return `${image} has another size now`;
  if (!(offset(affine, source.affine, header).pixels <= POSITION_TOLERANCE)) return `${image} has moved`;
  return crs && !(existing.crs && sameCrs(crs, existing.crs)) ? `${image} has another CRS` : undefined;
}

/**
 * Why a layer's VRT is out of date, as a clause. Undefined if it is missing or up to date, or if someone else built it
 * from other files.
 */
export function whyStale(dir: Directory, vrt: LayerVrt): string | undefined {
  const existing = existingVrt(dir, vrt.name);
  if (!existing) return undefined;
  if (!existing.isComplete) return 'it is empty or cut short';

  const images = new Set(vrt.images);
  const listed = [...existing.sources.keys()];
  const unrecognised = listed.filter((image) => !images.has(image));
  const gone = unrecognised.find((image) => !dir.find(image) && !/[/\\]/.test(image));
  if (gone) return `${gone} has gone`;
  if (listed.length === 0 || unrecognised.length > 0) return undefined;
  const unfit = listed.find((image) => !readsBandsCorrectly(dir, existing, image));
  if (unfit) return `${unfit} has other bands now`;
  return vrt.sources.map((source) => whySourceIsStale(existing, source)).find(Boolean);
}

/**
 * Whether QGIS would see a different number or type of bands in the new VRT. It counts a mask as an extra band, but not
 * a no-data value.
 */
export function hasOtherBands(dir: Directory, { name, sources }: LayerVrt): boolean {
  const existing = existingVrt(dir, name);
  if (!existing?.isComplete) return false;
  const { header } = leadOf(sources);
  const hasNoData = transparencyMethodOf(sources) === 'no-data';
  return (
    existing.bands !== bandsOf(header) || existing.dataType !== header.dataType || existing.hasNoData !== hasNoData
  );
}

/** Whether the existing VRT holds anything besides a mosaic of its layer's segments, which replacing it would lose. */
export function hasAdditions(dir: Directory, vrt: LayerVrt): boolean {
  const existing = existingVrt(dir, vrt.name);
  if (!existing?.isComplete) return !existing;
  const images = new Set(vrt.images);
  const foreign = [...existing.sources.keys()].some((image) => !images.has(image) && dir.find(image));
  return (
    !existing.isPlainMosaic ||
    foreign ||
    (existing.hasNoData && vrt.sources.every(({ noData }) => noData === undefined))
  );
}

/** A VRT of ours whose layer no longer exists. */
export interface Leftover {
  readonly name: string;
  readonly why: string;
  readonly hasAdditions: boolean;
  /** True if the VRT was changed by hand in any way. */
  readonly isEdited?: boolean;
}

/**
 * Finds our VRTs whose layers have gone. A VRT counts as ours if `layers.qlr` opens it, if it has our overviews, or if
 * it is named after the layer that all its sources belong to.
 */
export function leftoverVrts(dir: Directory, vrts: readonly LayerVrt[]): Leftover[] {
  const current = new Set(vrts.map(({ name }) => fold(name)));
  const others = dir.names.filter((name) => extensionOf(name) === 'vrt' && !current.has(fold(name)));
  const opened = others.length > 0 ? filesOpened(dir) : [];
  return others.flatMap((name) => {
    const existing = existingVrt(dir, name);
    const sources = [...(existing?.sources.keys() ?? [])];
    const inLayer = (image: string): boolean =>
      looksLikeSegment(image) &&
      !/[/\\]/.test(image) &&
      (name === 'segments.vrt' || fold(image).startsWith(`${fold(stemOf(name))}-`));
    const isOurs =
      opened?.includes(name) ||
      descriptionWords(dir, `${name}.ovr`)[0] === OUR_MARKER ||
      (sources.length > 0 && sources.every(inLayer));
    const gone = sources.find((image) => !dir.at(image) && !/[/\\]/.test(image));
    if (!existing || !isOurs || (existing.isComplete && !gone)) return [];
    return {
      name,
      why: gone ? `${gone} has gone` : 'it is empty or cut short',
      hasAdditions: existing.isComplete && !existing.isPlainMosaic,
      isEdited: existing.isComplete && sealOfVrt(textOf(dir, name) ?? '')?.isBroken,
    };
  });
}

/** The words of the TIFF description in an overview file. In ours, they are the parts of `fingerprintOf`. */
function descriptionWords(dir: Directory, overviews: string): string[] {
  return (
    dir.inspect(overviews, (read) => tiffDirectories(read).next().value?.text(TAG.description))?.split(/[ \0]/) ?? []
  );
}

/** A hash of a VRT and its source files. Hashing their `times` is quick, and hashing their `bytes` is certain. */
function hashOfSources(dir: Directory, { text, sources }: LayerVrt, of: 'times' | 'bytes'): string {
  const sum = createHash('sha256').update(text.replace(/^ *<SRS.*?<\/SRS>\n/ms, ''));
  for (const name of sources.flatMap(({ image, maskFile }) => [image, ...(maskFile ? [maskFile] : [])])) {
    dir.inspect(name, (read, size) => {
      if (of === 'times') sum.update(`${size} ${dir.modified(name)}\n`);
      else for (let at = 0; at < size; at += CHUNK_BYTES) sum.update(read(at, Math.min(CHUNK_BYTES, size - at)));
    });
  }
  return sum.digest('hex');
}

/**
 * The text stored in our overviews to identify their sources. It has both hashes, as copying a folder changes times.
 */
export function fingerprintOf(dir: Directory, vrt: LayerVrt): string {
  return `${OUR_MARKER} ${hashOfSources(dir, vrt, 'times')} ${hashOfSources(dir, vrt, 'bytes')}`;
}

/** Whether overviews that another program made seem out of date. Only their size and modification time can tell. */
function looksOutdated(dir: Directory, overviews: string, size: Size, images: readonly string[]): boolean {
  const header = headerOf(dir, overviews);
  const factor = header && Math.round(Math.max(size.width / header.width, size.height / header.height));
  if (!header || !factor || !withinAPixel(header, { width: size.width / factor, height: size.height / factor }))
    return true;
  const made = dir.modified(overviews);
  return images.some((image) => dir.modified(image) > made + COPY_TOLERANCE_MS);
}

function areOverviewsStale(dir: Directory, overviews: string, vrt: LayerVrt): boolean {
  const [mark, times, bytes] = descriptionWords(dir, overviews);
  if (mark !== OUR_MARKER)
    return looksOutdated(
      dir,
      overviews,
      mosaicOf(vrt.sources).size,
      vrt.sources.map(({ image }) => image),
    );
  return times !== hashOfSources(dir, vrt, 'times') && bytes !== hashOfSources(dir, vrt, 'bytes');
}

/** Whether a VRT holds statistics, left by QGIS, of an older picture. `stale` names the outdated overview files. */
export function hasOldStatistics(dir: Directory, { name, sources }: LayerVrt, stale: ReadonlySet<string>): boolean {
  if (!hasStatistics(textOf(dir, name) ?? '')) return false;
  const overviews = dir.find(`${name}.ovr`);
  if (overviews) return stale.has(overviews);
  const saved = dir.modified(name);
  return sources.some(({ image }) => dir.modified(image) > saved);
}

/**
 * Whether QGIS may have put an old VRT back. On closing a VRT that has new statistics, GDAL saves it over whatever was
 * written meanwhile.
 */
export function mayBeWrittenBack(dir: Directory, name: string, images: readonly string[]): boolean {
  if (!hasStatistics(textOf(dir, name) ?? '')) return false;
  const saved = dir.modified(name);
  return images.every((image) => dir.modified(image) <= saved);
}

/** The `.ovr` files, of VRTs and of segments, that show an older picture. */
export function staleOverviews({ dir }: Folder, vrts: readonly LayerVrt[]): string[] {
  if (!dir.hasAny('ovr')) return [];
  return vrts.flatMap((vrt) => {
    const own = dir.find(`${vrt.name}.ovr`);
    const ofSegments = vrt.sources.flatMap(({ image, header }) => {
      const overviews = dir.find(`${image}.ovr`);
      return overviews && looksOutdated(dir, overviews, header, [image]) ? overviews : [];
    });
    return own && areOverviewsStale(dir, own, vrt) ? [own, ...ofSegments] : ofSegments;
  });
}
