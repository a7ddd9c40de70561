// The positions that the evidence supports for a picture, before one of them is chosen.

import { listNames } from '../../common/text.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { Affine, Size } from '../../geo/affine.ts';
import type { Note, NoteKind } from '../../notes/notes.ts';
import type { Base } from '../cell.ts';
import { tilesUnder } from '../span.ts';
import type { Clues } from './clues.ts';
import { isOfCanvas, type KnownPosition } from './known.ts';

/** Where a picture lies, and how that is known. */
export interface Position {
  readonly affine: Affine;
  readonly restsOn: 'what was said' | 'what is known' | 'its position' | 'its pixels';
  /** How the position is known, as the words that follow "Placed" in a report. */
  readonly basis: string;
  /** The doubts and notices about the position. */
  readonly notes: readonly Note[];
  /** The top-left tile, if the picture covers whole tiles. */
  readonly base?: Base;
  /** The file name of the canvas or export that the position comes from. */
  readonly from?: string;
  /** The CRS that the user had to give for that canvas or export. */
  readonly crs?: string;
}

/** One position that the evidence supports for a picture, as it is offered to the user. */
export interface Candidate {
  /** Identifies the candidate in the user's answer. It is the same for all the slices of one export. */
  readonly id: string;
  /** A few words for a list: the canvas's name, or else the names of the tiles. */
  readonly label: string;
  /** Why the picture may lie here, in one short sentence. */
  readonly reason: string;
  /** The picture's size divided by that of the canvas that the label names, or 1 if it names no whole canvas. */
  readonly scale: number;
  readonly geoTransform: Affine;
  /** The picture's size in pixels. */
  readonly size: Size;
  /** The names of the tiles that the picture would lie on. */
  readonly tiles: readonly string[];
}

/** Asks the user which of several positions an export has. */
export interface PositionQuestion {
  /** Two or more, the likeliest first. */
  readonly candidates: readonly Candidate[];
  /** The id of the candidate that the user has chosen, or undefined until then. */
  readonly answer?: string;
}

/** Why a position must be confirmed even if it has no rival. The two sentences open and close the doubt's message. */
export interface Concern {
  readonly kind: NoteKind;
  readonly cause: string;
  readonly advice: string;
}

/** A position with all that is needed to weigh it against others. Its `notes` apply only if it has no likely rival. */
export interface SupportedPosition extends Position, Pick<Candidate, 'id' | 'reason'> {
  /** The label, if it is not the names of the tiles. */
  readonly label?: string;
  readonly scale?: number;
  /** The words that follow "It is taken to be" in a message. */
  readonly phrase?: string;
  readonly concern?: Concern;
  /** As a rival it raises only a notice, because a script that ignored it may well have been right. */
  readonly isUnlikely?: boolean;
  /** It was picked from several for an earlier export of the picture's name. */
  readonly isAnswer?: boolean;
}

export function tileNamesAt({ folder, size, name }: Clues, geoTransform: Affine): string[] {
  return tilesUnder(folder, geoTransform, size, undefined, name).map((tile) => tile.name);
}

/** The tiles under a position, as a short list for a message. */
export function listTilesAt(clues: Clues, geoTransform: Affine): string {
  return listNames(tileNamesAt(clues, geoTransform)) || 'no tile';
}

export function toCandidate(clues: Clues, { id, label, reason, scale = 1, affine }: SupportedPosition): Candidate {
  const { width, height } = clues.size;
  return {
    id,
    label: label ?? listTilesAt(clues, affine),
    reason,
    scale,
    geoTransform: affine,
    size: { width, height },
    tiles: tileNamesAt(clues, affine),
  };
}

/** The position of a known canvas or export, for the given reason. */
export function atKnown({ name }: Clues, known: KnownPosition, reason: string): SupportedPosition {
  const { affine, from, entry, scale, isAnswer } = known;
  const position = {
    affine,
    restsOn: 'what is known',
    notes: [],
    from,
    crs: entry?.how?.crs,
    reason,
    isAnswer,
  } as const;
  if (!isOfCanvas(known)) {
    const basis = from === name ? 'where it was' : `where ${from} is`;
    return { ...position, id: `export ${entry?.write}`, basis, phrase: 'where it lay before' };
  }
  const canvas = stemOf(from);
  const scaled = scale === 1 ? '' : `, at ${100 * scale}% of its size`;
  return {
    ...position,
    id: `canvas ${canvas} ${entry?.write}`,
    label: canvas,
    scale,
    basis: `where the canvas ${canvas} is`,
    phrase: `where the canvas ${canvas} was made${scaled}`,
  };
}
