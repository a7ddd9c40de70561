// What a plan does to the layers that QGIS shows.

import { changes } from '../disk/planned-file.ts';
import { stemOf } from '../formats/file-types.ts';
import { LAYER_FILE, type QlrLayer } from '../formats/qlr.ts';
import { type Plan, partsOf } from '../plan/plan.ts';

export interface LayerChanges {
  /** True if this plan writes the first layer file that lists any layer. */
  readonly isFirst: boolean;
  readonly writesLayerFile: boolean;
  readonly added: readonly QlrLayer[];
  /** The names of the layers that are removed. A renamed layer counts as both removed and added. */
  readonly removed: readonly string[];
  /** The old names of the layers that are renamed. */
  readonly renamed: readonly string[];
  /** Layers whose footprint or bands change. QGIS reads those only when it opens a layer. */
  readonly reshaped: readonly QlrLayer[];
  /** The reshaped layers whose bands change. A saved project keeps drawing the old bands, even after reopening. */
  readonly rebanded: readonly QlrLayer[];
  /** Layers in which only the pixels change. */
  readonly repainted: readonly QlrLayer[];
  /** The file names of the exports that the plan puts on the map. */
  readonly pictures: readonly string[];
}

/** Sorts the QGIS layers that a plan affects by the kind of change. */
export function layerChanges(plan: Plan): LayerChanges {
  const { files } = plan;
  const parts = partsOf(plan);
  const inQgis = plan.kind === 'qgis' || plan.kind === 'update' ? plan.inQgis : undefined;
  const { before = [], after = [], rebanded = [] } = inQgis ?? {};
  const written = files.filter(changes);
  const actions = new Map(written.map(({ name, action }) => [name, action]));
  const worldFileActions = new Map(
    written.filter(({ kind }) => kind === 'world').map(({ name, action }) => [stemOf(name), action]),
  );
  const pictures = parts
    .filter(({ included, exports }) => included && exports?.state !== 'placed' && exports?.state !== 'gone')
    .flatMap(({ exports }) => exports?.files ?? []);
  // The action on the file that positions a layer: its VRT, or the world file of a picture that is placed whole.
  const positionAction = ({ file }: QlrLayer): unknown =>
    file.endsWith('.vrt') ? actions.get(file) : worldFileActions.get(stemOf(file));
  const writesLayerFile = written.some(({ name }) => name.toLowerCase() === LAYER_FILE);

  const added = after.filter(
    (layer) => !before.includes(layer.file) && (writesLayerFile || positionAction(layer) === 'create'),
  );
  const rest = after.filter((layer) => !added.includes(layer));
  const reshaped = rest.filter((layer) => positionAction(layer) === 'replace');
  const isRepainted = ({ file }: QlrLayer): boolean =>
    actions.has(file) || actions.has(`${file}.ovr`) || pictures.includes(file);
  const isGone = (file: string): boolean =>
    !after.some((layer) => layer.file === file) && (writesLayerFile || actions.get(file) === 'remove');
  return {
    isFirst: writesLayerFile && before.length === 0 && after.length > 0,
    writesLayerFile,
    added,
    removed: before.filter(isGone).map(stemOf),
    renamed: parts.flatMap(({ included, exports }) =>
      included && exports?.renamedFrom ? stemOf(exports.renamedFrom) : [],
    ),
    reshaped,
    rebanded: reshaped.filter(({ file }) => rebanded.includes(file)),
    repainted: rest.filter((layer) => !reshaped.includes(layer) && isRepainted(layer)),
    pictures,
  };
}
