// One VRT for each layer: which images go in it, where, and which cannot.

import type { Settings } from '../../choices/choices.ts';
import { append, groupBy, majority, unique } from '../../common/collections.ts';
import { attempt, InputError } from '../../common/errors.ts';
import { count, fitsXml, fold, isGarbled, naturalSort, some } from '../../common/text.ts';
import { clearnessOf } from '../../folder/clearness.ts';
import type { Directory } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { ON_THE_MAP } from '../../folder/footprints.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { type Crs, firstOfSameCrs, withCode } from '../../formats/crs/crs.ts';
import { isResaved } from '../../formats/resaved.ts';
import { sealedVrt, withoutSeal } from '../../formats/seal.ts';
import { withoutStatistics } from '../../formats/vrt-read.ts';
import { bandsOf, type LayerVrt, mosaicOf, type VrtSource, vrtText, windowInVrt } from '../../formats/vrt-write.ts';
import { isRotated, length } from '../../geo/affine.ts';
import { area, grown, intersection, type Window, windowOf } from '../../geo/window.ts';
import { layerBeyond } from '../../names/beyond.ts';
import { layerOf } from '../../names/names.ts';
import { hasKind, type Note, ruleOf } from '../../notes/notes.ts';
import { FileList } from '../file-list.ts';
import { type Plan, planOf, type Segment, segmentsOf, type TilePlan } from '../plan.ts';
import { degreesMessage, isDegreesAsLength } from '../segments/degrees.ts';
import { withLoose } from '../segments/loose.ts';
import { noImages } from '../segments/plan-batch.ts';
import { wouldLoseEdit } from './hand-edits.ts';
import { hasOldStatistics, leftoverVrts, staleOverviews, textOf, whyStale } from './stale.ts';

export const GDAL_MAX_SIDE = 2 ** 31 - 1;
/** Overlapping neighbours share up to half of a segment, or nearly all of a short last one. */
const MOSTLY = 0.9;

interface Planned {
  readonly tile: TilePlan;
  readonly segment: Segment;
}

/** Images by what is to be said of them. */
export type Reasons = Map<string, string[]>;

function imagesByLayer(folder: Folder, { loose = [] }: Plan): Map<string, { layer: string; file: string }[]> {
  // Numbered pieces that lie where they say are in a layer, even if no order of them is known.
  const out = new Set(
    loose
      .filter(({ georeferenced, unsettled }) => !georeferenced || unsettled?.pieces.length === 1)
      .map(({ file }) => file),
  );
  const images = [
    ...unique(folder.tiles.flatMap((tile) => folder.imagesOf(tile)))
      .filter(({ file }) => !out.has(file))
      .map((image) => ({
        layer: layerOf(image),
        file: image.file,
      })),
    ...folder.strays,
    ...folder.withRole('beyond').map((file) => ({ file, layer: layerBeyond(file) ?? '' })),
    ...folder.memory.present.flatMap(({ file, deeds }) => {
      const layer = deeds.every(({ did }) => did === 'placed') ? deeds[0]?.how?.layer : undefined;
      return layer === undefined ? [] : { file, layer };
    }),
  ];
  return groupBy(
    naturalSort(images, ({ file }) => file),
    ({ layer }) => fold(layer),
  );
}

/** Where QGIS draws the image today, unless its tile shows that to be wrong. Returns why not, if it has no place. */
function sourceOf(
  folder: Folder,
  image: string,
  planned: Planned | undefined,
  settings: Settings,
  moved: string[],
): VrtSource | string {
  const header = attempt(() => folder.dir.header(image));
  if (header instanceof InputError) return isGarbled(image) ? 'the name is not UTF-8' : 'the image cannot be read';
  if (!fitsXml(image)) return 'the name has a control code, which XML cannot hold';
  const found = gdalViewOf(folder.dir, image, header);
  const findings = planned?.segment.findings ?? [];
  const trusted =
    planned && !hasKind(findings, 'misfit') && planned.tile.ownNotes.every((note) => ruleOf(note).write !== 'doubt');
  const wrong = trusted && found.affine && hasKind(findings, 'misplaced', 'override');
  if (wrong) moved.push(image);
  const affine = trusted && (wrong || !found.affine) ? planned.segment.affine : found.affine;
  if (!affine) return 'there is no world file, and no tile gives a sure place';
  if (isRotated(affine)) return 'a VRT cannot hold a rotated image';
  const crs = settings.crs ?? (found.crs && withCode(found.crs)) ?? planned?.tile.base.crs;
  return { image, header, affine, crs, ...clearnessOf(folder.dir, image, header) };
}

/** The ground of pieces that face the same way, with a pixel to spare all round. */
function surroundings([first, ...rest]: readonly VrtSource[]): Window | undefined {
  if (!first) return undefined;
  const { affine, size } = mosaicOf([first, ...rest]);
  return grown(windowOf(ON_THE_MAP, affine, size), length(affine.across));
}

/** The CRS of most pieces, if those that have none lie beside them, and so must have the same. */
function crsToLend(pieces: readonly VrtSource[], firstOf: (crs: Crs) => Crs): Crs | undefined {
  const lacking = surroundings(pieces.filter(({ crs }) => !crs));
  if (!lacking) return undefined;
  const most = majority(
    pieces.filter(({ crs }) => crs),
    ({ crs }) => crs && firstOf(crs),
  );
  const theirs = surroundings(most);
  return theirs && intersection(lacking, theirs) ? most[0]?.crs : undefined;
}

/** The most pieces that can share a VRT. */
export function alike(pieces: readonly VrtSource[], leftOut: Reasons): VrtSource[] {
  const firstOf = firstOfSameCrs();
  const lent = crsToLend(pieces, firstOf);
  const traits: [string, (piece: VrtSource) => unknown][] = [
    ['the CRS differs from the rest', ({ crs = lent }) => crs && firstOf(crs)],
    // Grey can go with colour.
    ['the bands differ from the rest', ({ header }) => `${Math.max(3, bandsOf(header))} ${header.dataType}`],
    ['it is flipped against the rest', ({ affine }) => `${affine.across.x > 0} ${affine.down.y > 0}`],
  ];
  return traits.reduce(
    (kept, [reason, trait]) => {
      const most = new Set(majority(kept, trait));
      for (const piece of kept) if (!most.has(piece)) append(leftOut, reason, piece.image);
      return [...most];
    },
    [...pieces],
  );
}

/** Sources of which a later one, with nothing clear in it, covers more than overlapping neighbours can share. */
function hiddenAmong(sources: readonly [VrtSource, ...VrtSource[]]): string[] {
  const { affine } = mosaicOf(sources);
  const byLeftEdge = sources
    .map((source, order) => ({ source, order, at: windowInVrt(affine, source) }))
    .sort((a, b) => a.at.x - b.at.x);
  const hidden = new Set<string>();
  for (const [i, one] of byLeftEdge.entries()) {
    for (let j = i + 1; (byLeftEdge[j]?.at.x ?? Infinity) < one.at.x + one.at.width - 1; j++) {
      const other = byLeftEdge[j] as typeof one;
      const [under, { source: over }] = one.order < other.order ? [one, other] : [other, one];
      const isSolid = !over.masked && !over.header.alpha && over.noData === undefined;
      if (isSolid && area(intersection(one.at, other.at)) > MOSTLY * area(under.at)) hidden.add(under.source.image);
    }
  }
  return naturalSort([...hidden], String);
}

/** `tiles` is the batch plan of the same folder. */
export function layerVrts(folder: Folder, tiles: Plan, settings: Settings): { vrts: LayerVrt[]; notes: Note[] } {
  const planned = new Map(
    tiles.tiles.flatMap((tile) => segmentsOf(tile).map((segment) => [segment.image, { tile, segment }])),
  );
  const layers = imagesByLayer(folder, tiles);
  const notes: Note[] = layers.size + folder.memory.all.length === 0 ? [noImages(folder)] : [];
  const vrts = [...layers].flatMap(([key, images]): LayerVrt[] => {
    // GDAL takes a backslash in a VRT's own name for a folder, on any system.
    const name = `${images[0]?.layer.replaceAll('\\', '_') || 'segments'}${key === 'segments' && layers.has('') ? '-layer' : ''}.vrt`;
    const leftOut: Reasons = new Map();
    const moved: string[] = [];
    const found = images.flatMap(({ file }) => {
      const source = sourceOf(folder, file, planned.get(file), settings, moved);
      if (typeof source === 'string') append(leftOut, source, file);
      return typeof source === 'string' ? [] : [source];
    });
    const [first, ...rest] = alike(found, leftOut);
    for (const [reason, files] of leftOut) {
      notes.push({ kind: 'left-out', message: `Left out of ${name} because ${reason}: ${files.join(', ')}.`, files });
    }
    const size = first && mosaicOf([first, ...rest]).size;
    if (!first || !size || Math.max(size.width, size.height) > GDAL_MAX_SIDE) {
      const cause = first ? 'its segments lie too far apart' : 'none of its segments can go in it';
      notes.push({
        kind: 'no-vrt',
        message: `${name} is not written: ${cause}. Open the segments one by one.`,
        files: [name],
      });
      return [];
    }
    if (moved.length > 0) {
      const message = `${name} places ${some(moved)} by the tile, where the image's own files do not.`;
      notes.push({ kind: 'moved-in-vrt', message, files: moved, remedy: { to: 'check' } });
    }
    const hidden = hiddenAmong([first, ...rest]);
    if (hidden.length > 0) {
      const message = `Segments of one layer cover each other, so ${name} does not show ${some(hidden)}. Give each set its own layer name.`;
      notes.push({ kind: 'hidden', message, files: hidden });
    }
    if (settings.crs && isDegreesAsLength(first.affine, settings.crs))
      notes.push({ kind: 'crs-contradicted', message: degreesMessage(first.image, settings.crs), files: [name] });
    if ([first, ...rest].every(({ crs }) => !crs))
      notes.push({
        kind: 'no-crs',
        message: `${name} has no CRS, as none is known.`,
        remedy: { to: 'set-crs' },
        files: [name],
      });
    return [
      { name, sources: [first, ...rest], images: images.map(({ file }) => file), text: vrtText([first, ...rest]) },
    ];
  });
  return { vrts, notes };
}

/** Adds a VRT to the plan, with a doubt if it would replace one, unless `isOurs`. */
export function addVrt(files: FileList, { name, text, sources }: LayerVrt, isOurs = false): Note[] {
  // Sealing means parsing it, which one that is as we left it is spared.
  const now = textOf(files.dir, name);
  const isAsLeft = now !== undefined && withoutSeal(now) === text;
  const action = files.addExact(name, 'vrt', isAsLeft ? now : sealedVrt(text));
  if (action !== 'replace' || isOurs) return [];
  const message = `Would replace ${name}, which differs from the new one of ${count(sources.length, 'segment')}.`;
  return [{ kind: 'replace', message, files: [name] }];
}

/** QGIS stretches a layer by its statistics, so those of an older picture go. All else in the VRT stays. */
export function dropStatistics(files: FileList, name: string): void {
  const { dir } = files;
  files.add(dir.at(name) ?? name, 'vrt', 'update', withoutStatistics(textOf(dir, name) ?? ''));
}

/** Whether it says what a new one would, whatever GDAL has added. */
export function isCurrent(dir: Directory, { name, text }: LayerVrt): boolean {
  return isResaved(text, Buffer.from(textOf(dir, name) ?? ''));
}

/** The statistics and overviews of the VRT that a new one replaces. */
export function removeOutdated(files: FileList, name: string): void {
  if (!files.makes(name)) return;
  files.removeDerivedFrom(name);
  const aux = files.dir.at(`${name}.aux.xml`);
  if (aux) files.add(aux, 'aux', 'remove');
}

/** Removes the VRTs of layers that have gone, with all that was made for them. */
export function removeLeftovers(files: FileList, vrts: readonly LayerVrt[]): Note[] {
  return leftoverVrts(files.dir, vrts).flatMap(({ name, why, hasAdditions, isEdited }): Note[] => {
    const removed = files.add(name, 'vrt', 'remove') === 'remove';
    removeOutdated(files, name);
    const message = `Would remove ${name}, as ${why}, and with it what was added to it.`;
    if (removed && hasAdditions) return [{ kind: 'replace', message, files: [name] }];
    return removed && isEdited ? [wouldLoseEdit(name, 'remove')] : [];
  });
}

export function planOfFiles(folder: Folder, tiles: Plan, files: FileList, notes: readonly Note[]): Plan {
  return withLoose({ ...planOf('files', folder.dir.path, [], notes, files.all), footprints: tiles }, tiles.loose ?? []);
}

export function planVrts(folder: Folder, tiles: Plan, settings: Settings): Plan {
  const files = new FileList(folder.dir, settings.keep, settings.faultsOnly);
  const { vrts, notes } = layerVrts(folder, tiles, settings);
  const stale = new Set(staleOverviews(folder, vrts));
  for (const vrt of vrts) {
    if (hasOldStatistics(folder.dir, vrt, stale) && isCurrent(folder.dir, vrt)) dropStatistics(files, vrt.name);
    else if (!settings.faultsOnly || whyStale(folder.dir, vrt)) notes.push(...addVrt(files, vrt));
    removeOutdated(files, vrt.name);
  }
  notes.push(...removeLeftovers(files, vrts));
  // Overviews hold nothing of their own, so those that show an old picture just go.
  for (const name of stale) if (!files.makes(name)) files.add(name, 'overviews', 'remove');
  return planOfFiles(folder, tiles, files, notes);
}
