// Whether somebody has changed a VRT or the layer file, and what follows: it is left alone while nothing is due for it,
// and replacing it is a doubt.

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
  /** The map has changed too, so that the file as it stands no longer shows it. */
  readonly isDue: boolean;
  /** It holds more than other values: added elements, or whatever QGIS has saved. */
  readonly adds: boolean;
}

const POSITION = /<GeoTransform>[^<]*/;

/** Would it be the same VRT, if it were put back in its place? Its overviews then still fit. */
export function differsOnlyInPosition(dir: Directory, { name, text }: LayerVrt): boolean {
  const putBack = textOf(dir, name)?.replace(POSITION, POSITION.exec(text)?.[0] ?? '');
  return putBack !== undefined && isResaved(text, Buffer.from(putBack));
}

/** Was it saved after every file that says where its images lie? */
function isNewerThanItsPlaces(dir: Directory, { name, sources }: LayerVrt): boolean {
  const saved = dir.modified(name);
  return sources.every(({ image }) => {
    const places = [image, ...worldFilesOf(dir, image), dir.at(`${image}.aux.xml`) ?? image];
    return dir.at(image) && places.every((file) => dir.modified(file) < saved);
  });
}

/** With no seal, as earlier releases wrote it, only additions and a shift can be told from a change in the map. */
function editOfUnsealedVrt(dir: Directory, vrt: LayerVrt, text: string): HandEdit | undefined {
  if (hasAdditions(dir, vrt)) {
    const listed = readVrt(text).sources;
    const lacksOne = vrt.sources.some(({ image }) => !listed.has(image));
    return { adds: true, isDue: lacksOne || whyStale(dir, vrt) !== undefined };
  }
  const isShifted = differsOnlyInPosition(dir, vrt) && isNewerThanItsPlaces(dir, vrt);
  return isShifted ? { adds: false, isDue: false } : undefined;
}

/** Nothing if it is not there, is cut short, or is as we wrote it but for what GDAL adds. */
export function editOfVrt(dir: Directory, vrt: LayerVrt): HandEdit | undefined {
  const text = textOf(dir, vrt.name);
  if (text === undefined) return dir.at(vrt.name) ? { adds: true, isDue: true } : undefined;
  if (!text.includes('</VRTDataset>') || withoutSeal(text) === vrt.text) return undefined;
  if (isResaved(vrt.text, Buffer.from(text))) return undefined;
  const seal = sealOfVrt(text);
  if (!seal) return editOfUnsealedVrt(dir, vrt, text);
  return seal.isBroken ? { adds: hasAdditions(dir, vrt), isDue: !seal.matches(vrt.text) } : undefined;
}

/** Is it just what an earlier release wrote for these files, whatever their CRSs? */
function isBareList(text: string, files: readonly string[]): boolean {
  const layers = files.map((file) => ({ file, name: file === TILES_VRTS[1] ? TILES_LAYER : stemOf(file) }));
  const bare = (xml: string): string => removeBetween(xml, '<srs>', '</srs>').replace(/>\s+/g, '>');
  return bare(text) === bare(qlrText(layers));
}

/** `wanted` is the unsealed text of a new one. */
export function editOfLayerFile(dir: Directory, wanted: string): HandEdit | undefined {
  const text = textOf(dir, LAYER_FILE);
  if (text === undefined || withoutSeal(text) === wanted) return undefined;
  const ours = filesInQlr(text);
  if (ours && !text.includes('</qlr>')) return undefined;
  const seal = sealOfQlr(text);
  if (seal) return seal.isBroken ? { adds: !ours, isDue: !seal.matches(wanted) } : undefined;
  if (ours && isBareList(text, ours)) return undefined;
  const opened = rastersIn(text);
  const lacksOne = rastersIn(wanted).some((file) => !opened.includes(file));
  return { adds: !ours, isDue: lacksOne || opened.some((file) => !dir.at(file)) };
}

/**
 * Whether an edited file is kept without asking. `update` keeps any edit until the map needs a change in that file. `qgis`
 * was asked for these very files, so it offers to replace one with additions. A fix for faults is only run on wrong files.
 */
export function isLeftAlone(edit: HandEdit | undefined, { update, faultsOnly }: Settings): boolean {
  if (!edit || edit.isDue || faultsOnly) return false;
  return update !== undefined || !edit.adds;
}

export function leftAlone(name: string): Note {
  const message = `${name} was changed by hand or in QGIS, and is left as it is. Delete it to have it made again.`;
  return { kind: 'edited-by-hand', message, files: [name] };
}

export function wouldLoseEdit(name: string, verb: 'replace' | 'remove'): Note {
  return { kind: 'replace', message: `Would ${verb} ${name}, and lose what was changed in it by hand.`, files: [name] };
}
