// Has the pixels of some pictures looked at for as long as that helps, and then asks the rules where each lies.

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

/** No rule gives the picture a ground. */
export class NotFoundError extends InputError {
  /** Set if the picture has the size of several canvases, and nothing else to tell them apart. */
  question?: PositionQuestion;
}

/** Where a picture lies, or why that cannot be told. */
export type Answer = Placement | InputError;

/** For a picture whose tiles the user has named. */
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

function pendingRequests(
  folder: Folder,
  pictures: readonly PictureToPlace[],
  tiles: readonly ReferenceTile[],
): MatchRequest[] {
  const requests = pictures.flatMap(
    (picture) => unlessError(attempt(() => nextRequestFor(cluesAbout(folder, picture, picture.hints), tiles))) ?? [],
  );
  return [...groupBy(requests, (request) => request.tiles)].map(([on, same]) => ({
    tiles: on,
    queries: same.flatMap(({ queries }) => queries),
  }));
}

function placementOrError(folder: Folder, picture: PictureToPlace, tiles: readonly ReferenceTile[]): Answer {
  return attempt(() => {
    const clues = cluesAbout(folder, picture, picture.hints);
    const placement = placementOf(clues);
    if (placement) return placement;
    const { message, remedy } = whyNotFound(clues, tiles.length);
    throw Object.assign(new NotFoundError(message, remedy), { question: questionBySize(clues) });
  });
}

/** A picture that is cut short is not put on the map, unless the user has said where. */
function withTruncation(answer: Answer, { name, hints }: PictureToPlace, message: string | undefined): Answer {
  if (!message) return answer;
  if (answer instanceof InputError) return new NotFoundError(message);
  if (!hints.span) return new InputError(message);
  return { ...answer, notes: [...answer.notes, { kind: 'cut-short', message, files: [name] }] };
}

/** One answer for each picture. They are looked at together, since those that are found speak for their fellows. */
export async function findPlacements(
  matcher: PixelMatcher,
  pictures: readonly PictureToPlace[],
  watch: Watch,
  tiles: readonly ReferenceTile[] = pictures.length > 0 ? referenceTiles(matcher.folder) : [],
): Promise<Answer[]> {
  const truncationMessages = pictures.map(cutShortMessage);
  const intact = pictures.filter((_, i) => !truncationMessages[i]);
  for (
    let pending = pendingRequests(matcher.folder, intact, tiles);
    pending.length > 0;
    pending = pendingRequests(matcher.folder, intact, tiles)
  )
    await matcher.match(pending, pending[0]?.tiles === tiles ? 'Searching the tiles' : 'Searching the layers', watch);
  return pictures.map((picture, i) =>
    withTruncation(placementOrError(matcher.folder, picture, tiles), picture, truncationMessages[i]),
  );
}

/** The same from the searches that are remembered. Nothing if one is still to be made. */
export function recallPlacement(
  matcher: PixelMatcher,
  picture: PictureToPlace,
  tiles: readonly ReferenceTile[],
): Answer | undefined {
  let pending = pendingRequests(matcher.folder, [picture], tiles);
  while (pending.length > 0 && matcher.recall(pending)) pending = pendingRequests(matcher.folder, [picture], tiles);
  return pending.length > 0 ? undefined : placementOrError(matcher.folder, picture, tiles);
}
