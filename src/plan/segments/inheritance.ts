// What a base hands down to each of its segments.

import type { Choices, Settings } from '../../choices/choices.ts';
import { attempt, orNothing } from '../../common/errors.ts';
import { LIMITS } from '../../common/limits.ts';
import type { FileKind } from '../../disk/planned-file.ts';
import type { FileIn } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { imageNames, readTileFacts, sidecarOf, type TileFacts } from '../../folder/tile-facts.ts';
import { type Crs, sameCrs, withCode } from '../../formats/crs/crs.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { Whereabouts } from '../../identify/ground/whereabouts.ts';

interface Copy {
  readonly kind: FileKind;
  readonly from: string;
  readonly content: Buffer;
  nameFor(image: string): string;
}

export interface Inheritance {
  readonly crs?: Crs;
  readonly noData: ReadonlyMap<number, string>;
  readonly copies: readonly Copy[];
}

function ownCrs(folder: Folder, { base, crs }: Choices): Crs | undefined {
  return crs ?? orNothing(attempt(() => readTileFacts(folder.place(base))))?.crs;
}

/** A tile and the picture that its segments are made from. With no `ground`, that is its own image. */
interface Order {
  readonly choices: Choices;
  readonly from: FileIn & { readonly ground?: Pick<Whereabouts, 'from'> };
}

/** An export has one CRS all over, so a tile with none takes the export's, its canvas's, or that of the other tiles. */
export function withCrsOfExport<O extends Order>(folder: Folder, orders: readonly O[]): readonly O[] {
  const from = orders[0]?.from;
  if (!from?.ground) return orders;
  const own = orders.map(({ choices }) => ownCrs(folder, choices));
  if (own.every(Boolean)) return orders;
  const canvas = from.ground.from;
  const ofCanvas = canvas === undefined ? undefined : gdalViewOf(folder.dir, canvas).crs;
  const crs = gdalViewOf(from.dir, from.name).crs ?? ofCanvas ?? own.find(Boolean);
  if (!crs) return orders;
  return orders.map((order, i) => (own[i] ? order : { ...order, choices: { ...order.choices, crs: withCode(crs) } }));
}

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
  // A .prj that contradicts --crs would have other programs place the segment by another CRS than QGIS does.
  if (own ? crs && sameCrs(own, crs) : !crs) copy('prj', [`${tile.stem}.prj`], (image) => `${stemOf(image)}.prj`);
  // A palette's no-data value is an index, and means nothing in any other image.
  return { crs, noData: header?.palette ? new Map() : noData, copies };
}
