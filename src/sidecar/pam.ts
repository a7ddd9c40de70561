// GDAL's `.aux.xml` ("PAM") files, read.
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { type Decoded, decode } from '../common/decode.ts';
import { errorMessage, InputError } from '../common/errors.ts';
import { type Affine, fromGeoTransform } from '../geo/affine.ts';
import { type Crs, parseCrs } from './crs.ts';

export interface Pam {
  readonly source: Decoded;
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

/** GDAL matches element names without case. */
export function children(parent: XmlElement | undefined, name: string): XmlElement[] {
  const wanted = name.toLowerCase();
  return (parent?.children ?? []).filter(
    (node): node is XmlElement => node instanceof XmlElement && node.name.toLowerCase() === wanted,
  );
}

function descend(parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((element, name) => children(element, name)[0], parent);
}

function parseRoot(name: string, text: string): XmlElement {
  try {
    // This parser never reads a DTD, so an entity it declares is an error and is not expanded.
    const { root } = parseXml(text, { includeOffsets: true });
    if (root) return root;
    throw new Error('it is empty');
  } catch (error) {
    const reason = error instanceof RangeError ? 'it is nested too deeply' : errorMessage(error).split('\n')[0];
    throw new InputError(`${name} is not readable XML: ${reason}. Mend it in a text editor, or delete it.`);
  }
}

export function parsePam(name: string, bytes: Buffer): Pam {
  const decoded = decode(bytes);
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
