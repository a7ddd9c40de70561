// Advice for an image whose name is nearly a segment's.

import { fold } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { extensionOf, IMAGE_TYPES, stemOf } from '../../formats/file-types.ts';

/** The end of a segment's name in either of our own schemes, allowing a comma for a dot: `x4,2` or `_c3_r2`. */
const UP_TO_ROW = /^.*(?:x\d+[.,]\d+[^.,]*x\d+[.,]\d+|_c\d+_r\d+)/is;

/**
 * The segment name that `file` was evidently meant to have, or undefined if that is not clear. It puts dots in place of
 * commas, and drops whatever follows the row number, such as ` (1)` or a second extension.
 */
export function intendedName({ names }: Folder, file: string): string | undefined {
  const stem = UP_TO_ROW.exec(stemOf(file))?.[0].replace(/(x\d+),(\d)/gi, '$1.$2');
  if (stem === undefined) return undefined;
  const name = stem + file.slice(stemOf(file).length);
  return fold(name) !== fold(file) && names.segmentOf(name)?.role === 'segment' ? name : undefined;
}

/** A sentence that says what to do with such an image. It never advises a name that another image has. */
export function renameAdvice(folder: Folder, file: string): string {
  const name = intendedName(folder, file);
  if (name === undefined) return 'Rename it, or move it away.';
  const extensions = [extensionOf(name), ...IMAGE_TYPES.keys()];
  const existing = extensions.map((extension) => folder.dir.find(`${stemOf(name)}.${extension}`)).find(Boolean);
  return existing
    ? `That cell already has ${existing}. Keep one of the two under that name, and move the other away.`
    : `Rename it ${name}, or move it away.`;
}
