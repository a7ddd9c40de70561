// Errors, doubts and notices, as the wizard shows them.

import { unique } from '../../common/collections.ts';
import type { Note, Notes } from '../../notes/notes.ts';
import { keysOnScreen, wizardMessage } from '../remedies.ts';
import type { State } from '../state.ts';
import { doubtLines, errorLines, noticeLines } from '../ui/blocks.ts';
import type { Remark } from '../ui/remarks.ts';
import { indent, type Line, paragraph, textWidth } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';
import { LONGEST_SHORT_FORM, shortForm } from './short-forms.ts';

export const NO_NOTES: Notes = { errors: [], doubts: [], notices: [] };

/** In the order in which they are shown. */
const WEIGHTS = ['errors', 'doubts', 'notices'] as const;
const DRAW = { errors: errorLines, doubts: doubtLines, notices: noticeLines };
const LABEL = { errors: '', doubts: 'Doubt: ', notices: '' };

/** Notes with the same message, such as one for each of several tiles, are shown once. */
function distinct(notes: readonly Note[]): Note[] {
  return [...new Map(notes.map((note) => [note.message, note])).values()];
}

function shortText(note: Note, label: string, keys: readonly string[]): string {
  const message = label + shortForm(note, LONGEST_SHORT_FORM - label.length);
  const withAdvice = wizardMessage({ message, remedy: note.remedy }, keys);
  return textWidth(withAdvice) <= LONGEST_SHORT_FORM ? withAdvice : message;
}

/** The notes as remarks for the open screen, the most serious first. Their advice names that screen's keys. */
export function noteRemarks(state: State, notes: Notes): Remark[] {
  const { width } = state.size;
  const keys = keysOnScreen(state);
  return WEIGHTS.flatMap((weight) =>
    distinct(notes[weight]).map((note) => ({
      full: DRAW[weight](LABEL[weight] + wizardMessage(note, keys), width),
      short: DRAW[weight](shortText(note, LABEL[weight], keys), width),
      isUrgent: weight !== 'notices',
    })),
  );
}

/** The whole message of each note, once. With `namesTiles`, each starts with the tile that it is about. */
export function noteTexts(notes: readonly Note[], namesTiles: boolean): string[] {
  const textOf = (note: Note): string => {
    // A missing CRS is the same for every tile, and is said once.
    const isNamed = namesTiles && note.tile && note.kind !== 'no-crs' && !note.message.includes(note.tile);
    return isNamed ? `${note.tile}: ${wizardMessage(note)}` : wizardMessage(note);
  };
  return unique(notes.map(textOf));
}

/** One group of lines for each note: its whole message, and its files if there are several. */
export function notesInFull(notes: Notes, namesTiles: boolean, width: number): Line[][] {
  const groups = new Map<string, Line[]>();
  for (const weight of WEIGHTS) {
    for (const note of notes[weight]) {
      const [text = ''] = noteTexts([note], namesTiles);
      const files = note.files.length > 1 ? note.files.flatMap((file) => paragraph(file, width - 2, theme.dim)) : [];
      groups.set(text, [...DRAW[weight](LABEL[weight] + text, width), ...indent(files)]);
    }
  }
  return [...groups.values()];
}
