// The EPSG registry, as scripts/crs-table.js trims it: a line for each code.
import { groupBy, remember } from '../../common/collections.ts';

/** The shift to WGS 84: three translations in metres, then perhaps three rotations in arc seconds and a scale in ppm. */
export type Shift = readonly number[];

export interface RegistryEntry {
  readonly code: number;
  readonly name: string;
  readonly deprecated: boolean;
  /** PROJ's name for the CRS's projection method. */
  readonly method: string;
  readonly wkt: string;
  /** The WKT as ArcGIS writes it, or '' if there is none. */
  readonly esriWkt: string;
  /** Where X and Y point, if not east and north: `sw` for Krovak's southing and westing. */
  readonly axes: string;
  readonly shift?: Shift;
  /** Longitude and latitude of the centre of the CRS's area of use. */
  readonly centre: readonly number[];
}

/** Normalises a name to lower-case letters and digits. */
export function normaliseName(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}

/** The datum's name in a WKT, normalised so that common EPSG and ESRI spellings are equal. */
export function datumNameIn(wkt: string): string {
  const name = /\b(?:DATUM|ENSEMBLE|GEODETICDATUM)\s*\[\s*"(?:D_)?([^"]*)"/i.exec(wkt)?.[1] ?? '';
  // EPSG names "MGI (Ferro)" after its meridian and ESRI does not. The meridian is compared on its own.
  const meridian = normaliseName(/PRIMEM\s*\[\s*"([a-z]*)/i.exec(wkt)?.[1] ?? '');
  return normaliseName(name)
    .replace(new RegExp(`(?<=.)(?:ensemble|${meridian})$`), '')
    .replace('worldgeodeticsystem', 'wgs')
    .replace('bern1898', 'ch1903');
}

export function crsNameIn(wkt: string): string {
  return normaliseName(/"([^"]*)"/.exec(wkt)?.[1] ?? '');
}

export function rawMethodNameIn(wkt: string): string {
  return /\b(?:PROJECTION|METHOD)\s*\[\s*"([^"]*)"/i.exec(wkt)?.[1] ?? '';
}

export function methodNameIn(wkt: string): string {
  return normaliseName(rawMethodNameIn(wkt));
}

/** The EPSG registry, with look-ups by code and by datum. */
export class CrsTable {
  readonly byCode = new Map<number, RegistryEntry>();
  private sharingDatum?: Map<string, RegistryEntry[]>;
  private aliases?: { datums: Map<string, string>; methods: Map<string, string> };

  constructor(text: string) {
    for (const line of text.split('\n')) {
      const [code, name = '', deprecatedFlag, method = '', wkt = '', esriWkt = '', axes = '', shift, centre = ''] =
        line.split('\t');
      this.byCode.set(Number(code), {
        code: Number(code),
        name,
        deprecated: deprecatedFlag !== '',
        method,
        wkt,
        esriWkt,
        axes,
        shift: shift ? shift.split(',').map(Number) : undefined,
        centre: centre.split(',').map(Number),
      });
    }
  }

  /** Maps each name that the registry uses for a datum or a projection method to one canonical name. */
  private get names(): NonNullable<CrsTable['aliases']> {
    if (this.aliases) return this.aliases;
    const [datums, methods] = [new Map<string, string>(), new Map<string, string>()];
    const current = [...this.byCode.values()].filter(({ deprecated }) => !deprecated);
    const withDistinctEsriWkt = current.filter(({ wkt, esriWkt }) => wkt !== esriWkt);
    for (const { wkt } of withDistinctEsriWkt)
      if (wkt.startsWith('GEOGCS')) datums.set(datumNameIn(wkt), datumNameIn(wkt));
    for (const { wkt, esriWkt, method } of withDistinctEsriWkt) {
      if (esriWkt.startsWith('GEOGCS')) remember(datums, datumNameIn(esriWkt), () => datumNameIn(wkt));
      else if (method) for (const each of [wkt, esriWkt]) remember(methods, methodNameIn(each), () => method);
    }
    // ArcGIS once named many datums after their geographic CRS: D_Korea_2000.
    for (const { wkt, name } of withDistinctEsriWkt)
      if (wkt.startsWith('GEOGCS')) remember(datums, normaliseName(name), () => datumNameIn(wkt));
    methods.delete('');
    this.aliases = { datums, methods };
    return this.aliases;
  }

  /** The canonical name of a WKT's datum, or '' if it has only a placeholder name such as "unknown". */
  datumOf(wkt: string): string {
    const name = datumNameIn(wkt);
    return /^(?:unknown|unnamed|notspecified)/.test(name) ? '' : (this.names.datums.get(name) ?? name);
  }

  entriesOnDatum(datum: string): readonly RegistryEntry[] {
    this.sharingDatum ??= groupBy(this.byCode.values(), ({ wkt }) => this.datumOf(wkt));
    return (datum && this.sharingDatum.get(datum)) || [];
  }

  /** PROJ's name for a WKT's projection method, or the WKT's own normalised name if the registry lacks it. */
  methodOf(wkt: string): string {
    return this.names.methods.get(methodNameIn(wkt)) ?? methodNameIn(wkt);
  }
}
