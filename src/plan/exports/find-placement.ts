// Finds the map positions of pictures. It runs pixel searches until no more would help, and then applies the placement
// rules.

import type { Settings } from '../../choices/choices.ts';
import { groupBy } from '../../common/collections.ts';
import { attempt, InputError, unlessError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { referenceTiles } from '../../evidence/pictures.ts';
import type { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import type { MatchRequest } from '../../evidence/question.ts';
import type { FileIn } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { measureBase } from '../../identify/measure-base.ts';
import type { PositionQuestion } from '../../identify/placement/candidate.ts';
import { cluesAbout, type PlacementHints } from '../../identify/placement/clues.ts';
import { nextRequestFor } from '../../identify/placement/match-requests.ts';
import { whyNotFound } from '../../identify/placement/notes.ts';
import { type Placement, placementOf, questionBySize } from '../../identify/placement/placement.ts';
import { slicesWith } from '../../identify/placement/slices.ts';
import type { ReferenceTile } from '../../raster/match/reference-mosaic.ts';
import { cutShortMessage } from './cut-short.ts';

export interface PictureToPlace extends FileIn {
  readonly hints: PlacementHints;
}

/** The error for a picture that no placement rule can give a position. */
export class NotFoundError extends InputError {
  /** The question to ask the user, if several canvases have the picture's size and nothing else tells them apart. */
  question?: PositionQuestion;
}

/** A picture's placement, or the error that says why it could not be placed. */
export type Answer = Placement | InputError;

/** The placement hints for a picture whose tiles the user has named, or undefined if the user has named none. */
export function givenSpan(folder: Folder, settings: Settings, file: string): PlacementHints | undefined {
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

/** The pixel searches that these pictures need next, with one request for each set of tiles to search. */
function pendingRequests(
  folder: Folder,
  pictures: readonly PictureToPlace[],
  tiles: readonly ReferenceTile[],
): MatchRequest[] {
  const requests = pictures.flatMap(
    (picture) => unlessError(attempt(() => nextRequestFor(cluesAbout(folder, picture, picture.hints), tiles))) ?? [],
  );
  return [...groupBy(requests, (request) => request.tiles)].map(([searchedTiles, group]) => ({
    tiles: searchedTiles,
    queries: group.flatMap(({ queries }) => queries),
  }));
}

/** Places a picture from the searches that have been made so far, or returns the error that says why it cannot be. */
function placementOrError(folder: Folder, picture: PictureToPlace, tiles: readonly ReferenceTile[]): Answer {
  return attempt(() => {
    const clues = cluesAbout(folder, picture, picture.hints);
    const placement = placementOf(clues);
    if (placement) return placement;
    const { message, remedy } = whyNotFound(clues, tiles.length);
    throw Object.assign(new NotFoundError(message, remedy), { question: questionBySize(clues) });
  });
}

/**
 * Turns the answer into an error if the picture is truncated, which is when `message` is set. If the user has named the
 * picture's tiles, it is placed anyway, with a note.
 */
function withTruncation(answer: Answer, { name, hints }: PictureToPlace, message: string | undefined): Answer {
  if (!message) return answer;
  if (answer instanceof InputError) return new NotFoundError(message);
  if (!hints.span) return new InputError(message);
  return { ...answer, notes: [...answer.notes, { kind: 'cut-short', message, files: [name] }] };
}

/**
 * Finds a placement or an error for each picture. They are searched for together, because a picture that is found helps
 * to place its siblings.
 */
export async function findPlacements(
  matcher: PixelMatcher,
  pictures: readonly PictureToPlace[],
  watch: Watch,
  tiles: readonly ReferenceTile[] = pictures.length > 0 ? referenceTiles(matcher.folder) : [],
): Promise<Answer[]> {
  const truncationMessages = pictures.map(cutShortMessage);
  const intact = pictures.filter((_, i) => !truncationMessages[i]);
  let pending = pendingRequests(matcher.folder, intact, tiles);
  while (pending.length > 0) {
    await matcher.match(pending, pending[0]?.tiles === tiles ? 'Searching the tiles' : 'Searching the layers', watch);
    pending = pendingRequests(matcher.folder, intact, tiles);
  }
  return pictures.map((picture, i) =>
    withTruncation(placementOrError(matcher.folder, picture, tiles), picture, truncationMessages[i]),
  );
}

/** Places one picture using only remembered search results. Undefined if a new search would be needed. */
export function recallPlacement(
  matcher: PixelMatcher,
  picture: PictureToPlace,
  tiles: readonly ReferenceTile[],
): Answer | undefined {
  let pending = pendingRequests(matcher.folder, [picture], tiles);
  while (pending.length > 0 && matcher.recall(pending)) pending = pendingRequests(matcher.folder, [picture], tiles);
  return pending.length > 0 ? undefined : placementOrError(matcher.folder, picture, tiles);
}
