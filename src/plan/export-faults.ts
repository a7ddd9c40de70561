// What is wrong with exports: that they have changed since they were placed or cut, or lie elsewhere than is said.

import type { Settings } from '../choices/choices.ts';
import { groupBy } from '../common/collections.ts';
import type { Watch } from '../common/progress.ts';
import { asArgument, quote } from '../common/shell.ts';
import { fold } from '../common/text.ts';
import type { Lookout } from '../evidence/lookout.ts';
import { groundTile, groundTiles, pictureFile } from '../evidence/pictures.ts';
import type { Question } from '../evidence/question.ts';
import { headerOf } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { gdalViewOf } from '../folder/gdal-view.ts';
import type { Remembered } from '../folder/memory.ts';
import { oddTiles } from '../folder/odd-tiles.ts';
import { stemOf } from '../formats/file-types.ts';
import type { MemoryEntry } from '../formats/memory-entry.ts';
import type { Affine, Size } from '../geo/affine.ts';
import { offset, sizeKey } from '../geo/affine.ts';
import { apart } from '../geo/measure.ts';
import type { Sighting } from '../geo/sighting.ts';
import { knownGrounds } from '../identify/known-ground.ts';
import { contradicts } from '../identify/whereabouts.ts';
import { layerOf, layerOfMosaic, looksLikeSegment } from '../names/names.ts';
import type { Note, NoteKind } from '../notes/notes.ts';
import { cannotDecode } from '../raster/decodable.ts';
import type { GroundTile } from '../raster/match/ground.ts';
import type { Fault } from './faults.ts';
import type { Plan } from './plan.ts';
import { segmentsOf } from './plan.ts';

/** What was done with the picture that had this name before. A canvas that is saved over keeps its world file. */
function outdatedDeeds({ memory }: Folder, remembered: Remembered): MemoryEntry[] {
  const { canvas, deeds } = remembered;
  return canvas && deeds.length === 0 && !memory.isCanvas(remembered) ? [canvas] : memory.outdated(remembered);
}

function hasNewSize({ dir }: Folder, file: string, earlier: Size): boolean {
  const header = headerOf(dir, file);
  return !header || sizeKey(header) !== sizeKey(earlier);
}

/** Those whose world file was made for a picture of another size. */
export function outgrownExports(folder: Folder): string[] {
  return folder.memory.present.flatMap((each) =>
    outdatedDeeds(folder, each).some((deed) => deed.did !== 'cut' && hasNewSize(folder, each.file, deed))
      ? each.file
      : [],
  );
}

/** `concerns` narrows it to the deeds that made certain files. */
export function staleExports(folder: Folder, concerns = (_: MemoryEntry): boolean => true): Note[] {
  return folder.memory.present.flatMap((remembered): Note[] => {
    const { file } = remembered;
    const deeds = outdatedDeeds(folder, remembered).filter(concerns);
    const note = (kind: NoteKind, what: string): Note[] => [
      { kind, message: `${file} has been exported again${what}`, files: [file] },
    ];
    if (deeds.some(({ did }) => did === 'cut'))
      return note('stale-export', ' since it was cut, so its segments show the old picture.');
    if (deeds.some((deed) => hasNewSize(folder, file, deed)))
      return note('stale-export', ' at another size, so its world file may put it in the wrong place.');
    return deeds.length > 0
      ? note('changed-export', ' at the same size, and keeps its place. "segments-tui update" makes sure.')
      : [];
  });
}

/** For pictures that nothing is remembered of: the segments that have the layer name which cutting one would give. */
export function segmentsNamedAfter(folder: Folder, files: readonly string[]): Map<string, string[]> {
  if (files.length === 0) return new Map();
  const segments = folder.tiles.flatMap((tile) => folder.imagesOf(tile)).filter(({ role }) => role === 'segment');
  const byLayer = groupBy(segments, (image) => fold(layerOf(image)));
  return new Map(
    files.flatMap((file): [string, string[]][] => {
      const [tile] = folder.names.borneBy(file);
      const layer = fold(tile ? layerOfMosaic(stemOf(file), tile.stem) : stemOf(file));
      const own = tile
        ? folder.imagesOf(tile).filter((image) => byLayer.get(layer)?.includes(image))
        : byLayer.get(layer);
      return own?.length ? [[file, own.map((image) => image.file)]] : [];
    }),
  );
}

/** Copying a folder gives its files new times, in no particular order. */
const COPYING_MS = 1000;

/** With no memory, only the files' times hint that a picture was exported again after it was cut. */
export function newerThanSegments(folder: Folder): Note[] {
  const { dir } = folder;
  return [...segmentsNamedAfter(folder, folder.loose)].flatMap(([file, segments]): Note[] => {
    const cut = segments.reduce((last, segment) => Math.max(last, dir.modified(segment)), 0);
    const message = `${file} is newer than its segments, going by the files' times. If it has been exported again, run: segments-tui cut --image ${quote(asArgument(file))}`;
    return dir.modified(file) > cut + COPYING_MS ? [{ kind: 'changed-export', message, files: [file] }] : [];
  });
}

export interface Compared {
  readonly file: string;
  /** Where it is said to lie. */
  readonly affine: Affine;
  readonly seen?: Sighting;
  readonly isElsewhere: boolean;
  readonly damage?: string;
}

/** The images that have a position, are no segments, and of which nothing is remembered. Some may be downloads. */
export function positionedStrangers(folder: Folder, { loose = [] }: Plan): string[] {
  const files = loose.flatMap(({ file, georeferenced, unsettled }) =>
    georeferenced && !looksLikeSegment(file) && !unsettled?.pieces[0]?.numbers.length ? file : [],
  );
  return [...files, ...oddTiles(folder).flatMap(({ image }) => image ?? [])];
}

/** Compares pictures with the tiles, at the position that GDAL gives them or that they were cut at. */
export async function compareExports(
  lookout: Lookout,
  files: readonly string[],
  decodes: boolean,
  watch: Watch,
): Promise<Compared[]> {
  const { dir, memory } = lookout.folder;
  const placed = files.flatMap((file) => {
    const deeds = memory.of(file)?.deeds ?? [];
    const affine = deeds[0]?.did === 'cut' ? deeds[0].ground : gdalViewOf(dir, file).affine;
    const picture = pictureFile(dir, file);
    return affine && picture ? { file, affine, picture } : [];
  });
  if (placed.length === 0) return [];
  const queries = placed.map(({ file, affine, picture }): Question => {
    const header = dir.header(file);
    const raster = decodes && !cannotDecode(header) ? { dir: dir.path, source: file, header } : undefined;
    // What is remembered to lie on a canvas of ours is seldom wrong, and may be wholly covered.
    const brief = knownGrounds(lookout.folder, file, header).some(({ by }) => by === 'name') || undefined;
    return { ...picture, asks: 'anywhere', guesses: [{ affine }], raster, brief };
  });
  const folder = await lookout.look(
    [{ tiles: surestTiles(lookout.folder), queries }],
    'Comparing exports with the tiles',
    watch,
  );
  return placed.map(({ file, affine, picture }) => {
    const { seen, damage } = folder.image(file).anywhere ?? {};
    // Two downloads may lie a little apart, and neither is to be accused.
    const isBelieved = seen && (seen.near === undefined || seen.showsTile || folder.image(file).role !== 'tile');
    return {
      file,
      affine,
      seen,
      damage,
      isElsewhere: Boolean(isBelieved && contradicts(folder, seen, affine, picture.size)),
    };
  });
}

/** Without those that may be exports, and so out of place. */
function surestTiles(folder: Folder): GroundTile[] {
  const odd = new Set(oddTiles(folder).map((tile) => groundTile(tile)?.file));
  return groundTiles(folder).filter(({ file }) => !odd.has(file));
}

/** For `check`. `commandFor` gives the line for a command's word and further words. */
export async function exportFaults(
  lookout: Lookout,
  plan: Plan,
  settings: Settings,
  commandFor: (word: string, words: readonly string[]) => string,
  watch: Watch,
): Promise<{ faults: Fault[]; notices: Note[] }> {
  const { folder } = lookout;
  const wholeFolder = plan.view === 'tiles';
  const checked = new Set(wholeFolder ? [] : plan.tiles.flatMap(segmentsOf).map(({ image }) => image));
  const stale = staleExports(folder, ({ files }) => wholeFolder || files.some(({ name }) => checked.has(name)));
  const faults = stale.flatMap(({ kind, message, files: [file = ''] }): Fault[] =>
    kind === 'stale-export' ? [{ kind, message, file, fix: commandFor('update', ['--yes']) }] : [],
  );
  const notices = [
    ...stale.filter(({ kind }) => kind !== 'stale-export'),
    ...(wholeFolder ? newerThanSegments(folder) : []),
  ];
  if (!settings.verify || !wholeFolder) return { faults, notices };

  const remembered = folder.memory.present.filter(
    (each) => !folder.memory.isCanvas(each) && !faults.some(({ file }) => file === each.file),
  );
  const files = [...remembered.map(({ file }) => file), ...positionedStrangers(folder, plan)];
  for (const { file, affine, seen, isElsewhere, damage } of await compareExports(lookout, files, true, watch)) {
    if (damage) faults.push({ kind: 'undecodable', file, message: damage });
    if (!seen || !isElsewhere) continue;
    const gap = offset(seen.affine, affine, folder.dir.header(file));
    const [deed] = folder.memory.of(file)?.deeds ?? [];
    const isCut = deed?.did === 'cut';
    const words = isCut
      ? ['--image', asArgument(file), ...(deed.how?.layer ? ['--layer', deed.how.layer] : [])]
      : [asArgument(file)];
    const message = `${file} ${isCut ? 'was cut as lying' : 'is drawn'} up to ${apart(gap, undefined)} from where its pixels show it to be.`;
    const fix = commandFor(isCut ? 'cut' : 'place', [
      ...words,
      ...(seen.near === undefined ? ['--force', '--yes'] : []),
    ]);
    faults.push({ kind: 'export-elsewhere', file, message, offset: gap, fix });
  }
  return { faults, notices };
}
