// Writes GDAL's `.aux.xml` files. An existing file is edited in place, so its other parts keep their exact bytes.
import type { XmlElement } from '@rgrove/parse-xml';
import { unique } from '../common/collections.ts';
import { escapeXml } from '../common/text.ts';
import { type Affine, toGeoTransform } from '../geo/affine.ts';
import { plain } from '../geo/decimal.ts';
import { type Aux, statisticsIn } from './aux-read.ts';
import type { Crs } from './crs/crs.ts';
import { children } from './xml.ts';

/** The changes to make to an `.aux.xml`. A field that is left out changes nothing. */
export interface AuxChange {
  readonly crs?: Crs;
  /** Either value removes the existing transform and control points. An `Affine` is written in their place. */
  readonly position?: Affine | 'drop';
  /** The no-data values to add, keyed by band number. */
  readonly noData?: ReadonlyMap<number, string>;
  /** Whether to remove the statistics, which describe only the image that is being replaced. */
  readonly dropStatistics?: boolean;
  /** Whether to remove the existing no-data values. */
  readonly dropNoData?: boolean;
}

/** An edit that replaces the characters from `start` up to `end` with `text`. */
interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function srsElement({ definition, axisMapping = '' }: Crs): string {
  const mapping = /^[-\d, ]+$/.test(axisMapping) ? ` dataAxisToSRSAxisMapping="${axisMapping}"` : '';
  return `<SRS${mapping}>${escapeXml(definition)}</SRS>`;
}

export function transformElement(affine: Affine): string {
  return `<GeoTransform>${toGeoTransform(affine).map(plain).join(', ')}</GeoTransform>`;
}

export function noDataElement(value: string): string {
  return `<NoDataValue>${escapeXml(value)}</NoDataValue>`;
}

function addedElements({ crs, position, noData = new Map() }: AuxChange): string {
  const elements = [
    ...(crs ? [srsElement(crs)] : []),
    ...(typeof position === 'object' ? [transformElement(position)] : []),
    ...[...noData].map(([band, value]) => `<PAMRasterBand band="${band}">${noDataElement(value)}</PAMRasterBand>`),
  ];
  return elements.map((element) => `\n  ${element}`).join('');
}

/** The text of a new `.aux.xml` that holds only what `change` adds. */
export function newAux(change: AuxChange): string {
  return `<PAMDataset>${addedElements(change)}\n</PAMDataset>\n`;
}

/** The edit that inserts `text` at the start of an element's content. A self-closing tag is expanded. */
function prepend(source: string, parent: XmlElement, text: string): Splice {
  if (source[parent.end - 2] === '/')
    return { start: parent.end - 2, end: parent.end, text: `>${text}</${parent.name}>` };
  const tag = /^<(?:[^>"']|"[^"]*"|'[^']*')*>/.exec(source.slice(parent.start))?.[0] ?? '';
  return { start: parent.start + tag.length, end: parent.start + tag.length, text };
}

/** The edit that removes an element and the white space before it. */
function removal(source: string, { start, end }: XmlElement): Splice {
  return { start: source.slice(0, start).trimEnd().length, end, text: '' };
}

/** The bytes of an `.aux.xml` after a change. A file that holds only ArcGIS's `GeodataXform` is replaced whole. */
export function editAux(aux: Aux, change: AuxChange): Buffer {
  const { root } = aux;
  if (aux.esri.includes(root)) return Buffer.from(newAux(change));
  const { text: source, encoding } = aux.source;
  const dropped = [
    ...(change.crs ? children(root, 'SRS') : []),
    ...(change.position ? [...children(root, 'GeoTransform'), ...aux.controlPoints] : []),
    // ArcGIS's transform would outrank a new CRS, and may hold a position.
    ...(change.crs || change.position ? aux.esri : []),
    ...(change.dropStatistics ? statisticsIn(aux) : []),
    ...(change.dropNoData ? children(root, 'PAMRasterBand').flatMap((band) => children(band, 'NoDataValue')) : []),
  ];
  const splices = unique(dropped).map((element) => removal(source, element));
  const newBands = new Map(change.noData);
  for (const band of children(root, 'PAMRasterBand')) {
    const value = newBands.get(Number(band.attributes.band));
    if (value !== undefined) splices.push(prepend(source, band, `\n    ${noDataElement(value)}`));
    newBands.delete(Number(band.attributes.band));
  }
  const added = addedElements({ ...change, noData: newBands });
  // A file in an old code page stays in it, so anything new outside ASCII goes in as a character reference.
  const ascii = encoding === 'latin1' ? added.replace(/[^\n -~]/gu, (c) => `&#${c.codePointAt(0)};`) : added;
  splices.push(prepend(source, root, ascii));

  const newline = source.includes('\r\n') ? '\r\n' : '\n';
  const parts: string[] = [];
  let copiedUpTo = root.start;
  for (const { start, end, text } of splices.sort((a, b) => a.start - b.start || a.end - b.end)) {
    parts.push(source.slice(copiedUpTo, start), text.replace(/\r?\n/g, newline));
    copiedUpTo = end;
  }
  return Buffer.from(parts.join('') + source.slice(copiedUpTo), encoding === 'latin1' ? 'latin1' : 'utf8');
}
