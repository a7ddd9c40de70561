// The EPSG registry, as scripts/crs-table.js trims it: a line for each code.
import { remember } from '../../common/collections.ts';

export interface Listed {
  readonly code: number;
  readonly name: string;
  readonly deprecated: boolean;
  /** PROJ's name for its projection. */
  readonly method: string;
  readonly wkt: string;
  /** The same as ArcGIS writes it, or nothing. */
  readonly esriWkt: string;
}

/** Lower case, and only letters and digits. */
export function bareName(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}

export function datumIn(wkt: string): string {
  const name = /\b(?:DATUM|ENSEMBLE|GEODETICDATUM)\s*\[\s*"(?:D_)?([^"]*)"/i.exec(wkt)?.[1] ?? '';
  return bareName(name)
    .replace(/ensemble$/, '')
    .replace('worldgeodeticsystem', 'wgs');
}

export function methodIn(wkt: string): string {
  return bareName(/\b(?:PROJECTION|METHOD)\s*\[\s*"([^"]*)"/i.exec(wkt)?.[1] ?? '');
}

export class CrsTable {
  readonly byCode = new Map<number, Listed>();
  private aliases?: { datums: Map<string, string>; methods: Map<string, string> };

  constructor(text: string) {
    for (const line of text.split('\n')) {
      const [code, name = '', old, method = '', wkt = '', esriWkt = ''] = line.split('\t');
      this.byCode.set(Number(code), { code: Number(code), name, deprecated: old !== '', method, wkt, esriWkt });
    }
  }

  /** What the registry shows to be other names for one datum, or one projection. */
  private get names(): NonNullable<CrsTable['aliases']> {
    if (this.aliases) return this.aliases;
    const [datums, methods] = [new Map<string, string>(), new Map<string, string>()];
    const current = [...this.byCode.values()].filter(({ deprecated }) => !deprecated);
    for (const { wkt } of current) if (wkt.startsWith('GEOGCS')) datums.set(datumIn(wkt), datumIn(wkt));
    for (const { wkt, esriWkt, method } of current) {
      if (esriWkt.startsWith('GEOGCS')) remember(datums, datumIn(esriWkt), () => datumIn(wkt));
      else if (method) for (const each of [wkt, esriWkt]) remember(methods, methodIn(each), () => method);
    }
    methods.delete('');
    this.aliases = { datums, methods };
    return this.aliases;
  }

  /** One name for each datum. All that are not given a real name count as one. */
  datumOf(wkt: string): string {
    const name = datumIn(wkt);
    return /^(?:unknown|unnamed|notspecified)/.test(name) ? '' : (this.names.datums.get(name) ?? name);
  }

  methodOf(wkt: string): string {
    return this.names.methods.get(methodIn(wkt)) ?? methodIn(wkt);
  }
}
