// What lies beside a tile's world file: its image's size, its CRS and its no-data values.
import { remember, unique } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import { decodeText } from '../common/text-encoding.ts';
import { type Crs, parseCrs } from '../formats/crs.ts';
import { extensionOf, IMAGE_TYPES, imageType, LIMITS } from '../formats/file-types.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';
import { offset, type Size } from '../geo/affine.ts';
import { apart, type Unit } from '../geo/measure.ts';
import type { Note, NoteKind } from '../plan/notes.ts';
import { type FileIn, tryHeader } from './directory.ts';
import { type Georeferencing, gdalView, readAux } from './gdal-view.ts';
import { type PlacedTile, ROUNDING, type Tile } from './tile.ts';

export interface TileFacts {
  readonly tile: PlacedTile;
  readonly header?: ImageHeader;
  readonly crs?: Crs;
  /** By band number. */
  readonly noData: ReadonlyMap<number, string>;
  readonly notes: readonly Note[];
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
/** For measuring how far apart two positions put a tile whose size is unknown. */
const NOMINAL_SIZE: Size = { width: 1000, height: 1000 };

/** Notes on whatever else claims to place the tile. */
function rivalPositions(tile: PlacedTile, auxName: string | undefined, sources: Georeferencing, unit?: Unit): Note[] {
  const { aux, header } = sources;
  const [holder, rival] = aux?.transform ? [auxName, aux.transform] : [tile.image, header?.transform];
  const gap = rival && offset(tile.affine, rival, header ?? NOMINAL_SIZE);
  if (holder && gap && gap.pixels > ROUNDING) {
    const wins = gdalView(sources).affine === rival;
    const message =
      `${holder} puts the base ${apart(gap, unit)} from where ${tile.file} does, and QGIS follows ` +
      `${wins ? 'the former' : 'the latter'}. Segments follow ${tile.file}; correct that first if it is the wrong one.`;
    return [{ kind: wins ? 'base-override' : 'base-disagrees', message, files: [holder] }];
  }
  if (!auxName || !aux?.controlPoints.length) return [];
  const message = `${auxName} holds control points, by which other programs may place the base. Segments follow ${tile.file}.`;
  return [{ kind: 'base-control-points', message, files: [auxName] }];
}

/** The first of these sidecars that there is, beside the image or else beside the world file. */
export function sidecarOf({ dir, imageDir }: Tile, names: readonly string[]): FileIn | undefined {
  return unique([imageDir, dir]).flatMap((where) =>
    names.flatMap((name) => where.find(name) ?? []).map((name) => ({ dir: where, name })),
  )[0];
}

export function readTileFacts(tile: PlacedTile): TileFacts {
  const notes: Note[] = [];
  const usable = <T>(result: T | InputError, kind: NoteKind, file: string): T | undefined => {
    if (!(result instanceof InputError)) return result;
    notes.push({ kind, message: result.message, files: [file] });
    return undefined;
  };

  const header = tile.image ? usable(tryHeader(tile.imageDir, tile.image), 'unreadable-image', tile.image) : undefined;
  const auxFile = sidecarOf(
    tile,
    imageNames(tile).map((image) => `${image}.aux.xml`),
  );
  const auxName = auxFile?.name;
  const aux = auxFile && usable(readAux(auxFile.dir, auxFile.name), 'unreadable-base-sidecar', auxFile.name);
  const prjFile = aux?.crs ? undefined : sidecarOf(tile, [`${tile.stem}.prj`]);
  const prjName = prjFile?.name;
  const prj = prjFile && parseCrs(decodeText(prjFile.dir.read(prjFile.name, LIMITS.sidecarBytes)).text);
  if (prjName && !prj) {
    const message = `${prjName} holds no CRS that GDAL reads. Give one with --crs.`;
    notes.push({ kind: 'unreadable-base-sidecar', message, files: [prjName] });
  }
  const format = header?.format ?? imageType(auxName?.slice(0, -'.aux.xml'.length) ?? '').format;
  const sources: Georeferencing = { format, header, aux, world: tile.affine };
  const found = aux?.crs ?? prj ?? gdalView(sources).crs ?? aux?.controlCrs;
  const crs = found && remember(knownCrs, `${found.axisMapping}\n${found.definition}`, () => found);
  notes.push(...rivalPositions(tile, auxName, sources, crs?.unit));

  const tagged = Array.from(
    { length: header?.noData ? header.bands : 0 },
    (_, i) => [i + 1, header?.noData ?? ''] as const,
  );
  return { tile, header, crs, noData: aux?.noData.size ? aux.noData : new Map(tagged), notes };
}
