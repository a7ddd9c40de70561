// Decides where an export lies, for `update`, `place`, `cut`, `check` and the wizard alike. It gathers the positions that
// the evidence supports, drops those that the tiles rule out, and counts what is left.

import { thumbnailIn } from '../../folder/known-image.ts';
import type { HistoryEntry } from '../../formats/memory-entry.ts';
import { reducedForMemory } from '../../raster/match/thumbnail.ts';
import {
  type Candidate,
  type Position,
  type PositionQuestion,
  type SupportedPosition,
  toCandidate,
} from './candidate.ts';
import { type Clues, contradicts } from './clues.ts';
import { isSamePosition } from './known.ts';
import { choiceDoubt, choiceNotice } from './notes.ts';
import { onCanvasesOfItsSize, SOURCES } from './sources.ts';
import { layerOffsetDoubts } from './trimmed-layer.ts';

/** The position that is chosen for a picture, with any question about it. */
export interface Placement extends Position {
  /** The candidate that is used. */
  readonly chosen?: Candidate;
  /** Set if two or more positions fit. */
  readonly question?: PositionQuestion;
  /** What the folder's memory keeps of the picture besides its position, to help place the next export of its name. */
  readonly toRemember?: Pick<HistoryEntry, 'answered' | 'thumbnail'>;
}

/** Whether the picture's match with the tiles rules a position out. Tiles that were named for it are never ruled out. */
function isRuledOut({ folder, found, size }: Clues, { affine, restsOn, base }: SupportedPosition): boolean {
  if (!found || restsOn === 'its pixels' || base) return false;
  return contradicts(folder, found, affine, size);
}

/** The distinct positions that are left from the strongest evidence that leaves any, the likeliest first. */
function positionsLeft(clues: Clues): SupportedPosition[] {
  for (const source of SOURCES) {
    const left: SupportedPosition[] = [];
    for (const position of source(clues)) {
      const isRepeat = left.some(({ affine }) => isSamePosition(affine, position.affine, clues.size));
      if (!isRepeat && !isRuledOut(clues, position)) left.push(position);
    }
    if (left.length > 0) return left;
  }
  return [];
}

/** The question that asks the user to choose among these positions, or undefined if there are fewer than two. */
function questionAbout(clues: Clues, positions: readonly SupportedPosition[]): PositionQuestion | undefined {
  if (positions.length < 2) return undefined;
  const answer = positions.find(({ id }) => id === clues.hints.answer)?.id;
  return { candidates: positions.map((position) => toCandidate(clues, position)), answer };
}

/** The question for a picture that has no placement, if it has the size of several canvases. */
export function questionBySize(clues: Clues): PositionQuestion | undefined {
  return questionAbout(clues, onCanvasesOfItsSize(clues));
}

/** Whether the picture's name fits more than the position that it states. */
function hasMisleadingName({ known, pieces }: Clues): boolean {
  return known.byCloserName.length > 0 || known.byRelatedName.length > 0 || pieces.length > 0;
}

/** The notes on the position that is taken, and whether later exports of this name are to take it without asking. */
function weigh(
  clues: Clues,
  taken: SupportedPosition,
  rivals: readonly SupportedPosition[],
): Pick<Position, 'notes'> & Pick<HistoryEntry, 'answered'> {
  if (taken.id === clues.hints.answer) return { notes: [], answered: true };
  // A position with a doubt is written only once the user has accepted it, which counts as an answer.
  if (taken.concern || rivals.some(({ isUnlikely }) => !isUnlikely))
    return { notes: [choiceDoubt(clues, taken, rivals)], answered: hasMisleadingName(clues) };
  if (rivals.length > 0) return { notes: [...taken.notes, choiceNotice(clues, taken, rivals)] };
  const { byBytes } = clues.known;
  const hasNotMoved = byBytes !== undefined && isSamePosition(taken.affine, byBytes.affine, clues.size);
  const isSettledNow = hasMisleadingName(clues) && !hasNotMoved;
  return { notes: taken.notes, answered: taken.isAnswer || isSettledNow };
}

/** Where a picture lies, or undefined if nothing supports a position. Run the searches of `nextRequestFor` first. */
export function placementOf(clues: Clues): Placement | undefined {
  const supported = positionsLeft(clues);
  // Size alone is too little to choose between canvases, so one of those is taken only if the user has picked it.
  const positions = supported.length > 0 ? supported : onCanvasesOfItsSize(clues);
  const taken = positions.find(({ id }) => id === clues.hints.answer) ?? supported[0];
  if (!taken) return undefined;

  const rivals = positions.filter((position) => position !== taken);
  const { notes, answered } = weigh(clues, taken, rivals);
  const thumbnail = thumbnailIn(clues.folder.image(clues.name, clues.picture.dir));
  const { affine, restsOn, basis, base, from, crs } = taken;
  const restsOnNameOrSize = from !== undefined && !clues.found && !clues.known.byBytes;
  return {
    affine,
    restsOn,
    basis,
    notes: restsOnNameOrSize ? [...layerOffsetDoubts(clues.picture), ...notes] : notes,
    base,
    from,
    crs,
    chosen: toCandidate(clues, taken),
    question: questionAbout(clues, positions),
    toRemember: {
      answered: answered || undefined,
      thumbnail: thumbnail ? reducedForMemory(thumbnail) : clues.known.byBytes?.entry?.thumbnail,
    },
  };
}
