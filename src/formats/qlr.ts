// A QGIS layer definition: a file that, dragged into QGIS, opens the layers that it lists.

import { attempt, orNothing } from '../common/errors.ts';
import { escapeXml } from '../common/text.ts';
import type { Crs } from './crs/crs.ts';
import type { ImageHeader } from './headers/image-header.ts';
import { rendererElement, type Stretch } from './qlr-stretch.ts';
import { children, descend, parseRoot } from './xml.ts';

export interface QlrLayer {
  readonly name: string;
  readonly file: string;
  readonly crs?: Crs;
  /** Of the picture, or of the source whose bands a VRT takes. */
  readonly header?: ImageHeader;
  readonly stretch?: Stretch;
}

/** QGIS rewrites the whole of any file that it saves, so this marks one that is still ours. */
const QLR_START =
  '<!DOCTYPE qgis-layer-definition>\n<!-- Made by "segments-tui qgis", which replaces it when the layers change. -->\n';

/** The layer of tiles. The second is for a folder in which the first is a layer's, or somebody else's. */
export const TILES_VRTS = ['tiles.vrt', 'segments-tui-tiles.vrt'] as const;

export const LAYER_FILE = 'layers.qlr';

/** The files that one of ours opens; none if it is empty or cut short. Nothing if another program saved it. */
export function filesInQlr(text: string): string[] | undefined {
  if (!QLR_START.startsWith(text.slice(0, QLR_START.length).replace(/\0+$/, ''))) return undefined;
  const root = orNothing(attempt(() => parseRoot(LAYER_FILE, text)));
  return children(descend(root, 'maplayers'), 'maplayer').map(
    (layer) => descend(layer, 'datasource')?.text.replace(/^\.\//, '') ?? '',
  );
}

function attribute(text: string): string {
  return escapeXml(text).replaceAll('"', '&quot;');
}

/** Without this, QGIS ignores the raster's own CRS. */
function spatialRefSys({ definition, epsg }: Crs): string {
  const code = epsg === undefined ? /^\w+:\w+$/.exec(definition)?.[0] : `EPSG:${epsg}`;
  const tag = definition.startsWith('+') ? 'proj4' : definition.includes('[') && 'wkt';
  const text = tag ? `<${tag}>${escapeXml(definition)}</${tag}>` : '';
  return `\n      <srs><spatialrefsys>${text}${code ? `<authid>${code}</authid>` : ''}</spatialrefsys></srs>`;
}

/** The first layer is drawn on top. */
export function qlrText(layers: readonly QlrLayer[]): string {
  const id = (index: number): string => `segments_tui_layer_${index + 1}`;
  const tree = layers.map(
    ({ name, file }, i) =>
      `    <layer-tree-layer id="${id(i)}" name="${attribute(name)}" source="./${attribute(file)}" providerKey="gdal" checked="Qt::Checked" expanded="0"/>\n`,
  );
  const definitions = layers.map(
    ({ name, file, crs, stretch }, i) => `    <maplayer type="raster">
      <id>${id(i)}</id>
      <datasource>./${escapeXml(file)}</datasource>
      <layername>${escapeXml(name)}</layername>${crs ? spatialRefSys(crs) : ''}
      <provider>gdal</provider>${stretch ? rendererElement(stretch) : ''}
    </maplayer>\n`,
  );
  return `${QLR_START}<qlr>\n  <layer-tree-group name="" checked="Qt::Checked" expanded="1">\n${tree.join('')}  </layer-tree-group>\n  <maplayers>\n${definitions.join('')}  </maplayers>\n</qlr>\n`;
}
