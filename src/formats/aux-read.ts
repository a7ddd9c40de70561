// Reads GDAL's `.aux.xml` ("PAM") files.
import type { XmlElement } from '@rgrove/parse-xml';
import { type DecodedText, decodeText } from '../common/text-encoding.ts';
import { type Affine, fromGeoTransform } from '../geo/affine.ts';
import { type Crs, parseCrs } from './crs/crs.ts';
import { isStatistics } from './resaved.ts';
import { children, descend, elementsIn, parseRoot } from './xml.ts';

export interface Aux {
  /** The file's text and its encoding. */
  readonly source: DecodedText;
  readonly root: XmlElement;
  /**
   * Whether GDAL ignores the file. It ignores UTF-16, and a file with anything before `<PAMDataset>`, even `<?xml …?>`.
   */
  readonly ignored: boolean;
  /** The CRS in `<SRS>`. */
  readonly crs?: Crs;
  /** The CRS in an ArcGIS `GeodataXform`. */
  readonly esriCrs?: Crs;
  /** The CRS that GDAL's control points are given in. */
  readonly controlCrs?: Crs;
  /** The geotransform in `<GeoTransform>`, or else in ArcGIS's `CoeffX` and `CoeffY`. */
  readonly transform?: Affine;
  /** Whether ArcGIS's CRS applies only to its control points. It does if there are any, and no `<GeoTransform>`. */
  readonly esriCrsIsForControlPoints: boolean;
  /** The elements that hold control points, GDAL's or ArcGIS's. */
  readonly controlPoints: readonly XmlElement[];
  /** Every ArcGIS `GeodataXform` element in the file. */
  readonly esri: readonly XmlElement[];
  /** The no-data value of each band, keyed by band number. */
  readonly noData: ReadonlyMap<number, string>;
}

/** Reads ArcGIS's coefficients, which give the centre of the first pixel and count rows upwards. */
function esriTransform(xform: XmlElement | undefined): Affine | undefined {
  const [[x, a, b, ...moreX] = [], [y, d, e, ...moreY] = []] = ['CoeffX', 'CoeffY'].map((name) =>
    children(descend(xform, name), 'Double').map(({ text }) => Number(text)),
  );
  if (x === undefined || y === undefined || !a || !e || moreX.length + moreY.length > 0) return undefined;
  return fromGeoTransform([x - a / 2, a, b ?? 0, y + e / 2, d ?? 0, -e]);
}

export function parseAux(name: string, bytes: Buffer): Aux {
  const decoded = decodeText(bytes);
  // XML allows nothing before a declaration, but a file that was edited by hand may have something there.
  const source = { ...decoded, text: decoded.text.replace(/^\s+(?=<\?xml)/, '') };
  const root = parseRoot(name, source.text);
  const srs = descend(root, 'SRS');
  const transform = descend(root, 'GeoTransform')?.text.split(',').map(Number.parseFloat);
  const gcpLists = children(root, 'GCPList').filter((list) => descend(list, 'GCP'));
  // ArcGIS 9 writes only an XML declaration and a GeodataXform, and GDAL reads such a file too.
  const isEsriOnly = root.name === 'GeodataXform';
  const esri = isEsriOnly
    ? [root]
    : [...children(root, 'Metadata'), root].flatMap((parent) => children(parent, 'GeodataXform'));
  const noData = children(root, 'PAMRasterBand').flatMap((band): [number, string][] => {
    const value = descend(band, 'NoDataValue')?.text.trim();
    return value ? [[Number(band.attributes.band), value]] : [];
  });
  return {
    source,
    root,
    ignored: source.encoding.startsWith('utf16') || (!isEsriOnly && source.text.slice(0, root.start).trim() !== ''),
    crs: parseCrs(srs?.text ?? '', srs?.attributes.dataAxisToSRSAxisMapping),
    esriCrs: parseCrs(descend(esri[0], 'SpatialReference', 'WKT')?.text ?? ''),
    controlCrs: parseCrs(gcpLists[0]?.attributes.Projection ?? ''),
    transform:
      transform?.length === 6 ? fromGeoTransform(transform.map((value) => value || 0)) : esriTransform(esri[0]),
    controlPoints: [...gcpLists, ...esri.filter((xform) => descend(xform, 'SourceGCPs'))],
    esriCrsIsForControlPoints: transform?.length !== 6 && esri.some((xform) => descend(xform, 'SourceGCPs')),
    esri,
    noData: new Map(noData),
  };
}

/** The elements that hold the statistics and histograms that GDAL computed from the image's pixels. */
export function statisticsIn({ root }: Aux): XmlElement[] {
  const elementsOfBand = (band: XmlElement): XmlElement[] => [
    ...elementsIn(band),
    ...children(band, 'Metadata').flatMap(elementsIn),
  ];
  return children(root, 'PAMRasterBand').flatMap(elementsOfBand).filter(isStatistics);
}
