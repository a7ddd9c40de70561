// Whether a VRT, or a file of overviews, still shows what its segments do.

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
import { bandsOf, clearBy, type LayerVrt, leadOf, mosaicOf, type VrtSource } from '../../formats/vrt-write.ts';
import { children, descend, parseRoot } from '../../formats/xml.ts';
import { offset, type Size, sizeKey } from '../../geo/affine.ts';
import { withinAPixel } from '../../geo/fit.ts';
import { looksLikeSegment } from '../../names/names.ts';

export const TILES_LAYER = 'tiles';

/** In a segment's pixels. */
const SAME_IN_VRT = 0.01;
/** Copying a folder gives its files new times, in no particular order. */
const COPYING_MS = 250;
const MARK = 'segments-tui';
const CHUNK = 1 << 20;

/** Far more than the VRT of 100,000 segments, and less than Node can hold as text. */
const LARGEST_VRT = 400e6;

/** Of a VRT or the layer file. Nothing if it is not there, or cannot be read. */
export function textOf(dir: Directory, name: string): string | undefined {
  const file = dir.at(name);
  const bytes = file === undefined ? undefined : unlessError(attempt(() => dir.read(file, LARGEST_VRT)));
  return bytes?.toString();
}

export function existingVrt(dir: Directory, name: string): VrtContents | undefined {
  const text = textOf(dir, name);
  return text === undefined ? undefined : readVrt(text);
}

/** A layer that somebody has added may be of any kind, and lie anywhere. */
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

/** What our `layers.qlr` opens. Nothing if there is none, or another program saved it. */
export function filesOpened(dir: Directory): string[] | undefined {
  const text = textOf(dir, LAYER_FILE);
  return text === undefined ? undefined : filesInQlr(text);
}

export function whyLayerFileIsStale(dir: Directory): string | undefined {
  const files = filesOpened(dir);
  const gone = files?.find((file) => isRasterHere(file) && !dir.at(file));
  if (gone !== undefined) return `it opens ${gone}, which has gone`;
  return files?.length === 0 ? 'it is empty or cut short' : undefined;
}

/** The VRTs of exports that do not list just the segments that are here. It needs no plan, so the first screen can ask. */
export function outgrownVrts({ dir, memory }: Folder): string[] {
  const cuts = memory.validEntries.filter(({ did, how }) => did === 'cut' && how?.layer);
  return [...groupBy(cuts, ({ how }) => `${how?.layer}.vrt`)].flatMap(([name, ofLayer]) => {
    const listed = existingVrt(dir, name)?.sources;
    if (!listed) return [];
    const lacksOne = ofLayer.flatMap((cut) => segmentsLeft(dir, cut)).some((image) => !listed.has(image));
    return lacksOne || [...listed.keys()].some((image) => isRasterHere(image) && !dir.find(image)) ? name : [];
  });
}

/** Would the VRT still draw this image as it is now? */
function fitsBands(dir: Directory, now: VrtContents, image: string): boolean {
  const [header, use] = [headerOf(dir, image), now.uses.get(image)];
  if (!header || !use) return true;
  const byPalette = Boolean(header.palette && !header.greyPalette);
  const hasClear = header.alpha || transparencyInfoOf(dir, image, header).masked;
  const isGreyAmongColour = bandsOf(header) === 1 && now.bands === 3;
  return (
    (now.bands === bandsOf(header) || isGreyAmongColour) &&
    now.dataType === header.dataType &&
    use.highestBand <= header.bands &&
    (byPalette || use.highestBand >= colourBands(header)) &&
    now.sources.get(image)?.expandsPalette === byPalette &&
    (use.readsTransparency || !hasClear)
  );
}

function whySourceIsStale(now: VrtContents, { image, header, affine, crs }: VrtSource): string | undefined {
  const source = now.sources.get(image);
  if (!source) return `it lacks ${image}`;
  if (sizeKey(source.size) !== sizeKey(header)) return `${image} has another size now`;
  if (!(offset(affine, source.affine, header).pixels <= SAME_IN_VRT)) return `${image} has moved`;
  return crs && !(now.crs && sameCrs(crs, now.crs)) ? `${image} has another CRS` : undefined;
}

/** Nothing if the VRT is not there, is up to date, or has been made of other files by someone else. */
export function whyStale(dir: Directory, vrt: LayerVrt): string | undefined {
  const now = existingVrt(dir, vrt.name);
  if (!now) return undefined;
  if (!now.isComplete) return 'it is empty or cut short';

  const images = new Set(vrt.images);
  const listed = [...now.sources.keys()];
  const unrecognised = listed.filter((image) => !images.has(image));
  const gone = unrecognised.find((image) => !dir.find(image) && !/[/\\]/.test(image));
  if (gone) return `${gone} has gone`;
  if (listed.length === 0 || unrecognised.length > 0) return undefined;
  const unfit = listed.find((image) => !fitsBands(dir, now, image));
  if (unfit) return `${unfit} has other bands now`;
  return vrt.sources.map((source) => whySourceIsStale(now, source)).find(Boolean);
}

/** Would QGIS count or type the bands of a new VRT otherwise? It takes a mask for one more band, but not no-data. */
export function hasOtherBands(dir: Directory, { name, sources }: LayerVrt): boolean {
  const now = existingVrt(dir, name);
  if (!now?.isComplete) return false;
  const { header } = leadOf(sources);
  const hasNoData = clearBy(sources) === 'no-data';
  return now.bands !== bandsOf(header) || now.dataType !== header.dataType || now.hasNoData !== hasNoData;
}

/** Does the VRT that is there hold anything besides a mosaic of its layer's segments, which replacing it would lose? */
export function hasAdditions(dir: Directory, vrt: LayerVrt): boolean {
  const now = existingVrt(dir, vrt.name);
  if (!now?.isComplete) return !now;
  const images = new Set(vrt.images);
  const foreign = [...now.sources.keys()].some((image) => !images.has(image) && dir.find(image));
  return !now.isPlainMosaic || foreign || (now.hasNoData && vrt.sources.every(({ noData }) => noData === undefined));
}

/** A VRT of ours that no layer is behind any more. */
export interface Leftover {
  readonly name: string;
  readonly why: string;
  readonly hasAdditions: boolean;
  /** It was changed by hand, in any way. */
  readonly isEdited?: boolean;
}

/** Ours is one that `layers.qlr` opens, that has our overviews, or that is named after the layer of all its sources. */
export function leftoverVrts(dir: Directory, vrts: readonly LayerVrt[]): Leftover[] {
  const current = new Set(vrts.map(({ name }) => fold(name)));
  const others = dir.names.filter((name) => extensionOf(name) === 'vrt' && !current.has(fold(name)));
  const opened = others.length > 0 ? filesOpened(dir) : [];
  return others.flatMap((name) => {
    const now = existingVrt(dir, name);
    const sources = [...(now?.sources.keys() ?? [])];
    const inLayer = (image: string): boolean =>
      looksLikeSegment(image) &&
      !/[/\\]/.test(image) &&
      (name === 'segments.vrt' || fold(image).startsWith(`${fold(stemOf(name))}-`));
    const isOurs =
      opened?.includes(name) ||
      markOf(dir, `${name}.ovr`)[0] === MARK ||
      (sources.length > 0 && sources.every(inLayer));
    const gone = sources.find((image) => !dir.at(image) && !/[/\\]/.test(image));
    if (!now || !isOurs || (now.isComplete && !gone)) return [];
    return {
      name,
      why: gone ? `${gone} has gone` : 'it is empty or cut short',
      hasAdditions: now.isComplete && !now.isPlainMosaic,
      isEdited: now.isComplete && sealOfVrt(textOf(dir, name) ?? '')?.isBroken,
    };
  });
}

/** The words of the description in a file of overviews. */
function markOf(dir: Directory, overviews: string): string[] {
  return (
    dir.inspect(overviews, (read) => tiffDirectories(read).next().value?.text(TAG.description))?.split(/[ \0]/) ?? []
  );
}

/** Two hashes of what overviews are made from: a quick one of the files' times, and a sure one of their bytes. */
function hashOfSources(dir: Directory, { text, sources }: LayerVrt, of: 'times' | 'bytes'): string {
  const sum = createHash('sha256').update(text.replace(/^ *<SRS.*?<\/SRS>\n/ms, ''));
  for (const name of sources.flatMap(({ image, maskFile }) => [image, ...(maskFile ? [maskFile] : [])])) {
    dir.inspect(name, (read, size) => {
      if (of === 'times') sum.update(`${size} ${dir.modified(name)}\n`);
      else for (let at = 0; at < size; at += CHUNK) sum.update(read(at, Math.min(CHUNK, size - at)));
    });
  }
  return sum.digest('hex');
}

/** Kept in the overviews that we make. A folder that is copied has new times, but the same bytes. */
export function fingerprintOf(dir: Directory, vrt: LayerVrt): string {
  return `${MARK} ${hashOfSources(dir, vrt, 'times')} ${hashOfSources(dir, vrt, 'bytes')}`;
}

/** For overviews that another program made, their size and their time are all there is to go by. */
function looksOutdated(dir: Directory, overviews: string, size: Size, images: readonly string[]): boolean {
  const header = headerOf(dir, overviews);
  const factor = header && Math.round(Math.max(size.width / header.width, size.height / header.height));
  if (!header || !factor || !withinAPixel(header, { width: size.width / factor, height: size.height / factor }))
    return true;
  const made = dir.modified(overviews);
  return images.some((image) => dir.modified(image) > made + COPYING_MS);
}

function areOverviewsStale(dir: Directory, overviews: string, vrt: LayerVrt): boolean {
  const [mark, times, bytes] = markOf(dir, overviews);
  if (mark !== MARK)
    return looksOutdated(
      dir,
      overviews,
      mosaicOf(vrt.sources).size,
      vrt.sources.map(({ image }) => image),
    );
  return times !== hashOfSources(dir, vrt, 'times') && bytes !== hashOfSources(dir, vrt, 'bytes');
}

/** Whether QGIS has left statistics in it that are of an older picture. `stale` are the overviews that show one. */
export function hasOldStatistics(dir: Directory, { name, sources }: LayerVrt, stale: ReadonlySet<string>): boolean {
  if (!hasStatistics(textOf(dir, name) ?? '')) return false;
  const overviews = dir.find(`${name}.ovr`);
  if (overviews) return stale.has(overviews);
  const saved = dir.modified(name);
  return sources.some(({ image }) => dir.modified(image) > saved);
}

/** GDAL saves a VRT that has new statistics as it closes it, over whatever was written meanwhile. */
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
