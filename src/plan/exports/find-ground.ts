// Has the pixels of some pictures looked at for as long as that helps, and then asks the rules where each lies.

import type { Settings } from '../../choices/choices.ts';
import { groupBy } from '../../common/collections.ts';
import { attempt, InputError, orNothing } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import type { Lookout } from '../../evidence/lookout.ts';
import { groundTiles } from '../../evidence/pictures.ts';
import type { Look } from '../../evidence/question.ts';
import type { FileIn } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import type { PositionQuestion } from '../../identify/ground/candidate.ts';
import { cluesAbout, type Said } from '../../identify/ground/clues.ts';
import { nextLookAt } from '../../identify/ground/looks.ts';
import { whyNotFound } from '../../identify/ground/notes.ts';
import { slicesWith } from '../../identify/ground/slices.ts';
import { questionBySize, type Whereabouts, whereaboutsOf } from '../../identify/ground/whereabouts.ts';
import { measureBase } from '../../identify/measure-base.ts';
import type { GroundTile } from '../../raster/match/ground.ts';
import { cutShortMessage } from './cut-short.ts';

export interface Sought extends FileIn {
  readonly said: Said;
}

/** No rule gives the picture a ground. */
export class NotFoundError extends InputError {
  /** Set if the picture has the size of several canvases, and nothing else to tell them apart. */
  question?: PositionQuestion;
}

/** Where a picture lies, or why that cannot be told. */
export type Answer = Whereabouts | InputError;

/** For a picture whose tiles the user has named. */
export function saidSpan(folder: Folder, settings: Settings, file: string): Said | undefined {
  const span = settings.spans?.get(file);
  if (!span) return undefined;
  return { base: measureBase(folder, { ...settings, base: span.base }).base, span: span.grid, position: 'ignore' };
}

/** The id of the candidate position that the user chose for a picture, or for the export that it is a slice of. */
export function answerFor(folder: Folder, { update }: Settings, file: string): string | undefined {
  return update?.answers?.get(file) ?? update?.answers?.get(slicesWith(folder, file)?.whole ?? file);
}

/** What the user can be asked about a picture's position, or undefined unless several positions fit. */
export function questionOf(answer: Answer): PositionQuestion | undefined {
  return 'question' in answer ? answer.question : undefined;
}

function looksDue(folder: Folder, pictures: readonly Sought[], tiles: readonly GroundTile[]): Look[] {
  const looks = pictures.flatMap(
    (picture) => orNothing(attempt(() => nextLookAt(cluesAbout(folder, picture, picture.said), tiles))) ?? [],
  );
  return [...groupBy(looks, (look) => look.tiles)].map(([on, same]) => ({
    tiles: on,
    queries: same.flatMap(({ queries }) => queries),
  }));
}

function placementOrError(folder: Folder, picture: Sought, tiles: readonly GroundTile[]): Answer {
  return attempt(() => {
    const clues = cluesAbout(folder, picture, picture.said);
    const where = whereaboutsOf(clues);
    if (where) return where;
    const { message, remedy } = whyNotFound(clues, tiles.length);
    throw Object.assign(new NotFoundError(message, remedy), { question: questionBySize(clues) });
  });
}

/** A picture that is cut short is not put on the map, unless the user has said where. */
function withDamage(answer: Answer, { name, said }: Sought, message: string | undefined): Answer {
  if (!message) return answer;
  if (answer instanceof InputError) return new NotFoundError(message);
  if (!said.span) return new InputError(message);
  return { ...answer, notes: [...answer.notes, { kind: 'cut-short', message, files: [name] }] };
}

/** One answer for each picture. They are looked at together, since those that are found speak for their fellows. */
export async function findGrounds(
  lookout: Lookout,
  pictures: readonly Sought[],
  watch: Watch,
  tiles: readonly GroundTile[] = pictures.length > 0 ? groundTiles(lookout.folder) : [],
): Promise<Answer[]> {
  const damage = pictures.map(cutShortMessage);
  const sound = pictures.filter((_, i) => !damage[i]);
  for (let due = looksDue(lookout.folder, sound, tiles); due.length > 0; due = looksDue(lookout.folder, sound, tiles))
    await lookout.look(due, due[0]?.tiles === tiles ? 'Searching the tiles' : 'Searching the layers', watch);
  return pictures.map((picture, i) => withDamage(placementOrError(lookout.folder, picture, tiles), picture, damage[i]));
}

/** The same from the searches that are remembered. Nothing if one is still to be made. */
export function recallGround(lookout: Lookout, picture: Sought, tiles: readonly GroundTile[]): Answer | undefined {
  let due = looksDue(lookout.folder, [picture], tiles);
  while (due.length > 0 && lookout.recall(due)) due = looksDue(lookout.folder, [picture], tiles);
  return due.length > 0 ? undefined : placementOrError(lookout.folder, picture, tiles);
}
