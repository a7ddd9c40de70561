// GDAL's `.aux.xml` ("PAM") files, read.
import type { XmlElement } from '@rgrove/parse-xml';
import { type DecodedText, decodeText } from '../common/text-encoding.ts';
import { type Affine, fromGeoTransform } from '../geo/affine.ts';
import { type Crs, parseCrs } from './crs.ts';
import { children, descend, parseRoot } from './xml.ts';

export interface Aux {
  readonly source: DecodedText;
  readonly root: XmlElement;
  /** GDAL reads nothing from a file in UTF-16, or with anything before `<PAMDataset>`, even `<?xml …?>`. */
  readonly ignored: boolean;
  readonly crs?: Crs;
  /** The CRS that control points, GDAL's or ArcGIS's, are given in. */
  readonly controlCrs?: Crs;
  readonly transform?: Affine;
  /** The elements that hold control points. */
  readonly controlPoints: readonly XmlElement[];
  /** By band number. */
  readonly noData: ReadonlyMap<number, string>;
}

export function parseAux(name: string, bytes: Buffer): Aux {
  const decoded = decodeText(bytes);
  // XML allows nothing before a declaration, but people's editors do.
  const source = { ...decoded, text: decoded.text.replace(/^\s+(?=<\?xml)/, '') };
  const root = parseRoot(name, source.text);
  const srs = descend(root, 'SRS');
  const transform = descend(root, 'GeoTransform')?.text.split(',').map(Number.parseFloat);
  const gcpLists = children(root, 'GCPList').filter((list) => descend(list, 'GCP'));
  const esri = [...children(root, 'Metadata'), root].flatMap((parent) => children(parent, 'GeodataXform'));
  const esriCrs = parseCrs(descend(esri[0], 'SpatialReference', 'WKT')?.text ?? '');
  const esriPoints = esri.filter((xform) => descend(xform, 'SourceGCPs'));
  const noData = children(root, 'PAMRasterBand').flatMap((band): [number, string][] => {
    const value = descend(band, 'NoDataValue')?.text.trim();
    return value ? [[Number(band.attributes.band), value]] : [];
  });
  return {
    source,
    root,
    ignored: source.encoding.startsWith('utf16') || source.text.slice(0, root.start).trim() !== '',
    crs: parseCrs(srs?.text ?? '', srs?.attributes.dataAxisToSRSAxisMapping) ?? (esriPoints[0] ? undefined : esriCrs),
    controlCrs: parseCrs(gcpLists[0]?.attributes.Projection ?? '') ?? esriCrs,
    transform: transform?.length === 6 ? fromGeoTransform(transform.map((value) => value || 0)) : undefined,
    controlPoints: [...gcpLists, ...esriPoints],
    noData: new Map(noData),
  };
}
