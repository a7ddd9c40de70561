// Decides whether each VRT in the folder is created, replaced, kept or removed.

import type { Settings } from '../../choices/choices.ts';
import { count } from '../../common/text.ts';
import type { Directory } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { TILES_VRTS } from '../../formats/qlr.ts';
import { isResaved } from '../../formats/resaved.ts';
import { sealedVrt, sealOfVrt, withoutSeal } from '../../formats/seal.ts';
import { withoutStatistics } from '../../formats/vrt-read.ts';
import type { LayerVrt } from '../../formats/vrt-write.ts';
import type { Note } from '../../notes/notes.ts';
import { FileList } from '../file-list.ts';
import { planBase, type QgisPlan, type TilesPlan } from '../plan.ts';
import { looseNotes } from '../segments/loose.ts';
import { lostEditDoubt } from './hand-edits.ts';
import { layerVrts } from './layer-vrts.ts';
import { hasOldStatistics, leftoverVrts, staleOverviews, textOf, whyStale } from './stale.ts';
import { tilesVrtsHere } from './tiles-layer.ts';

/** Adds a VRT to the plan, with a doubt if it would replace one, unless `isOurs`. */
export function addVrt(files: FileList, { name, text, sources }: LayerVrt, isOurs = false): Note[] {
  // Sealing has to parse the VRT, so that is skipped if the existing file is already right.
  const existing = textOf(files.dir, name);
  const isUnchanged = existing !== undefined && withoutSeal(existing) === text;
  const action = files.addExact(name, 'vrt', isUnchanged ? existing : sealedVrt(text));
  if (action !== 'replace' || isOurs) return [];
  const message = `Would replace ${name}, which differs from the new one of ${count(sources.length, 'segment')}.`;
  return [{ kind: 'replace', message, files: [name] }];
}

/** Plans to remove a VRT's statistics and nothing else. QGIS sets a layer's contrast from them, so old ones mislead. */
export function dropStatistics(files: FileList, name: string): void {
  const { dir } = files;
  files.add(dir.at(name) ?? name, 'vrt', 'update', withoutStatistics(textOf(dir, name) ?? ''));
}

/** Whether the existing VRT equals the wanted one, apart from what GDAL has added. */
export function isCurrent(dir: Directory, { name, text }: LayerVrt): boolean {
  return isResaved(text, Buffer.from(textOf(dir, name) ?? ''));
}

/** If the plan changes this VRT, also removes its old overviews and `.aux.xml` statistics. */
export function removeOutdated(files: FileList, name: string): void {
  if (!files.makes(name)) return;
  files.removeDerivedFrom(name);
  const aux = files.dir.at(`${name}.aux.xml`);
  if (aux) files.add(aux, 'aux', 'remove');
}

/** Removes the VRTs of layers that have gone, with all that was made for them. */
export function removeLeftovers(files: FileList, vrts: readonly LayerVrt[]): Note[] {
  return leftoverVrts(files.dir, vrts).flatMap(({ name, why, hasAdditions, isEdited }): Note[] => {
    const removed = files.add(name, 'vrt', 'remove') === 'remove';
    removeOutdated(files, name);
    const message = `Would remove ${name}, as ${why}, and with it what was added to it.`;
    if (removed && hasAdditions) return [{ kind: 'replace', message, files: [name] }];
    return removed && isEdited ? [lostEditDoubt(name, 'remove')] : [];
  });
}

/** Removes the VRT of a flight or CRS that no longer has a layer of its own. One that was edited by hand stays. */
export function removeUnusedTilesVrts(files: FileList, vrts: readonly LayerVrt[]): void {
  const { dir } = files;
  for (const name of tilesVrtsHere(dir, vrts)) {
    const isMain = TILES_VRTS.some((main) => main === name);
    const isUnedited = sealOfVrt(textOf(dir, name) ?? '')?.isBroken === false;
    if (isMain || !isUnedited) continue;
    files.add(name, 'vrt', 'remove');
    removeOutdated(files, name);
  }
}

/** Wraps the collected files and notes in a plan that makes no overviews. */
export function planOfFiles(folder: Folder, tiles: TilesPlan, files: FileList, notes: readonly Note[]): QgisPlan {
  const base = planBase(folder.dir.path, [], [...notes, ...looseNotes(tiles.loose)], files.all);
  return { kind: 'qgis', ...base, footprints: tiles, overviews: [] };
}

/** The plan of the `vrt` command. `tiles` is the batch plan of the same folder. */
export function planVrts(folder: Folder, tiles: TilesPlan, settings: Settings): QgisPlan {
  const files = new FileList(folder.dir, settings.keep, settings.faultsOnly);
  const { vrts, notes } = layerVrts(folder, tiles, settings);
  const stale = new Set(staleOverviews(folder, vrts));
  for (const vrt of vrts) {
    if (hasOldStatistics(folder.dir, vrt, stale) && isCurrent(folder.dir, vrt)) dropStatistics(files, vrt.name);
    else if (!settings.faultsOnly || whyStale(folder.dir, vrt)) notes.push(...addVrt(files, vrt));
    removeOutdated(files, vrt.name);
  }
  notes.push(...removeLeftovers(files, vrts));
  // Overviews can always be made again, so outdated ones are removed without asking.
  for (const name of stale) if (!files.makes(name)) files.add(name, 'overviews', 'remove');
  return planOfFiles(folder, tiles, files, notes);
}
