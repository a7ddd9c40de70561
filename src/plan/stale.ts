// Whether a VRT, or a file of overviews, still shows what its segments do.
import { createHash } from 'node:crypto';
import { attempt, orNothing } from '../common/errors.ts';
import { type Directory, headerOf } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { sameCrs } from '../formats/crs/crs.ts';
import { LIMITS } from '../formats/file-types.ts';
import { TAG, tiffDirectories } from '../formats/headers/tiff-directory.ts';
import { readVrt, type VrtContents } from '../formats/vrt-read.ts';
import { type LayerVrt, mosaicOf } from '../formats/vrt-write.ts';
import { offset, type Size, sizeKey } from '../geo/affine.ts';
import { withinAPixel } from '../identify/fit.ts';

/** In a segment's pixels. */
const SAME_IN_VRT = 0.01;
/** Copying a folder gives its files new times, in no particular order. */
const COPYING_MS = 250;
const MARK = 'segments-tui';
const CHUNK = 1 << 20;

export function existingVrt(dir: Directory, { name, text }: LayerVrt): VrtContents | undefined {
  const file = dir.at(name);
  const bytes =
    file === undefined ? undefined : orNothing(attempt(() => dir.read(file, LIMITS.sidecarBytes + 4 * text.length)));
  return bytes && readVrt(bytes.toString());
}

/** Nothing if the VRT is not there, is up to date, or has been made of other files by someone else. */
export function whyStale(dir: Directory, vrt: LayerVrt): string | undefined {
  const now = existingVrt(dir, vrt);
  const images = new Set(vrt.images);
  if (!now || now.sources.size === 0 || [...now.sources.keys()].some((image) => !images.has(image) && dir.find(image)))
    return undefined;
  const gone = [...now.sources.keys()].find((image) => !images.has(image));
  if (gone) return `${gone} has gone`;
  for (const { image, header, affine, crs } of vrt.sources) {
    const listed = now.sources.get(image);
    if (!listed) return `it lacks ${image}`;
    if (sizeKey(listed.size) !== sizeKey(header)) return `${image} has another size now`;
    if (!(offset(affine, listed.affine, header).pixels <= SAME_IN_VRT)) return `${image} has moved`;
    if (crs && !(now.crs && sameCrs(crs, now.crs))) return `${image} has another CRS`;
  }
  return undefined;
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

export function areOverviewsStale(dir: Directory, overviews: string, vrt: LayerVrt): boolean {
  const description = dir.inspect(overviews, (read) => tiffDirectories(read).next().value?.text(TAG.description));
  const [mark, times, bytes] = description?.split(/[ \0]/) ?? [];
  if (mark !== MARK)
    return looksOutdated(
      dir,
      overviews,
      mosaicOf(vrt.sources).size,
      vrt.sources.map(({ image }) => image),
    );
  return times !== hashOfSources(dir, vrt, 'times') && bytes !== hashOfSources(dir, vrt, 'bytes');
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
