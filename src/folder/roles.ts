// What each image in the folder is. This is the one place that decides it.

import { groupBy, unique } from '../common/collections.ts';
import { fold } from '../common/text.ts';
import { extensionOf, IMAGE_TYPES, stemOf } from '../formats/file-types.ts';
import { withinAPixel } from '../geo/fit.ts';
import { layerBeyond } from '../names/beyond.ts';
import {
  isThumbnailName,
  layerOf,
  layerOfMosaic,
  looksLikeSegment,
  originalNameOfCopy,
  readSegmentName,
  type SegmentName,
  splitTileName,
} from '../names/names.ts';
import type { Pattern } from '../names/schemes/pattern.ts';
import { type Directory, headerOf } from './directory.ts';
import type { FoundTiles } from './find-tiles.ts';
import { isGeoreferenced } from './gdal-view.ts';
import type { Memory } from './memory.ts';
import { type Tile, tileHeader } from './tile.ts';
import type { NamedImage, NamedRole, TileNames } from './tile-names.ts';

export type Role =
  | 'tile'
  | NamedRole
  /** It has one of our own names, or the pattern's, but no tile can place it. */
  | 'stray'
  /** It is remembered as placed or cut, or as a canvas that was made here. */
  | 'export'
  /** It is a segment that lies where there is no tile. */
  | 'beyond'
  /** A layer here was cut from it. */
  | 'source'
  /** None of those: a crop, a canvas, a copy, or a picture of something else. */
  | 'loose';

export interface Stray {
  readonly file: string;
  readonly name: SegmentName;
  /** As far as its name shows, with no tile's to take from it. */
  readonly layer: string;
}

export interface Roles {
  /** By file. */
  readonly byImage: ReadonlyMap<string, { readonly role: Role; readonly rule: string }>;
  /** By the folded name of the tile that they point to. */
  readonly byTileName: ReadonlyMap<string, readonly NamedImage[]>;
  readonly strays: readonly Stray[];
}

interface Candidate {
  readonly file: string;
  readonly dir: Directory;
  readonly isTile: boolean;
  readonly isRemembered: boolean;
  readonly liesOnTiles: boolean;
  readonly named?: NamedImage;
  /** One of our own names or the pattern's, where it points to no tile. */
  readonly unclaimed?: SegmentName;
  isSource(): boolean;
}

interface RoleRule {
  readonly name: string;
  readonly example: string;
  role(image: Candidate): Role | false | undefined;
}

/** The first that gives a role decides. Each example stands beside the tile `A-1.jpg`. */
export const ROLE_RULES: readonly RoleRule[] = [
  { name: 'it has a position, and no rule sets it aside', example: 'A-1.jpg', role: ({ isTile }) => isTile && 'tile' },
  {
    name: 'it is remembered',
    example: 'K1977.jpg, once it has been cut',
    role: ({ isRemembered }) => isRemembered && 'export',
  },
  {
    name: 'it is named as lying beyond the tiles',
    example: 'K-beyond_A-1_n4_e5_s1.jpg',
    role: ({ file }) => layerBeyond(file) !== undefined && 'beyond',
  },
  {
    name: 'a layer here has its name',
    example: 'K-A-1.jpg, beside K-Ax4.1-1x4.1.jpg',
    role: ({ named, liesOnTiles, unclaimed, isSource }) =>
      (liesOnTiles || (named ? named.role === 'era' : !unclaimed)) && isSource() && 'source',
  },
  {
    name: 'it was placed on the tiles',
    example: 'yard.jpg with yard.jgw',
    role: ({ liesOnTiles }) => liesOnTiles && 'loose',
  },
  {
    name: 'it is named as a thumbnail',
    example: 'thumb_A-1.jpg',
    role: ({ named, dir, file }) =>
      named?.role === 'era' && isThumbnailName(named.prefix) && !isGeoreferenced(dir, file) && 'loose',
  },
  {
    name: 'its name points to a tile',
    example: 'K-Ax4.1-1x4.1.jpg, A-1-0-2.jpg, K1942-A-1.jpg',
    role: ({ named }) => named?.role,
  },
  {
    name: 'it is named for a tile that is not here',
    example: 'K-Bx4.1-7x4.1.jpg',
    role: ({ unclaimed }) => unclaimed && 'stray',
  },
  { name: 'nothing says what it is', example: 'yard.jpg', role: () => 'loose' },
];

/** What a loose image is evidently meant as, if not as an export. A copy is `unmeasured` if it or its tile has no size. */
export type Resemblance = 'segment' | 'copy' | 'unmeasured copy' | 'thumbnail';

/** @example `K-Ax4,1-1x4.1.jpg` is like a segment, `A-1 (2).jpg` is a copy, and `A-1_small.jpg` a thumbnail. */
export function resemblanceOf(dir: Directory, names: TileNames, file: string): Resemblance | undefined {
  if (looksLikeSegment(file)) return 'segment';
  const [tile] = names.borneBy(file);
  if (!tile) return undefined;
  if (isThumbnailName(stemOf(file))) return 'thumbnail';
  if (names.called(originalNameOfCopy(stemOf(file)) ?? '').length === 0) return undefined;
  const [own, ofTile] = [headerOf(dir, file), tileHeader(tile)];
  if (!own || !ofTile) return 'unmeasured copy';
  return withinAPixel(own, ofTile) ? 'copy' : undefined;
}

/** The images whose names point to a tile, by its whole name or by its column and row. */
export function imagesNamedFor(named: Roles['byTileName'], { stem }: Tile): NamedImage[] {
  const folded = fold(stem);
  return unique([folded, splitTileName(folded)?.colRow ?? folded]).flatMap((text) => named.get(text) ?? []);
}

/** Does a tile that this image is named after have a layer of the name that cutting it would give? */
function isSourceOfLayer(file: string, names: TileNames, named: Roles['byTileName']): boolean {
  return names.borneBy(file).some((tile) => {
    const layer = fold(layerOfMosaic(stemOf(file), tile.stem));
    return imagesNamedFor(named, tile).some(
      (image) =>
        image.role !== 'era' &&
        image.file !== file &&
        fold(layerOf(image)) === layer &&
        (layer !== '' || image.scheme.kind === 'own'),
    );
  });
}

function strayOf(file: string, name: SegmentName): Stray {
  const prefix = name.scheme.usesColRow ? splitTileName(name.text)?.prefix : /^.*-/s.exec(name.text)?.[0];
  return { file, name, layer: layerOf({ prefix: prefix ?? '' }) };
}

export function decideRoles(
  dir: Directory,
  { tiles, lyingOnTiles }: FoundTiles,
  names: TileNames,
  memory: Memory,
  pattern?: Pattern,
): Roles {
  const imagesOf = (list: Iterable<Tile>): Set<string | undefined> =>
    new Set([...list].map((tile) => (tile.imageDir === dir ? tile.image : undefined)));
  const [ofTiles, onTiles] = [imagesOf(tiles), imagesOf(lyingOnTiles)];
  const candidates = dir.names
    .filter((file) => IMAGE_TYPES.has(extensionOf(file)))
    .map((file): Candidate => {
      const [isTile, liesOnTiles] = [ofTiles.has(file), onTiles.has(file)];
      const named = isTile || liesOnTiles ? undefined : names.segmentOf(file);
      const unclaimed =
        isTile || named
          ? undefined
          : readSegmentName(stemOf(file), pattern).findLast(({ scheme }) => scheme.kind !== 'foreign');
      return {
        file,
        dir,
        isTile,
        isRemembered: memory.all.length > 0 && memory.of(file) !== undefined,
        liesOnTiles,
        named,
        unclaimed,
        isSource: () => isSourceOfLayer(file, names, pointing),
      };
    });
  const byBase = (list: readonly Candidate[]): Roles['byTileName'] =>
    groupBy(
      list.flatMap(({ named }) => named ?? []),
      ({ base }) => fold(base),
    );
  const pointing = byBase(candidates);

  const byImage = new Map<string, { role: Role; rule: string }>();
  for (const image of candidates) {
    for (const rule of ROLE_RULES) {
      const role = rule.role(image);
      if (!role) continue;
      byImage.set(image.file, { role, rule: rule.name });
      break;
    }
  }
  const roleOf = ({ file }: Candidate): Role | undefined => byImage.get(file)?.role;
  return {
    byImage,
    byTileName: byBase(candidates.filter((image) => roleOf(image) === image.named?.role)),
    strays: candidates.flatMap((image) =>
      image.unclaimed && roleOf(image) === 'stray' ? strayOf(image.file, image.unclaimed) : [],
    ),
  };
}
