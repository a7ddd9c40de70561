// What to do in QGIS once a plan is written.

import { type Action, changes } from '../disk/planned-file.ts';
import { stemOf } from '../formats/file-types.ts';
import { colourBands } from '../formats/headers/image-header.ts';
import { LAYER_FILE, type QlrLayer } from '../formats/qlr.ts';
import type { Plan } from '../plan/plan.ts';
import { layerChanges } from './layer-changes.ts';

const REOPEN =
  'Save the project in QGIS and reopen it: Refresh may not be enough. If a layer is then streaked or missing, QGIS has put its old file back: close the project, and update again.';

/** QGIS stretches each band of such a layer to its own range, unless the layer file gives the range. */
function hasMoreThan8Bits({ header }: QlrLayer): boolean {
  return header !== undefined && header.dataType !== 'Byte';
}

/**
 * Whether QGIS may draw a repainted layer wrongly. A project keeps a grey layer's old contrast, and a picture that is
 * placed whole may have had other bands before it was exported again.
 */
function mayLookWrong({ file, header }: QlrLayer): boolean {
  return !file.endsWith('.vrt') || (header !== undefined && colourBands(header) === 1);
}

function filesOf(layers: readonly QlrLayer[]): string {
  return layers.map(({ file }) => file).join(', ');
}

/** The steps in QGIS after an undo. They are worked out from file names, as an undo plan has no list of layers. */
function stepsAfterUndo({ files }: Plan): string[] {
  const vrtsWith = (wanted: Action): string[] =>
    files.filter(({ kind, action }) => kind === 'vrt' && action === wanted).map(({ name }) => name);
  const removedLayers = vrtsWith('remove').map(stemOf);
  const restoredVrts = vrtsWith('create');
  const changesMap = files.some((file) => changes(file) && ['vrt', 'overviews', 'layers'].includes(file.kind));
  const steps: string[] = [];
  if (removedLayers.length > 0) steps.push(`In QGIS, remove ${removedLayers.join(', ')}.`);
  if (restoredVrts.length > 0) {
    const pronoun = restoredVrts.length > 1 ? 'them' : 'it';
    steps.push(`Drag ${restoredVrts.join(', ')} into QGIS, unless the project still has ${pronoun}.`);
  }
  if (changesMap) steps.push('Save the project in QGIS and reopen it.');
  return steps;
}

/** What the user must do in QGIS to see a written plan, in order. The list is empty if there is nothing new to see. */
export function qgisSteps(plan: Plan): string[] {
  if (plan.kind === 'undo') return stepsAfterUndo(plan);
  const { isFirst, added, removed, reshaped, rebanded, repainted, pictures } = layerChanges(plan);
  if (isFirst) return [`Drag ${LAYER_FILE} into QGIS, and save the project.`];
  const toDrag = [...added, ...rebanded];
  const steps: string[] = [];
  const toRemove = [...removed, ...rebanded.map(({ name }) => name)];
  if (toRemove.length > 0)
    steps.push(`In QGIS, remove the layer${toRemove.length > 1 ? 's' : ''} ${toRemove.join(', ')}.`);
  if (toDrag.length > 0) steps.push(`Drag ${filesOf(toDrag)} into QGIS. ${LAYER_FILE} would double every layer.`);
  const highBitDepth = toDrag.filter(hasMoreThan8Bits).map(({ name }) => name);
  if (highBitDepth.length > 0)
    steps.push(
      `QGIS picks its own contrast for ${highBitDepth.join(', ')}. Only ${LAYER_FILE} keeps the exported shades.`,
    );

  const isRepainted = repainted.length > 0 || (steps.length === 0 && pictures.length > 0);
  if (reshaped.length > rebanded.length) steps.push(REOPEN);
  else if (isRepainted) steps.push('Press Refresh in QGIS, or reopen the project.');
  const unsure = repainted.filter((layer) => mayLookWrong(layer) && !hasMoreThan8Bits(layer));
  if (unsure.length > 0)
    steps.push(`If it is then blank, or its shades look wrong, remove the layer and drag in ${filesOf(unsure)}.`);
  return steps;
}
