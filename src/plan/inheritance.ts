// What a base hands down to each of its segments.

import type { Settings } from '../choices/choices.ts';
import type { FileKind } from '../disk/planned-file.ts';
import { imageNames, sidecarOf, type TileFacts } from '../folder/tile-facts.ts';
import { type Crs, sameCrs } from '../formats/crs/crs.ts';
import { LIMITS, stemOf } from '../formats/file-types.ts';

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
