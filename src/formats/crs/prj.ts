import { decodeText } from '../../common/text-encoding.ts';
import { type Crs, parseCrs } from './crs.ts';

const SUPPORTED_DATUMS = ['NAD83', 'NAD27', 'WGS84'];

/**
 * Converts an old ArcInfo .prj, which has a keyword and a value on each line, to PROJ text. Returns undefined unless it
 * is a geographic or UTM CRS on a supported datum.
 */
function arcInfoToProj(text: string): string | undefined {
  const value = (keyword: string): string =>
    new RegExp(`^[ \\t]*${keyword}[ \\t]+(\\S+)`, 'im').exec(text)?.[1]?.toUpperCase() ?? '';
  const projection = value('Projection');
  const datum = value('Datum');
  const units = value('Units');
  const zone = Number(value('Zone'));
  const yShift = Number(value('Yshift'));
  if (!SUPPORTED_DATUMS.includes(datum) || Number(value('Xshift')) !== 0) return undefined;
  if (projection === 'GEOGRAPHIC' && ['', 'DD'].includes(units)) return `+proj=longlat +datum=${datum}`;
  const isUtm = projection === 'UTM' && ['', 'METERS'].includes(units) && Math.abs(zone) >= 1 && Math.abs(zone) <= 60;
  if (!isUtm || (yShift !== 0 && yShift !== 1e7)) return undefined;
  return `+proj=utm +zone=${Math.abs(zone)}${zone < 0 || yShift > 0 ? ' +south' : ''} +datum=${datum} +units=m`;
}

export function parsePrj(bytes: Buffer): Crs | undefined {
  const { text } = decodeText(bytes);
  return parseCrs(arcInfoToProj(text) ?? text);
}
