// What leaves the map when an export replaces an earlier picture. It is judged by painted pixels, since an export is
// often one photo on a transparent canvas.

import { InputError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { listNames, naturalSort } from '../../common/text.ts';
import type { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { tileHeader } from '../../folder/tile.ts';
import { segmentsLeft, type ValidEntry } from '../../folder/valid-entries.ts';
import type { HistoryEntry } from '../../formats/memory-entry.ts';
import type { Affine } from '../../geo/affine.ts';
import { type BareGround, bareGround, type PaintedPicture } from '../../geo/bare-ground.ts';
import { footprintOverlap, windowsIn } from '../../geo/footprint.ts';
import { outside, type Window, wholeOf, windowOf } from '../../geo/window.ts';
import { slicesWith } from '../../identify/placement/slices.ts';
import type { Note } from '../../notes/notes.ts';
import { type GroundLoss, type TilesPlan, withFilesAndNotes } from '../plan.ts';
import { cutsRedone } from './removal.ts';

/** What an export takes the place of on the map. */
export interface Replaced {
  /** The history entries of earlier pictures: cuts, or else the placing of the picture that it was saved over. */
  readonly entries: readonly ValidEntry[];
  /** Segments that the folder's memory knows nothing of. */
  readonly segments?: readonly string[];
}

/** The entry for the picture that was placed whole under this name and has since been saved over, if there is one. */
function placingSavedOver({ memory }: Folder, file: string): ValidEntry[] {
  const entries = memory.of(file)?.historyEntries ?? [];
  return entries.filter((entry) => entry.did === 'placed' && !memory.isPictureOf(entry, file));
}

/** What these cuts of `file` take the place of. If they replace no earlier cut, that is the picture that was saved over. */
export function replacedBy(folder: Folder, file: string, plannedCuts: readonly HistoryEntry[]): Replaced {
  const cuts = plannedCuts
    .flatMap((cut) => cutsRedone(folder, cut))
    .filter((cut) => !folder.memory.isPictureOf(cut, file));
  return { entries: cuts.length > 0 ? cuts : placingSavedOver(folder, file) };
}

/** The rectangles of a picture that are painted. One that is opaque, or cannot be decoded, is painted all over. */
export async function paintedAreaOfExport(
  matcher: PixelMatcher,
  file: string,
  watch: Watch,
): Promise<readonly Window[]> {
  const transparency = await matcher.transparencyOf(file, watch);
  const isKnown = transparency !== undefined && !(transparency instanceof InputError);
  return isKnown ? transparency.painted : [wholeOf(matcher.folder.dir.header(file))];
}

async function paintedSegments(
  matcher: PixelMatcher,
  names: readonly string[],
  watch: Watch,
): Promise<PaintedPicture[]> {
  const { dir } = matcher.folder;
  const segments: PaintedPicture[] = [];
  for (const name of names) {
    const header = headerOf(dir, name);
    const geoTransform = header && gdalViewOf(dir, name, header).affine;
    if (geoTransform) segments.push({ ...header, geoTransform, painted: await matcher.paintedAreaOf(name, watch) });
  }
  return segments;
}

/** The part of a saved-over picture that is known to have been painted, and can be compared with its successor. */
function paintedBefore(folder: Folder, entry: ValidEntry, geoTransform: Affine, after: PaintedPicture): PaintedPicture {
  const newWindows = windowsIn(geoTransform, [after]);
  const beyondNewPicture = outside(wholeOf(entry), newWindows);
  // Older entries do not say what was painted, so only the area beyond the new picture is surely lost.
  let painted = entry.painted ?? beyondNewPicture;
  // When a canvas is sliced at other guides, the area that one slice gives up goes to its neighbour.
  if (slicesWith(folder, entry.file) && footprintOverlap(after, entry).isMostOfSmaller) {
    painted = painted.flatMap((window) => outside(window, beyondNewPicture));
  }
  return { width: entry.width, height: entry.height, geoTransform, painted };
}

/**
 * A tile counts as emptied above this share. It is high so that losing a tile's last strip, beside a tile that is still
 * painted, counts as a trim.
 */
const EMPTIED_SHARE = 0.8;

/** The names of the tiles that lose some painted area, and of those that lose nearly all of their area. */
function tilesLeftBare(folder: Folder, frame: Affine, bare: BareGround): Pick<GroundLoss, 'tiles' | 'emptiedTiles'> {
  const shares = folder.allCorners.tiles.map((tile) => {
    const size = tileHeader(tile);
    return { name: tile.name, share: size ? bare.shareWithin(windowOf(frame, tile.affine, size)) : 0 };
  });
  const tilesWithOver = (least: number): string[] =>
    naturalSort(
      shares.filter(({ share }) => share > least).map(({ name }) => name),
      String,
    );
  return { tiles: tilesWithOver(0), emptiedTiles: tilesWithOver(EMPTIED_SHARE) };
}

/** Whether a canvas with the new picture's footprint has been made since all of these entries were written. */
function isCanvasNewer({ memory }: Folder, after: PaintedPicture, entries: readonly ValidEntry[]): boolean {
  const newestEntry = memory.validEntries.findIndex((entry) => entries.includes(entry));
  return memory.validEntries
    .slice(0, Math.max(0, newestEntry))
    .some((entry) => entry.did === 'canvas' && footprintOverlap(after, entry).isMostOfBoth);
}

/** What is lost if `file` is put at `geoTransform`, or undefined if that is no more than a nudge or a trim. */
export async function findGroundLoss(
  matcher: PixelMatcher,
  file: string,
  geoTransform: Affine,
  { entries, segments = [] }: Replaced,
  watch: Watch,
): Promise<GroundLoss | undefined> {
  if (entries.length + segments.length === 0) return undefined;
  const { folder } = matcher;
  const { width, height } = folder.dir.header(file);
  const after = { width, height, geoTransform, painted: await paintedAreaOfExport(matcher, file, watch) };

  const cuts = entries.filter(({ did }) => did === 'cut');
  const oldSegments = [...segments, ...cuts.flatMap((cut) => segmentsLeft(folder.dir, cut))];
  const before = await paintedSegments(matcher, oldSegments, watch);
  for (const entry of entries) {
    if (entry.did === 'placed' && entry.geoTransform)
      before.push(paintedBefore(folder, entry, entry.geoTransform, after));
  }
  const bare = bareGround(before, after);
  if (!bare) return undefined;
  return {
    share: bare.share,
    ...tilesLeftBare(folder, geoTransform, bare),
    canBeKept: oldSegments.length > 0,
    isCanvasRemade: isCanvasNewer(folder, after, entries),
  };
}

/**
 * Losing most of a photo after its canvas was made again is a doubt, since the user probably meant to add to the layer.
 * A picture that was placed whole has already been overwritten, so holding its successor back would save nothing.
 */
export function groundLossNote(file: string, { share, tiles, canBeKept, isCanvasRemade }: GroundLoss): Note {
  const percent = Math.max(1, Math.round(100 * share));
  const where = tiles.length > 0 ? `, on ${listNames(tiles)}` : '';
  const loss = `${file} leaves bare ${percent}% of the ground that it showed before${where}.`;
  const files = [file];
  if (!canBeKept) {
    const message = `${loss} The picture that it was saved over has left the map. To keep both, give each export its own name.`;
    return { kind: 'ground-dropped', message, files };
  }
  if (isCanvasRemade && share > 0.5) {
    const message = `${loss} Its canvas has been made again since, and the earlier photo would leave the map. To keep both, give this export another name.`;
    return { kind: 'photo-dropped', message, files };
  }
  const message = `${loss} That part leaves the map. To keep it, give this export another name first; undo brings it back.`;
  return { kind: 'ground-dropped', message, files };
}

/** Adds a note to the plan of `place` or `cut` if the picture no longer covers some area that it covered before. */
export async function withGroundLossNotes(matcher: PixelMatcher, plan: TilesPlan, watch: Watch): Promise<TilesPlan> {
  const { historyEntry: entry, choices } = plan.tiles[0] ?? {};
  const isCut = entry?.did === 'cut';
  // `--keep` leaves the old segments on the map.
  if (!entry?.geoTransform || (isCut && choices?.keep)) return plan;
  const replaced = replacedBy(matcher.folder, entry.file, isCut ? [entry] : []);
  const loss = await findGroundLoss(matcher, entry.file, entry.geoTransform, replaced, watch);
  return loss ? withFilesAndNotes(plan, { files: [], notes: [groundLossNote(entry.file, loss)] }) : plan;
}
