// An export in a format that is not read here never reaches the map, and the user should be told so.

import { groupBy } from '../../common/collections.ts';
import { listNames } from '../../common/text.ts';
import { isNewerThanAll } from '../../folder/file-times.ts';
import type { Folder } from '../../folder/folder.ts';
import { extensionOf, IMAGE_TYPES, stemOf, UNSUPPORTED_FORMATS } from '../../formats/file-types.ts';
import { canvasesIn } from '../../identify/placement/canvases.ts';
import { hasWordsOf } from '../../names/words.ts';
import type { Note } from '../../notes/notes.ts';

/** Whether the picture has since been exported again, under the same name, in a format that is read. */
function isReplaced({ dir }: Folder, file: string): boolean {
  return [...IMAGE_TYPES.keys()].some((extension) => {
    const readable = dir.find(`${stemOf(file)}.${extension}`);
    return readable !== undefined && !isNewerThanAll(dir, file, [readable]);
  });
}

/** One notice for each unsupported format, naming the files in that format that have a canvas's name. */
export function unsupportedFormatNotices(folder: Folder): Note[] {
  const formatOf = (file: string): string | undefined => UNSUPPORTED_FORMATS.get(extensionOf(file));
  const unsupported = folder.dir.names.filter((file) => formatOf(file) !== undefined);
  if (unsupported.length === 0) return [];
  const canvases = canvasesIn(folder).map(({ file }) => stemOf(file));
  const exports = unsupported.filter(
    (file) => canvases.some((canvas) => hasWordsOf(stemOf(file), canvas)) && !isReplaced(folder, file),
  );
  return [...groupBy(exports, formatOf)].map(([format, files]) => {
    const [verb, pronoun] = files.length > 1 ? ['are', 'each'] : ['is', 'it'];
    const message = `${listNames(files)} ${verb} not on the map, because segments-tui does not read ${format} files. Export ${pronoun} again as a PNG.`;
    return { kind: 'unsupported-format', message, files };
  });
}
