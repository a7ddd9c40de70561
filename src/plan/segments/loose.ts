// Images that are neither tiles nor segments.

import { isDefined, unique } from '../../common/collections.ts';
import type { Message } from '../../common/remedy.ts';
import { count, listNames, naturalSort } from '../../common/text.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { type Tile, tileHeader } from '../../folder/tile.ts';
import type { UnplacedPieces } from '../../identify/arrange.ts';
import { needsExactOptions, optionsFor, optionsText } from '../../identify/reading-options.ts';
import type { Finding, Note } from '../../notes/notes.ts';
import type { LooseImage, TilesPlan } from '../plan.ts';
import { renameAdvice } from './intended-name.ts';

/** Lists the folder's loose images, together with the pieces in `unsettled` and the files in `others`, by name. */
export function looseImages(
  folder: Folder,
  unsettled: readonly UnplacedPieces[],
  others: readonly string[] = [],
): LooseImage[] {
  const groups = new Map<string, UnplacedPieces | undefined>(
    [...folder.loose, ...others].map((file) => [file, undefined]),
  );
  for (const group of unsettled) for (const { file } of group.pieces) groups.set(file, group);
  const images = [...groups].map(([file, group]) => ({
    file,
    georeferenced: folder.image(file).hasPosition,
    unsettled: group,
  }));
  return naturalSort(images, ({ file }) => file);
}

/**
 * Says why a group of images could not be placed, and which options would settle it. Undefined if no arrangement fits
 * them, or if there is only one numbered piece.
 */
export function adviceFor({ tile, pieces, verdict: { readings } }: UnplacedPieces): Message | undefined {
  const isWhole = pieces[0]?.numbers.length === 0;
  if (readings.length === 0 || (pieces.length === 1 && !isWhole)) return undefined;
  if (isWhole) return { message: 'It is not certain which area it shows.', remedy: { to: 'say-one-tile' } };
  const ways = readings.map((reading) => optionsText(optionsFor(reading, tile, needsExactOptions(reading))));
  return {
    message: 'The order of the pieces is not certain.',
    remedy: { to: 'give-order', with: unique(ways).join(', or ') },
  };
}

/** One notice that lists the loose images which have no map position, or none if they all have one. */
export function looseNotes(loose: readonly LooseImage[]): Note[] {
  const unplaced = loose.filter(({ georeferenced }) => !georeferenced);
  const files = unplaced.map(({ file }) => file);
  if (files.length === 0) return [];
  const advice = unplaced.map(({ unsettled }) => unsettled && adviceFor(unsettled)).find(isDefined);
  const lead = `${count(files.length, 'other picture')} with no place on the map: ${listNames(files)}.`;
  const message = advice ? `${lead} ${advice.message}` : lead;
  return [{ kind: 'loose', message, files, remedy: advice?.remedy ?? { to: 'place' } }];
}

/** Adds the loose images to a plan, with a notice about those that have no position. */
export function withLoose(plan: TilesPlan, loose: readonly LooseImage[]): TilesPlan {
  return { ...plan, loose, notices: [...plan.notices, ...looseNotes(loose)] };
}

function isSmallerThan({ dir }: Folder, file: string, tile: Tile): boolean {
  const imageSize = headerOf(dir, file);
  const tileSize = tileHeader(tile);
  return Boolean(imageSize && tileSize && imageSize.width < tileSize.width && imageSize.height < tileSize.height);
}

/**
 * The fault that `check` reports for a loose image that was evidently meant to be on the map, as its name is nearly a
 * segment's or includes a tile's. Undefined for any other image.
 */
export function looseFault(
  folder: Folder,
  { file, georeferenced, unsettled }: LooseImage,
): (Finding & { tile?: Tile }) | undefined {
  if (georeferenced) {
    const message = `${file} and the pieces with it have positions that fit no grid. Delete their world files, and place them again.`;
    return unsettled?.misplaced ? { kind: 'named-for-tile', file, message, tile: unsettled.tile } : undefined;
  }
  if (folder.memory.isLeftOut(file)) return undefined;
  const resemblance = folder.resemblanceOf(file);
  if (resemblance === 'segment') {
    return {
      kind: 'nearly-named',
      file,
      message: `${file} has no place, since its name is not quite a segment's. ${renameAdvice(folder, file)}`,
    };
  }
  const [tile] = unsettled ? [unsettled.tile] : folder.names.borneBy(file);
  const isPiece = Boolean(unsettled?.pieces[0]?.numbers.length);
  if (!tile || folder.image(file).role === 'source') return undefined;
  if (!isPiece && (resemblance || isSmallerThan(folder, file, tile))) return undefined;
  const advice = unsettled && adviceFor(unsettled);
  return {
    kind: 'named-for-tile',
    file,
    message: `${file} is named after ${tile.name}, but has no place. ${advice?.message ?? 'If it is not for the map, move it away.'}`,
    remedy: advice?.remedy ?? { to: 'place', with: file },
    tile,
  };
}
