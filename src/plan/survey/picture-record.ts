// What a survey of the folder finds. Nothing here changes once the survey has returned it.

import type { InputError } from '../../common/errors.ts';
import type { EntryWithFiles } from '../../disk/add-to-history.ts';
import type { Folder } from '../../folder/folder.ts';
import type { ValidEntry } from '../../folder/valid-entries.ts';
import type { How } from '../../formats/memory-entry.ts';
import type { VrtSource } from '../../formats/vrt-write.ts';
import type { Affine } from '../../geo/affine.ts';
import type { Window } from '../../geo/window.ts';
import type { PositionQuestion } from '../../identify/placement/candidate.ts';
import type { Placement } from '../../identify/placement/placement.ts';
import type { Note } from '../../notes/notes.ts';
import type { Transparency } from '../../raster/alpha/transparency.ts';
import type { UnrecordedLayer } from '../exports/unrecorded-layers.ts';
import type { ExportState, GroundLoss, Repair, TilesPlan } from '../plan.ts';

/** What the files and the folder's memory say about one export, canvas or loose picture. */
export interface PictureRecord {
  readonly file: string;
  readonly state: ExportState;
  /** The history entries for what is on the map from it: its placing, and its cut into each layer. Newest first. */
  readonly entries: readonly ValidEntry[];
  /** The name that it had when it was put on the map, if its layer still has that name. */
  readonly renamedFrom?: string;
  /** What is wrong with its layer, although the picture has not changed. */
  readonly repair?: Repair;
  /** Whether the user left the picture out on a review, and it has not changed since. */
  readonly isLeftOut: boolean;
  /** The segments that have its name, if the memory has no entry for them. Only pixels can tell whether they match it. */
  readonly unrecordedLayer?: UnrecordedLayer;
  /** What `check` reports about it. */
  readonly notes: readonly Note[];
}

/** A survey that has read no pixels. */
export interface Survey {
  readonly folder: Folder;
  /** In natural order of their names. */
  readonly pictures: readonly PictureRecord[];
  /** The notices about the folder as a whole. */
  readonly notices: readonly Note[];
}

/** Segments with no history entry that a changed picture replaces, and the choices that they seem to have been cut with. */
export interface ForgottenSegments {
  readonly segments: readonly VrtSource[];
  readonly how?: How;
}

/** The picture is to be placed or cut. */
export interface Due {
  readonly kind: 'due';
  /** Its position, and its rival candidates if there are any. */
  readonly placement: Placement;
  /** Undefined if it is opaque, and an error if it cannot be decoded. */
  readonly transparency?: Transparency | InputError;
  /** The rectangles of it that are painted, in its own pixels. */
  readonly painted: readonly Window[];
  readonly loss?: GroundLoss;
  readonly replaces?: ForgottenSegments;
}

/** The picture cannot go on the map as it is. */
export interface Failure {
  readonly kind: 'failed';
  /** The cause in a few words, such as "cut short". */
  readonly cause: string;
  /** The cause in full, with the way out. Its kind says whether it is an error or a notice. */
  readonly note: Note;
  /** Set if the user could place it by choosing among several positions. */
  readonly question?: PositionQuestion;
}

/** What the pixels, and the user's choices, mean for one picture. */
export type Outcome =
  | Due
  | Failure
  | { readonly kind: 'nothing-due' }
  /** It would be due, but the user left it out. */
  | { readonly kind: 'left-out' }
  /** It came with a position that the tiles confirm exactly, and need only be remembered. */
  | { readonly kind: 'confirmed'; readonly geoTransform: Affine };

export interface SurveyedPicture extends PictureRecord {
  readonly outcome: Outcome;
}

/** A survey that has read all the pixels that an update needs. Its `folder` has the final role of every image. */
export interface FullSurvey extends Survey {
  readonly pictures: readonly SurveyedPicture[];
  /** What `batch` would do with the segments that are here now, fixing only what is wrong. */
  readonly segments: TilesPlan;
  /** What the pixels have shown about pictures that the memory has no entry for. */
  readonly comparisonNotices: readonly Note[];
  /** History entries for the canvases and cuts that the memory had lost, and that their pixels have identified. */
  readonly recovered: readonly EntryWithFiles[];
}

/** Whether the picture needs an update, as far as can be told without pixels. It may still have been left out. */
export function needsUpdate({ state, repair }: PictureRecord): boolean {
  return state === 'new' || state === 'changed' || repair !== undefined;
}
