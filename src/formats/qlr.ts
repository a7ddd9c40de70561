// A QGIS layer definition file. Dragging it into QGIS opens the layers that it lists.

import type { XmlElement } from '@rgrove/parse-xml';
import { groupBy } from '../common/collections.ts';
import { escapeXml } from '../common/text.ts';
import { type Crs, parseCrs, sameCrs } from './crs/crs.ts';
import type { ImageHeader } from './headers/image-header.ts';
import { rendererElement, type Stretch } from './qlr-stretch.ts';
import { children, descend, tryParseRoot } from './xml.ts';

export interface QlrLayer {
  readonly name: string;
  readonly file: string;
  readonly crs?: Crs;
  /** The picture's header. For a VRT, the header of the source whose bands it takes. */
  readonly header?: ImageHeader;
  readonly stretch?: Stretch;
  /** The group that the layer is shown in, unless it would be the only layer there. */
  readonly group?: string;
  /** Whether the layer starts hidden, with its box unticked in QGIS's Layers panel. */
  readonly isUnticked?: boolean;
  /** True for a layer of downloaded tiles. */
  readonly isDownloads?: boolean;
}

/** QGIS drops this comment when it saves a file, so a file that starts this way was written by us. */
const QLR_START =
  '<!DOCTYPE qgis-layer-definition>\n<!-- Made by "segments-tui qgis", which replaces it when the layers change. -->\n';

/** The names for the main VRT of tiles. The second is used if a layer or somebody else's file has the first. */
export const TILES_VRTS = ['tiles.vrt', 'segments-tui-tiles.vrt'] as const;

/** Whether a name is one that we give to a VRT of tiles: one of `TILES_VRTS`, or one such as `tiles (2020).vrt`. */
export function isTilesVrtName(name: string): boolean {
  return /^(?:segments-tui-)?tiles(?: \(.+\))?\.vrt$/.test(name);
}

export const LAYER_FILE = 'layers.qlr';

function layerElements(text: string): XmlElement[] {
  return children(descend(tryParseRoot(text), 'maplayers'), 'maplayer');
}

function fileOf(layer: XmlElement): string {
  return descend(layer, 'datasource')?.text.replace(/^\.\//, '') ?? '';
}

/** The data source of each layer in a layer file, whoever saved it. */
export function sourcesInQlr(text: string): string[] {
  return layerElements(text).map(fileOf);
}

/** The files that a layer file of ours opens: none if it is empty or cut short, and undefined if it is not ours. */
export function filesInQlr(text: string): string[] | undefined {
  // A crash can leave a file padded with zero bytes.
  const start = text.slice(0, QLR_START.length).replace(/\0+$/, '');
  return QLR_START.startsWith(start) ? sourcesInQlr(text) : undefined;
}

function crsOf(layer: XmlElement): Crs | undefined {
  const field = (name: string): string | undefined => descend(layer, 'srs', 'spatialrefsys', name)?.text;
  const crs = parseCrs(field('wkt') ?? field('proj4') ?? field('authid') ?? '');
  return crs && { ...crs, epsg: parseCrs(field('authid') ?? '')?.epsg };
}

/**
 * The layers, each with its CRS worded as it is in the layer file `existing`, if it is the same CRS. GDAL rewords the
 * CRS of any picture that is opened in QGIS, and that must not make the layer file out of date.
 */
export function withCrsWordingOf(existing: string, layers: readonly QlrLayer[]): QlrLayer[] {
  const storedCrss = new Map(layerElements(existing).map((layer) => [fileOf(layer), crsOf(layer)]));
  return layers.map((layer) => {
    const stored = storedCrss.get(layer.file);
    if (!stored || !layer.crs) return layer;
    // A layer file has no axis mapping, so that cannot have changed.
    return sameCrs(stored, { ...layer.crs, axisMapping: undefined }) ? { ...layer, crs: stored } : layer;
  });
}

function escapeAttribute(text: string): string {
  return escapeXml(text).replaceAll('"', '&quot;');
}

function definitionElement(definition: string): string {
  if (definition.startsWith('+')) return `<proj4>${escapeXml(definition)}</proj4>`;
  return definition.includes('[') ? `<wkt>${escapeXml(definition)}</wkt>` : '';
}

/** The `<srs>` XML for a layer. QGIS takes a layer's CRS from this element, and ignores the raster's own. */
function srsElement({ definition, epsg }: Crs): string {
  const code = epsg === undefined ? /^\w+:\w+$/.exec(definition)?.[0] : `EPSG:${epsg}`;
  const authority = code ? `<authid>${code}</authid>` : '';
  return `\n      <srs><spatialrefsys>${definitionElement(definition)}${authority}</spatialrefsys></srs>`;
}

type IdentifiedLayer = QlrLayer & { readonly id: string };

function treeLayerElement({ id, name, file, isUnticked }: IdentifiedLayer): string {
  const checked = isUnticked ? 'Qt::Unchecked' : 'Qt::Checked';
  return `<layer-tree-layer id="${id}" name="${escapeAttribute(name)}" source="./${escapeAttribute(file)}" providerKey="gdal" checked="${checked}" expanded="0"/>`;
}

/** The lines of XML that define the groups and layers in QGIS's Layers panel. */
function treeLines(layers: readonly IdentifiedLayer[]): string[] {
  return [...groupBy(layers, (layer) => layer.group ?? layer)].flatMap(([group, members]) => {
    const elements = members.map(treeLayerElement);
    if (typeof group !== 'string' || members.length === 1) return elements;
    return [
      `<layer-tree-group name="${escapeAttribute(group)}" checked="Qt::Checked" expanded="0">`,
      ...elements.map((element) => `  ${element}`),
      '</layer-tree-group>',
    ];
  });
}

function mapLayerElement({ id, name, file, crs, stretch }: IdentifiedLayer): string {
  return `    <maplayer type="raster">
      <id>${id}</id>
      <datasource>./${escapeXml(file)}</datasource>
      <layername>${escapeXml(name)}</layername>${crs ? srsElement(crs) : ''}
      <provider>gdal</provider>${stretch ? rendererElement(stretch) : ''}
    </maplayer>\n`;
}

/**
 * The text of a layer file, with the first layer on top. Seals hold a digest of this text, so for layers with no groups
 * it must stay the same from release to release.
 */
export function qlrText(layers: readonly QlrLayer[]): string {
  const identified = layers.map((layer, index) => ({ ...layer, id: `segments_tui_layer_${index + 1}` }));
  const tree = treeLines(identified)
    .map((line) => `    ${line}\n`)
    .join('');
  const definitions = identified.map(mapLayerElement).join('');
  return `${QLR_START}<qlr>\n  <layer-tree-group name="" checked="Qt::Checked" expanded="1">\n${tree}  </layer-tree-group>\n  <maplayers>\n${definitions}  </maplayers>\n</qlr>\n`;
}
