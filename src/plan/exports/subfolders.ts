// An export that was saved one folder down is never put on the map, and the user should know.

import path from 'node:path';
import { listNames } from '../../common/text.ts';
import { picturesBelow } from '../../disk/scan.ts';
import { isNewerThanAll } from '../../folder/file-times.ts';
import type { Folder } from '../../folder/folder.ts';
import { stemOf } from '../../formats/file-types.ts';
import { canvasesIn } from '../../identify/placement/canvases.ts';
import { looksLikeSegment } from '../../names/names.ts';
import { hasWordsOf } from '../../names/words.ts';
import type { Note } from '../../notes/notes.ts';

/** A notice that lists the pictures in subfolders that are named after a canvas, and so are probably exports. */
export function subfolderNotices(folder: Folder): Note[] {
  const { dir, tilesDir } = folder;
  const canvases = canvasesIn(folder).map(({ file }) => stemOf(file));
  if (canvases.length === 0) return [];
  const isMisplacedExport = (file: string): boolean => {
    const name = path.basename(file);
    const isDownload = path.join(dir.path, path.dirname(file)) === tilesDir?.path;
    if (isDownload || looksLikeSegment(name) || !canvases.some((canvas) => hasWordsOf(stemOf(name), canvas)))
      return false;
    // If the main folder has a picture of the same name that is at least as new, the one in the subfolder is only a
    // copy.
    const sameNameHere = dir.find(name);
    return !sameNameHere || isNewerThanAll(dir, file, [sameNameHere]);
  };
  const files = picturesBelow(dir.path).filter(isMisplacedExport);
  const [verb, pronoun] = files.length > 1 ? ['are', 'them'] : ['is', 'it'];
  const message = `${listNames(files)} ${verb} in a subfolder, where nothing is put on the map. If that is a mistake, move ${pronoun} up beside the canvas.`;
  return files.length > 0 ? [{ kind: 'in-subfolder', message, files }] : [];
}
