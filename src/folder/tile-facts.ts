// Reads what a tile's world file does not say: its image's size, its CRS and its no-data values.

import { remember, unique } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import { type Crs, crsLabel, sameCrs, withCode } from '../formats/crs/crs.ts';
import { GEO_KEY, USER_DEFINED } from '../formats/crs/geo-key-numbers.ts';
import { parsePrj } from '../formats/crs/prj.ts';
import { extensionOf, IMAGE_TYPES, imageType } from '../formats/file-types.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';
import { isPossibleNoData } from '../formats/no-data.ts';
import { type Affine, offset, type Size } from '../geo/affine.ts';
import { apart, type Unit } from '../geo/measure.ts';
import type { Note, NoteKind } from '../notes/notes.ts';
import { type FileIn, tryHeader } from './directory.ts';
import { type Georeferencing, gdalView, otherSidecarsOf, readAux } from './gdal-view.ts';
import { type PlacedTile, ROUNDING, type Tile } from './tile.ts';

export interface TileFacts {
  readonly tile: PlacedTile;
  readonly header?: ImageHeader;
  readonly crs?: Crs;
  /** The no-data value of each band, keyed by band number. */
  readonly noData: ReadonlyMap<number, string>;
  readonly notes: readonly Note[];
}

/** The name of a tile's image or, if the image is missing, every name that it could have had. */
export function imageNames({ image, stem, file }: Tile): string[] {
  if (image) return [image];
  return [...IMAGE_TYPES]
    .filter(([, { worlds }]) => worlds.includes(extensionOf(file)))
    .map(([extension]) => `${stem}.${extension}`);
}

/**
 * One shared object for each CRS. The tiles of a download repeat one WKT, so this saves memory and repeated sidecars.
 */
const knownCrs = new Map<string, Crs>();
/** The size to assume for a tile of unknown size, when measuring how far apart two positions put it. */
const NOMINAL_SIZE: Size = { width: 1000, height: 1000 };

/** Notes about other files or tags that give the tile a different position from its world file. */
function conflictingPositionNotes(
  tile: PlacedTile,
  auxName: string | undefined,
  sources: Georeferencing,
  unit?: Unit,
): Note[] {
  const { aux, header, tab } = sources;
  const { affine: drawnAt, unread } = gdalView(sources);
  if (unread) {
    const message = `QGIS places the base by ${unread}, which segments-tui cannot read, and takes its CRS from there too. Segments follow ${tile.file}: check in QGIS that the two agree.`;
    return [{ kind: 'base-override', message, files: [unread] }];
  }
  const rivals: [string | undefined, Affine | 'unread' | undefined][] = [
    [auxName, aux?.transform],
    [tile.image, header?.transform],
    [tab?.file, tab?.position],
  ];
  const [holder, rival] =
    rivals.find(([, position]) => position === drawnAt) ?? rivals.find(([, position]) => position) ?? [];
  const gap = typeof rival === 'object' && offset(tile.affine, rival, header ?? NOMINAL_SIZE);
  if (holder && gap && gap.pixels > ROUNDING) {
    const wins = drawnAt === rival;
    const message =
      `${holder} puts the base ${apart(gap, unit)} from where ${tile.file} does, and QGIS follows ` +
      `${wins ? 'the former' : 'the latter'}. Segments follow ${tile.file}; correct that first if it is the wrong one.`;
    return [{ kind: wins ? 'base-override' : 'base-disagrees', message, files: [holder] }];
  }
  if (!auxName || !aux?.controlPoints.length) return [];
  const message = `${auxName} holds control points, by which other programs may place the base. Segments follow ${tile.file}.`;
  return [{ kind: 'base-control-points', message, files: [auxName] }];
}

/** The first of these sidecars that exists, beside the tile's image or else beside its world file. */
export function sidecarOf({ dir, imageDir }: Tile, names: readonly string[]): FileIn | undefined {
  for (const folder of unique([imageDir, dir])) {
    const name = names.map((wanted) => folder.find(wanted)).find((found) => found !== undefined);
    if (name !== undefined) return { dir: folder, name };
  }
  return undefined;
}

/**
 * The CRS that QGIS shows the tile in or, if it shows none, the CRS in a sidecar that QGIS ignores. Any conflict or
 * unreadable CRS is added to `notes`.
 */
function crsOfTile(tile: Tile, auxName: string | undefined, sources: Georeferencing, notes: Note[]): Crs | undefined {
  const { aux, header } = sources;
  const { crs: drawnIn, olderCrs } = gdalView(sources);
  const inAux = aux?.esriCrs ?? aux?.crs;
  const prjFile = inAux ? undefined : sidecarOf(tile, [`${tile.stem}.prj`]);
  const prj = prjFile && parsePrj(prjFile.dir.read(prjFile.name, LIMITS.sidecarBytes));
  const crs = drawnIn ?? inAux ?? prj ?? aux?.controlCrs;
  const noteIfDifferent = (file: string | undefined, other: Crs | undefined, why: string): void => {
    if (!file || !crs || !other || sameCrs(crs, other)) return;
    const message = `${file} also gives the CRS as ${crsLabel(withCode(other))}${why} Segments get ${crsLabel(withCode(crs))}, which may be the wrong one.`;
    notes.push({ kind: 'crs-contradicted', message, remedy: { to: 'set-crs' }, files: [file] });
  };
  noteIfDifferent(prjFile?.name, prj, `, but QGIS goes by the tags in ${tile.image}.`);
  noteIfDifferent(auxName, olderCrs, ', which only older versions of QGIS follow.');
  if (prjFile && !prj && !crs) {
    const message = `${prjFile.name} holds no CRS that can be read here.`;
    notes.push({ kind: 'unreadable-base-sidecar', message, remedy: { to: 'set-crs' }, files: [prjFile.name] });
  }
  const keys = header?.geoKeys ?? {};
  if (!crs && tile.image && [keys[GEO_KEY.projected], keys[GEO_KEY.geographic]].includes(USER_DEFINED)) {
    const message = `${tile.image} has a custom CRS, which segments-tui cannot read. GDAL's gdalsrsinfo prints it as PROJ text.`;
    notes.push({ kind: 'crs-contradicted', message, remedy: { to: 'set-crs' }, files: [tile.image] });
  }
  return crs && remember(knownCrs, `${crs.axisMapping}\n${crs.definition}`, () => withCode(crs));
}

/** Reads a tile's header and sidecars. A file that cannot be parsed gives a note instead of an error. */
export function readTileFacts(tile: PlacedTile): TileFacts {
  const notes: Note[] = [];
  const valueOrNote = <T>(result: T | InputError, kind: NoteKind, file: string): T | undefined => {
    if (!(result instanceof InputError)) return result;
    notes.push({ kind, message: result.message, files: [file] });
    return undefined;
  };

  const { image, imageDir } = tile;
  const header = image ? valueOrNote(tryHeader(imageDir, image), 'unreadable-image', image) : undefined;
  const auxFile = sidecarOf(
    tile,
    imageNames(tile).map((name) => `${name}.aux.xml`),
  );
  const aux = auxFile && valueOrNote(readAux(auxFile.dir, auxFile.name), 'unreadable-base-sidecar', auxFile.name);
  const format = header?.format ?? imageType(auxFile?.name.slice(0, -'.aux.xml'.length) ?? '').format;
  const sources: Georeferencing = {
    format,
    header,
    aux,
    world: tile.affine,
    ...(image && otherSidecarsOf(imageDir, image)),
  };
  const crs = crsOfTile(tile, auxFile?.name, sources, notes);
  notes.push(...conflictingPositionNotes(tile, auxFile?.name, sources, crs?.unit));

  const tagged = Array.from(
    { length: header?.noData ? header.bands : 0 },
    (_, i) => [i + 1, header?.noData ?? ''] as const,
  );
  const declared = aux?.noData.size ? [...aux.noData] : tagged;
  const noData = new Map(declared.filter(([, value]) => isPossibleNoData(value, header)));
  return { tile, header, crs, noData, notes };
}
