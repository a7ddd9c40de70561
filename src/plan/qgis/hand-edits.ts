// Detects whether the user has edited a VRT or the layer file. An edited file is left alone until the map needs a
// change in it, and replacing it then raises a doubt.

import type { Settings } from '../../choices/choices.ts';
import { type Directory, worldFilesOf } from '../../folder/directory.ts';
import { stemOf } from '../../formats/file-types.ts';
import { filesInQlr, LAYER_FILE, qlrText, TILES_VRTS } from '../../formats/qlr.ts';
import { isResaved } from '../../formats/resaved.ts';
import { sealOfQlr, sealOfVrt, withoutSeal } from '../../formats/seal.ts';
import { readVrt } from '../../formats/vrt-read.ts';
import type { LayerVrt } from '../../formats/vrt-write.ts';
import { removeBetween } from '../../formats/xml-text.ts';
import type { Note } from '../../notes/notes.ts';
import { hasAdditions, rastersIn, TILES_LAYER, textOf, whyStale } from './stale.ts';

export interface HandEdit {
  /** True if the map has changed too, so that the edited file no longer shows it. */
  readonly isDue: boolean;
  /** True if the edit did more than change values: it added elements, or QGIS saved the file. */
  readonly adds: boolean;
}

const GEO_TRANSFORM = /<GeoTransform>[^<]*/;

/** Whether the existing VRT differs from the wanted one only in its GeoTransform. If so, its overviews still fit. */
export function differsOnlyInPosition(dir: Directory, { name, text }: LayerVrt): boolean {
  const repositioned = textOf(dir, name)?.replace(GEO_TRANSFORM, GEO_TRANSFORM.exec(text)?.[0] ?? '');
  return repositioned !== undefined && isResaved(text, Buffer.from(repositioned));
}

/** Whether the existing VRT was saved later than all its images, their world files and their `.aux.xml` files. */
function isNewerThanItsSources(dir: Directory, { name, sources }: LayerVrt): boolean {
  const saved = dir.modified(name);
  return sources.every(({ image }) => {
    const positionFiles = [image, ...worldFilesOf(dir, image), dir.at(`${image}.aux.xml`) ?? image];
    return dir.at(image) && positionFiles.every((file) => dir.modified(file) < saved);
  });
}

/**
 * Detects an edit in a VRT from an earlier release, which has no seal (checksum). Without a seal, only additions and a
 * shifted position can be told apart from a change in the map.
 */
function editOfUnsealedVrt(dir: Directory, vrt: LayerVrt, text: string): HandEdit | undefined {
  if (hasAdditions(dir, vrt)) {
    const listed = readVrt(text).sources;
    const lacksOne = vrt.sources.some(({ image }) => !listed.has(image));
    return { adds: true, isDue: lacksOne || whyStale(dir, vrt) !== undefined };
  }
  const isShifted = differsOnlyInPosition(dir, vrt) && isNewerThanItsSources(dir, vrt);
  return isShifted ? { adds: false, isDue: false } : undefined;
}

/** How a VRT was edited. Undefined if it is missing, truncated, or as we wrote it apart from what GDAL adds. */
export function editOfVrt(dir: Directory, vrt: LayerVrt): HandEdit | undefined {
  const text = textOf(dir, vrt.name);
  if (text === undefined) return dir.at(vrt.name) ? { adds: true, isDue: true } : undefined;
  if (!text.includes('</VRTDataset>') || withoutSeal(text) === vrt.text) return undefined;
  if (isResaved(vrt.text, Buffer.from(text))) return undefined;
  const seal = sealOfVrt(text);
  if (!seal) return editOfUnsealedVrt(dir, vrt, text);
  return seal.isBroken ? { adds: hasAdditions(dir, vrt), isDue: !seal.matches(vrt.text) } : undefined;
}

/** Whether `text` is exactly the layer file that an earlier release wrote for these files, ignoring their CRSs. */
function isLegacyLayerFile(text: string, files: readonly string[]): boolean {
  const layers = files.map((file) => ({ file, name: file === TILES_VRTS[1] ? TILES_LAYER : stemOf(file) }));
  const bare = (xml: string): string => removeBetween(xml, '<srs>', '</srs>').replace(/>\s+/g, '>');
  return bare(text) === bare(qlrText(layers));
}

/** How the layer file was edited, or undefined if it was not. `wanted` is the unsealed text that it should have. */
export function editOfLayerFile(dir: Directory, wanted: string): HandEdit | undefined {
  const text = textOf(dir, LAYER_FILE);
  if (text === undefined || withoutSeal(text) === wanted) return undefined;
  // This is undefined if another program saved the file.
  const filesWeListed = filesInQlr(text);
  if (filesWeListed && !text.includes('</qlr>')) return undefined;
  const seal = sealOfQlr(text);
  if (seal) return seal.isBroken ? { adds: !filesWeListed, isDue: !seal.matches(wanted) } : undefined;
  if (filesWeListed && isLegacyLayerFile(text, filesWeListed)) return undefined;
  const opened = rastersIn(text);
  const lacksOne = rastersIn(wanted).some((file) => !opened.includes(file));
  return { adds: !filesWeListed, isDue: lacksOne || opened.some((file) => !dir.at(file)) };
}

/**
 * Whether an edited file is kept without asking. `update` keeps any edit until the map needs a change in that file. `qgis`
 * is a request for these files, so it offers to replace one with additions. `--faults-only` is run only on wrong files.
 */
export function shouldKeepEdit(edit: HandEdit | undefined, { update, faultsOnly }: Settings): boolean {
  if (!edit || edit.isDue || faultsOnly) return false;
  return update !== undefined || !edit.adds;
}

/** The notice that an edited file is being kept. */
export function keptEditNotice(name: string): Note {
  const message = `${name} was changed by hand or in QGIS, and is left as it is. Delete it to have it made again.`;
  return { kind: 'edited-by-hand', message, files: [name] };
}

/** The doubt raised by replacing or removing an edited file. */
export function lostEditDoubt(name: string, verb: 'replace' | 'remove'): Note {
  return { kind: 'replace', message: `Would ${verb} ${name}, and lose what was changed in it by hand.`, files: [name] };
}
