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

/** A project keeps a grey layer's old contrast. What bands a picture had before it was exported again is not known. */
function mayLookWrong({ file, header }: QlrLayer): boolean {
  return !file.endsWith('.vrt') || (header !== undefined && colourBands(header) === 1);
}

function filesOf(layers: readonly QlrLayer[]): string {
  return layers.map(({ file }) => file).join(', ');
}

/** An undo knows its files, but not what the layer file opens. */
function stepsAfterUndo({ files }: Plan): string[] {
  const vrts = (wanted: Action): string[] =>
    files.flatMap(({ name, kind, action }) => (kind === 'vrt' && action === wanted ? name : []));
  const [gone, back] = [vrts('remove').map(stemOf), vrts('create')];
  const isOnMap = files.some((file) => changes(file) && ['vrt', 'overviews', 'layers'].includes(file.kind));
  return [
    ...(gone.length > 0 ? [`In QGIS, remove ${gone.join(', ')}.`] : []),
    ...(back.length > 0
      ? [`Drag ${back.join(', ')} into QGIS, unless the project still has ${back.length > 1 ? 'them' : 'it'}.`]
      : []),
    ...(isOnMap ? ['Save the project in QGIS and reopen it.'] : []),
  ];
}

/** In order. None if QGIS has nothing new to show. */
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
  const deep = toDrag.filter(hasMoreThan8Bits).map(({ name }) => name);
  if (deep.length > 0)
    steps.push(`QGIS picks its own contrast for ${deep.join(', ')}. Only ${LAYER_FILE} keeps the exported shades.`);

  const isRepainted = repainted.length > 0 || (steps.length === 0 && pictures.length > 0);
  if (reshaped.length > rebanded.length) steps.push(REOPEN);
  else if (isRepainted) steps.push('Press Refresh in QGIS, or reopen the project.');
  const unsure = repainted.filter((layer) => mayLookWrong(layer) && !hasMoreThan8Bits(layer));
  if (unsure.length > 0)
    steps.push(`If it is then blank, or its shades look wrong, remove the layer and drag in ${filesOf(unsure)}.`);
  return steps;
}
