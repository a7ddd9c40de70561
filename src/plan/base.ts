// What lies beside a base's world file: its image's size, its CRS, and the sidecars that segments inherit.
import { remember } from '../common/collections.ts';
import { decode } from '../common/decode.ts';
import { attempt, InputError, LimitError } from '../common/errors.ts';
import { offset } from '../geo/affine.ts';
import { type Crs, crsFromEpsg, parseCrs } from '../sidecar/crs.ts';
import { type Pam, parsePam } from '../sidecar/pam.ts';
import type { Directory, ImageHeader } from './directory.ts';
import { extensionOf, IMAGE_TYPES, imageType, LIMITS } from './formats.ts';
import type { Note } from './plan.ts';
import type { PlacedTile, Tile } from './tile.ts';
import { apart } from './wording.ts';

export interface Base {
  readonly tile: PlacedTile;
  readonly header?: ImageHeader;
  readonly crs?: Crs;
  readonly noData: ReadonlyMap<number, string>;
  readonly doubts: readonly Note[];
  readonly notices: readonly Note[];
}

/** In base pixels: two accounts of a tile's size or place that are this close differ only by rounding. */
export const AGREES = 0.1;

/** An image's header, or why it cannot be read. Past the size limit there is no carrying on. */
export function tryHeader(dir: Directory, image: string): ImageHeader | InputError {
  const header = attempt(() => dir.header(image));
  if (header instanceof LimitError) throw header;
  return header;
}

export function readPam(dir: Directory, name: string): Pam | InputError {
  const bytes = dir.read(name, LIMITS.sidecarBytes);
  return attempt(() => parsePam(name, bytes));
}

/** The names its image has, or could have had if it is not here. */
export function imageNames({ image, stem, file }: Tile): string[] {
  if (image) return [image];
  return [...IMAGE_TYPES].flatMap(([extension, { worlds }]) =>
    worlds.includes(extensionOf(file)) ? `${stem}.${extension}` : [],
  );
}

/** A thousand tiles of one download carry the same WKT: sharing it saves memory, and lets their sidecars be shared. */
const knownCrs = new Map<string, Crs>();

export function readBase(tile: PlacedTile): Base {
  const { dir } = tile;
  const notices: Note[] = [];
  const doubts: Note[] = [];
  const usable = <T>(result: T | InputError, code: string, file: string): T | undefined => {
    if (!(result instanceof InputError)) return result;
    notices.push({ code, message: result.message, files: [file] });
    return undefined;
  };

  const header = tile.image ? usable(tryHeader(dir, tile.image), 'unreadable-image', tile.image) : undefined;
  const auxName = imageNames(tile).flatMap((image) => dir.find(`${image}.aux.xml`) ?? [])[0];
  const pam = auxName ? usable(readPam(dir, auxName), 'unreadable-sidecar', auxName) : undefined;
  const prjName = pam?.crs ? undefined : dir.find(`${tile.stem}.prj`);
  const prj = prjName ? parseCrs(decode(dir.read(prjName, LIMITS.sidecarBytes)).text) : undefined;
  if (prjName && !prj) {
    const message = `${prjName} holds no CRS that GDAL reads. Give one with --crs.`;
    notices.push({ code: 'unreadable-sidecar', message, files: [prjName] });
  }
  const found = pam?.crs ?? prj ?? (header?.epsg ? crsFromEpsg(header.epsg) : pam?.controlCrs);
  const crs = found && remember(knownCrs, `${found.axisMapping}\n${found.definition}`, () => found);

  const format = header?.format ?? imageType(auxName?.slice(0, -'.aux.xml'.length) ?? '').format;
  const [holder, rival] = pam?.transform ? [auxName, pam.transform] : [tile.image, header?.transform];
  const gap = rival && offset(tile.affine, rival, header ?? { width: 1000, height: 1000 });
  if (holder && gap && gap.pixels > AGREES) {
    const wins = holder === tile.image || (format !== 'png' && !pam?.ignored);
    const message =
      `${holder} puts the base ${apart(gap, crs?.unit)} from where ${tile.file} does, and QGIS follows ` +
      `${wins ? 'the former' : 'the latter'}. Segments follow ${tile.file}; correct that first if it is the wrong one.`;
    (wins ? doubts : notices).push({ code: 'base-override', message, files: [holder] });
  } else if (auxName && pam?.controlPoints.length) {
    const message = `${auxName} holds control points, by which other programs may place the base. Segments follow ${tile.file}.`;
    notices.push({ code: 'base-control-points', message, files: [auxName] });
  }

  const tagged = Array.from(
    { length: header?.noData ? header.bands : 0 },
    (_, i) => [i + 1, header?.noData ?? ''] as const,
  );
  return { tile, header, crs, noData: pam?.noData.size ? pam.noData : new Map(tagged), doubts, notices };
}
