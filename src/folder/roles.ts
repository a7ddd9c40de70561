// Decides what each image in the folder is: a tile, a segment, an export, and so on. No other file decides that.

import { groupBy, isDefined, unique } from '../common/collections.ts';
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
  /** It is named as a segment, but its tile is not here or the numbers in its name are invalid. */
  | 'stray'
  /** The folder's memory says that it was placed or cut, or that it was made here as a canvas. */
  | 'export'
  /** It is a segment that lies where there is no tile. */
  | 'beyond'
  /** It is the picture that one of the layers here was cut from. */
  | 'source'
  /** It is none of those: a crop, a canvas, a copy, or an unrelated picture. */
  | 'loose';

/** An image that is named as a segment, but whose tile is not here or whose numbers are invalid. */
export interface OrphanSegment {
  readonly file: string;
  readonly name: SegmentName;
  /** A guess at its layer name. Without the tile, it is not certain where the layer name ends and the tile's begins. */
  readonly layer: string;
}

/** The images that are named after each tile, keyed by the lower-case tile name as it appears in their names. */
type ImagesByTileName = ReadonlyMap<string, readonly NamedImage[]>;

export interface Roles {
  /** Each image's role, and the name of the rule that gave it, keyed by file name. */
  readonly byImage: ReadonlyMap<string, { readonly role: Role; readonly rule: string }>;
  readonly byTileName: ImagesByTileName;
  readonly orphans: readonly OrphanSegment[];
}

/** What the rules are told about one image. */
interface ImageFacts {
  readonly file: string;
  readonly dir: Directory;
  readonly isTile: boolean;
  readonly isRemembered: boolean;
  /** Whether it has a position on top of tiles, as a crop or a canvas does. */
  readonly liesOnTiles: boolean;
  /** Its parsed name, if it is named after a tile that is here. */
  readonly named?: NamedImage;
  /** Its parsed name, if it is named as a segment but matches no tile. */
  readonly orphanName?: SegmentName;
  /** Whether a layer here has the name that cutting this image would give. */
  hasLayerOfItsName(): boolean;
}

interface RoleRule {
  readonly name: string;
  readonly example: string;
  /** The role that the rule gives the image, or undefined if the rule does not apply to it. */
  role(image: ImageFacts): Role | undefined;
}

/** The first rule that applies decides an image's role. Each example assumes that the tile `A-1.jpg` is in the folder. */
export const ROLE_RULES: readonly RoleRule[] = [
  { name: 'findTiles counts it as a tile', example: 'A-1.jpg', role: ({ isTile }) => (isTile ? 'tile' : undefined) },
  {
    name: "it is in the folder's memory",
    example: 'K1977.jpg, once it has been cut',
    role: ({ isRemembered }) => (isRemembered ? 'export' : undefined),
  },
  {
    name: 'it is named as a segment outside the tiles',
    example: 'K-beyond_A-1_n4_e5_s1.jpg',
    role: ({ file }) => (layerBeyond(file) === undefined ? undefined : 'beyond'),
  },
  {
    name: 'a layer here has its name',
    example: 'K-A-1.jpg, beside K-Ax4.1-1x4.1.jpg',
    role({ named, liesOnTiles, orphanName, hasLayerOfItsName }) {
      const hasCellNumbers = named ? named.role !== 'era' : orphanName !== undefined;
      return (liesOnTiles || !hasCellNumbers) && hasLayerOfItsName() ? 'source' : undefined;
    },
  },
  {
    name: 'it has a position on top of the tiles',
    example: 'yard.jpg with yard.jgw',
    role: ({ liesOnTiles }) => (liesOnTiles ? 'loose' : undefined),
  },
  {
    name: 'it is named as a thumbnail of a tile, and has no position',
    example: 'thumb_A-1.jpg',
    role: ({ named, dir, file }) =>
      named?.role === 'era' && isThumbnailName(named.prefix) && !isGeoreferenced(dir, file) ? 'loose' : undefined,
  },
  {
    name: 'it is named after a tile',
    example: 'K-Ax4.1-1x4.1.jpg, A-1-0-2.jpg, K1942-A-1.jpg',
    role: ({ named }) => named?.role,
  },
  {
    name: 'it is named as a segment of a tile that is not here',
    example: 'K-Bx4.1-7x4.1.jpg',
    role: ({ orphanName }) => (orphanName ? 'stray' : undefined),
  },
  { name: 'no other rule applies', example: 'yard.jpg', role: () => 'loose' },
];

/** What a loose image appears to be. `unmeasured copy` is named as a copy, but its size or its tile's cannot be read. */
export type Resemblance = 'segment' | 'copy' | 'unmeasured copy' | 'thumbnail';

/**
 * What a loose image appears to be, judging by its name and size. Undefined if it may be an export.
 *
 * @example `K-Ax4,1-1x4.1.jpg` is a mistyped segment, `A-1 (2).jpg` is a copy of a tile, and `A-1_small.jpg` a thumbnail.
 */
export function resemblanceOf(dir: Directory, names: TileNames, file: string): Resemblance | undefined {
  if (looksLikeSegment(file)) return 'segment';
  const [tile] = names.borneBy(file);
  if (!tile) return undefined;
  if (isThumbnailName(stemOf(file))) return 'thumbnail';
  const isNamedAsCopyOfTile = names.called(originalNameOfCopy(stemOf(file)) ?? '').length > 0;
  if (!isNamedAsCopyOfTile) return undefined;
  const imageSize = headerOf(dir, file);
  const tileSize = tileHeader(tile);
  if (!imageSize || !tileSize) return 'unmeasured copy';
  return withinAPixel(imageSize, tileSize) ? 'copy' : undefined;
}

/** The images that are named after a tile, whether by its whole name or by its `COL-ROW` alone. */
export function imagesNamedFor(imagesByTileName: ImagesByTileName, tile: Tile): NamedImage[] {
  const stem = fold(tile.stem);
  return unique([stem, splitTileName(stem)?.colRow ?? stem]).flatMap((name) => imagesByTileName.get(name) ?? []);
}

/** Whether a tile that `file` is named after has segments in the layer that cutting `file` would create. */
function isSourceOfLayer(file: string, names: TileNames, imagesByTileName: ImagesByTileName): boolean {
  return names.borneBy(file).some((tile) => {
    const layer = fold(layerOfMosaic(stemOf(file), tile.stem));
    return imagesNamedFor(imagesByTileName, tile).some(
      (segment) =>
        segment.role !== 'era' &&
        segment.file !== file &&
        fold(layerOf(segment)) === layer &&
        (layer !== '' || segment.scheme.kind === 'own'),
    );
  });
}

/** Describes a segment that matches no tile. Its layer name is guessed from the hyphens in its name. */
function orphanOf(file: string, name: SegmentName): OrphanSegment {
  const prefix = name.scheme.usesColRow ? splitTileName(name.text)?.prefix : /^.*-/s.exec(name.text)?.[0];
  return { file, name, layer: layerOf({ prefix: prefix ?? '' }) };
}

function groupByTileName(images: readonly ImageFacts[]): ImagesByTileName {
  return groupBy(images.map(({ named }) => named).filter(isDefined), ({ base }) => fold(base));
}

/** Gives every image in `dir` a role, by the first of `ROLE_RULES` that applies to it. */
export function decideRoles(
  dir: Directory,
  { tiles, lyingOnTiles }: FoundTiles,
  names: TileNames,
  memory: Memory,
  pattern?: Pattern,
): Roles {
  const imageNamesOf = (list: Iterable<Tile>): Set<string | undefined> =>
    new Set([...list].filter(({ imageDir }) => imageDir === dir).map(({ image }) => image));
  const tileImages = imageNamesOf(tiles);
  const imagesOnTiles = imageNamesOf(lyingOnTiles);

  const factsAbout = (file: string): ImageFacts => {
    const isTile = tileImages.has(file);
    const liesOnTiles = imagesOnTiles.has(file);
    const named = isTile || liesOnTiles ? undefined : names.segmentOf(file);
    const unmatchedNames = isTile || named ? [] : readSegmentName(stemOf(file), pattern);
    return {
      file,
      dir,
      isTile,
      isRemembered: memory.all.length > 0 && memory.of(file) !== undefined,
      liesOnTiles,
      named,
      orphanName: unmatchedNames.findLast(({ scheme }) => scheme.kind !== 'foreign'),
      hasLayerOfItsName: () => isSourceOfLayer(file, names, allByTileName),
    };
  };
  const images = dir.names.filter((file) => IMAGE_TYPES.has(extensionOf(file))).map(factsAbout);
  const allByTileName = groupByTileName(images);

  const byImage = new Map<string, { role: Role; rule: string }>();
  const orphans: OrphanSegment[] = [];
  for (const image of images) {
    for (const rule of ROLE_RULES) {
      const role = rule.role(image);
      if (!role) continue;
      byImage.set(image.file, { role, rule: rule.name });
      if (role === 'stray' && image.orphanName) orphans.push(orphanOf(image.file, image.orphanName));
      break;
    }
  }
  const withRoleFromName = images.filter(({ file, named }) => byImage.get(file)?.role === named?.role);
  return { byImage, byTileName: groupByTileName(withRoleFromName), orphans };
}
