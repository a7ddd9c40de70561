// Plans `layers.qlr`: whether it is created, replaced, kept or removed.

import type { Settings } from '../../choices/choices.ts';
import type { Directory } from '../../folder/directory.ts';
import { LAYER_FILE, type QlrLayer, qlrText, withCrsWordingOf } from '../../formats/qlr.ts';
import { sealedQlr, sealOfQlr, withoutSeal } from '../../formats/seal.ts';
import type { Note } from '../../notes/notes.ts';
import type { FileList } from '../file-list.ts';
import { editOfLayerFile, type HandEdit, keptEditNotice, lostEditDoubt, shouldKeepEdit } from './hand-edits.ts';
import { ungrouped } from './layer-list.ts';
import { TILES_LAYER, textOf } from './stale.ts';

/**
 * The unsealed text that the layer file should have. If the existing file was written for these same layers, its wording
 * is kept, so that neither a missing era group nor a reworded CRS makes it out of date.
 */
function wantedText(existing: string | undefined, layers: readonly QlrLayer[]): string {
  const newText = qlrText(layers);
  if (existing === undefined || withoutSeal(existing) === newText) return newText;
  const seal = sealOfQlr(existing);
  const reworded = withCrsWordingOf(existing, layers);
  const equivalents = [reworded, ungrouped(reworded), ungrouped(layers)].map(qlrText);
  return equivalents.find((text) => withoutSeal(existing) === text || seal?.matches(text)) ?? newText;
}

/**
 * How the layer file was edited, or undefined if it was not. A separate layer for a flight or a CRS is no reason to ask
 * about replacing an edited file, since earlier releases made none and the user can drag it in.
 */
function findEdit(dir: Directory, layers: readonly QlrLayer[], wanted: string): HandEdit | undefined {
  const edit = editOfLayerFile(dir, wanted);
  if (!edit?.isDue) return edit;
  const essential = layers.filter(({ isDownloads, name }) => !isDownloads || name === TILES_LAYER);
  return editOfLayerFile(dir, wantedText(textOf(dir, LAYER_FILE), essential)) ?? edit;
}

/**
 * Adds the layer file to `files`, and returns its notices and doubts. The first of `layers` is on top. `isStale` says that
 * the existing file opens something that has gone or is about to change.
 */
export function planLayerFile(
  files: FileList,
  layers: readonly QlrLayer[],
  settings: Settings,
  isStale: boolean,
): Note[] {
  const { dir } = files;
  const name = dir.at(LAYER_FILE) ?? LAYER_FILE;
  const existing = textOf(dir, name);
  const wanted = wantedText(existing, layers);
  const edit = findEdit(dir, layers, wanted);
  if (layers.length === 0) {
    const isRemoved = isStale && files.add(name, 'layers', 'remove') === 'remove';
    return isRemoved && edit ? [lostEditDoubt(name, 'remove')] : [];
  }
  if (shouldKeepEdit(edit, settings)) {
    files.add(name, 'layers', 'keep');
    return [keptEditNotice(name)];
  }
  // A file that lacks only its seal needs no change.
  const content = existing !== undefined && withoutSeal(existing) === wanted ? existing : sealedQlr(wanted);
  const action = files.addExact(name, 'layers', content, !isStale);
  if (action !== 'replace' || !edit) return [];
  if (!edit.adds) return [lostEditDoubt(name, 'replace')];
  const message = `Would replace ${LAYER_FILE}, which was saved by another program and may hold its styles.`;
  return [{ kind: 'replace', message, files: [LAYER_FILE] }];
}
