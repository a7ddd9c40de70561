// What is wrong with an exported picture itself, wherever it lies.

import type { FileIn } from '../folder/directory.ts';
import type { Note } from '../notes/notes.ts';

/** For a picture that is to be, or has been, placed whole or cut. It throws `InputError` for one that cannot be. */
export function notesOnPicture(_picture: FileIn, _use: 'placed' | 'cut'): Note[] {
  return [];
}
