// What each segment inherits from its tile: the CRS, no-data values and copies of its sidecars.

import type { Choices, Settings } from '../../choices/choices.ts';
import { attempt, unlessError } from '../../common/errors.ts';
import { LIMITS } from '../../common/limits.ts';
import type { FileKind } from '../../disk/planned-file.ts';
import type { FileIn } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { imageNames, readTileFacts, sidecarOf, type TileFacts } from '../../folder/tile-facts.ts';
import { type Crs, sameCrs, withCode } from '../../formats/crs/crs.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { Placement } from '../../identify/placement/placement.ts';

/** A sidecar of the tile that is copied for each segment. */
interface Copy {
  readonly kind: FileKind;
  /** The name of the tile's sidecar. */
  readonly from: string;
  readonly content: Buffer;
  /** The name of the copy that goes beside `image`. */
  nameFor(image: string): string;
}

export interface Inheritance {
  readonly crs?: Crs;
  /** No-data values, by band number. */
  readonly noData: ReadonlyMap<number, string>;
  readonly copies: readonly Copy[];
}

function crsOfTile(folder: Folder, { base, crs }: Choices): Crs | undefined {
  return crs ?? unlessError(attempt(() => readTileFacts(folder.place(base))))?.crs;
}

/** A tile, and the picture that its segments are cut from. `placement` is missing if that is the tile's own image. */
interface CutRequest {
  readonly choices: Choices;
  readonly from: FileIn & { readonly placement?: Pick<Placement, 'from'> };
}

/**
 * Fills in the CRS for tiles that have none, when one export is cut across them. The CRS comes from the export, or else
 * from its canvas, or else from the other tiles.
 */
export function withCrsOfExport<O extends CutRequest>(folder: Folder, requests: readonly O[]): readonly O[] {
  const from = requests[0]?.from;
  if (!from?.placement) return requests;
  const tileCrs = requests.map(({ choices }) => crsOfTile(folder, choices));
  if (tileCrs.every(Boolean)) return requests;
  const canvas = from.placement.from;
  const ofCanvas = canvas === undefined ? undefined : gdalViewOf(folder.dir, canvas).crs;
  const crs = gdalViewOf(from.dir, from.name).crs ?? ofCanvas ?? tileCrs.find(Boolean);
  if (!crs) return requests;
  return requests.map((request, i) =>
    tileCrs[i] ? request : { ...request, choices: { ...request.choices, crs: withCode(crs) } },
  );
}

/** Works out what a tile's segments inherit from it. They inherit nothing if sidecars are turned off. */
export function inheritance({ tile, header, crs: own, noData }: TileFacts, settings: Settings): Inheritance {
  if (!settings.sidecars) return { noData: new Map(), copies: [] };
  const crs = settings.crs ?? own;
  const copies: Copy[] = [];
  const copy = (kind: FileKind, names: string[], nameFor: Copy['nameFor']): void => {
    const from = sidecarOf(tile, names);
    if (from) copies.push({ kind, from: from.name, content: from.dir.read(from.name, LIMITS.sidecarBytes), nameFor });
  };
  copy('metadata', [`${tile.stem}.xml`], (image) => `${stemOf(image)}.xml`);
  copy(
    'metadata',
    imageNames(tile).map((image) => `${image}.xml`),
    (image) => `${image}.xml`,
  );
  // The tile's .prj is not copied if it contradicts --crs, or other programs would disagree with QGIS.
  const prjAgrees = own && crs ? sameCrs(own, crs) : !own && !crs;
  if (prjAgrees) copy('prj', [`${tile.stem}.prj`], (image) => `${stemOf(image)}.prj`);
  // In an image with a palette, the no-data value is a palette index, which means nothing in any other image.
  return { crs, noData: header?.palette ? new Map() : noData, copies };
}
