// What a plan does to the layers that QGIS shows.

import { changes } from '../disk/planned-file.ts';
import { stemOf } from '../formats/file-types.ts';
import { LAYER_FILE, type QlrLayer } from '../formats/qlr.ts';
import { type Plan, partsOf } from '../plan/plan.ts';

export interface LayerChanges {
  /** There was no layer file that opened anything. */
  readonly isFirst: boolean;
  readonly writesLayerFile: boolean;
  readonly added: readonly QlrLayer[];
  /** By name. A layer that is renamed is removed and added. */
  readonly removed: readonly string[];
  /** Those of them that live on under another name. */
  readonly renamed: readonly string[];
  /** With other ground or other bands, which QGIS reads only as it opens a layer. */
  readonly reshaped: readonly QlrLayer[];
  /** Those of them with other bands. A project goes on drawing the old ones, however often it is opened. */
  readonly rebanded: readonly QlrLayer[];
  /** With other pixels alone. */
  readonly repainted: readonly QlrLayer[];
  /** The exports that are taken in. */
  readonly pictures: readonly string[];
}

export function layerChanges(plan: Plan): LayerChanges {
  const { files } = plan;
  const parts = partsOf(plan);
  const inQgis = plan.kind === 'qgis' || plan.kind === 'update' ? plan.inQgis : undefined;
  const { before = [], after = [], rebanded = [] } = inQgis ?? {};
  const written = files.filter(changes);
  const actions = new Map(written.map(({ name, action }) => [name, action]));
  const worlds = new Map(
    written.flatMap(({ name, kind, action }) => (kind === 'world' ? [[stemOf(name), action]] : [])),
  );
  const pictures = parts.flatMap(({ included, exports }) =>
    included && exports?.state !== 'placed' && exports?.state !== 'gone' ? (exports?.files ?? []) : [],
  );
  // A picture that is placed whole has a world file where other layers have a VRT.
  const placing = ({ file }: QlrLayer): unknown =>
    file.endsWith('.vrt') ? actions.get(file) : worlds.get(stemOf(file));
  const writesLayerFile = written.some(({ name }) => name.toLowerCase() === LAYER_FILE);

  const added = after.filter(
    (layer) => !before.includes(layer.file) && (writesLayerFile || placing(layer) === 'create'),
  );
  const rest = after.filter((layer) => !added.includes(layer));
  const reshaped = rest.filter((layer) => placing(layer) === 'replace');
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
