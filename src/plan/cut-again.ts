// What a cut of an export has to do with the cuts that were made of it before.

import { fold, some } from '../common/text.ts';
import type { PlannedDeed } from '../disk/memorise.ts';
import type { FileKind } from '../disk/planned-file.ts';
import type { Folder } from '../folder/folder.ts';
import type { Standing } from '../folder/memory.ts';
import type { Deed, MadeFile } from '../formats/memory-entry.ts';
import { offset } from '../geo/affine.ts';
import type { Note } from '../notes/notes.ts';
import { FileList } from './file-list.ts';
import type { Plan } from './plan.ts';

/** The segments that an earlier picture of this name, or this one on other ground, gave to the same layer. */
function outdatedFiles({ memory }: Folder, deed: Deed): MadeFile[] {
  const isOutdated = (earlier: Standing): boolean =>
    !memory.isPictureOf(earlier, deed.file) ||
    !(earlier.ground && deed.ground && offset(earlier.ground, deed.ground, deed).pixels <= 0.5);
  return (memory.of(deed.file)?.deeds ?? [])
    .filter(({ did, how }) => did === 'cut' && fold(how?.layer ?? '') === fold(deed.how?.layer ?? ''))
    .flatMap((earlier) => (isOutdated(earlier) ? earlier.owns : []));
}

/** Gives the tiles their deed, and has the first of them remove the segments that the export no longer gives. */
export function asCutOfExport(folder: Folder, plan: Plan, deed: PlannedDeed): Plan {
  const { dir } = folder;
  const [first, ...rest] = plan.tiles.map((tile) => ({ ...tile, deed }));
  if (!first) return plan;
  const planned = new Set(plan.files.map(({ name }) => fold(name)));
  const files = new FileList(dir, first.choices.keep);
  for (const { name, kind } of outdatedFiles(folder, deed)) {
    const file = planned.has(fold(name)) ? undefined : dir.find(name);
    if (file && kind !== 'aux') files.add(file, kind as FileKind, 'remove');
    if (!file || kind !== 'image') continue;
    files.removeDerivedFrom(file);
    if (dir.at(`${file}.aux.xml`)) files.add(`${file}.aux.xml`, 'aux', 'remove');
  }
  const gone = files.all.flatMap(({ name, kind, action }) => (kind === 'image' && action === 'remove' ? name : []));
  const message = `Would remove ${some(gone)}, which ${deed.file} no longer gives.`;
  const doubts: Note[] = gone.length > 0 ? [{ kind: 'replace', message, files: gone, tile: first.name }] : [];
  return {
    ...plan,
    tiles: [{ ...first, files: [...first.files, ...files.all], doubts: [...first.doubts, ...doubts] }, ...rest],
    files: [...plan.files, ...files.all],
    doubts: [...plan.doubts, ...doubts],
  };
}
