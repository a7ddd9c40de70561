// Looks up tiles by name, and finds the tile that an image is named after.

import { append, unique } from '../common/collections.ts';
import { fold } from '../common/text.ts';
import { stemOf } from '../formats/file-types.ts';
import {
  layerOfMosaic,
  type NameFormat,
  readSegmentName,
  type SegmentName,
  splitAtKnownTile,
  splitTileName,
} from '../names/names.ts';
import type { Pattern } from '../names/schemes/pattern.ts';
import type { NamingScheme } from '../names/schemes/scheme.ts';
import { wholeTile } from '../names/schemes/whole-tile.ts';
import type { Tile } from './tile.ts';

/** The roles of an image that is named after a tile. Only a `segment` is certain to lie where its name says. */
export type NamedRole =
  /** It is named in one of our own schemes, or by `--pattern`: `K1977-Ax4.1-1x4.2.jpg`. */
  | 'segment'
  /** It was cut and numbered by another program: `A-1_2_3.jpg`. */
  | 'piece'
  /** It has the tile's name and no numbers, so it may be another year's image of the whole tile: `K1942-A-1.jpg`. */
  | 'era';

function roleOf(scheme: NamingScheme): NamedRole {
  if (scheme.kind !== 'foreign') return 'segment';
  return scheme === wholeTile ? 'era' : 'piece';
}

/** An image that is named after a tile in the folder, with its parsed name. */
export interface NamedImage extends Omit<SegmentName, 'flaw'>, Pick<NameFormat, 'prefix' | 'base'> {
  readonly file: string;
  readonly role: NamedRole;
}

const SEPARATOR = /[-_ (),.]/;

/** Of two ways to parse one name, the better leaves the shorter layer prefix or, on a tie, has the longer tile name. */
function isBetterParse(parse: NamedImage, other: NamedImage): boolean {
  if (parse.prefix.length !== other.prefix.length) return parse.prefix.length < other.prefix.length;
  return parse.base.length > other.base.length;
}

/** An index of tiles by name. Look-ups ignore case. */
export class TileNames {
  private readonly byColRow = new Map<string, Tile[]>();
  private readonly byStemOrColRow = new Map<string, Tile[]>();

  constructor(
    tiles: readonly Tile[],
    private readonly pattern?: Pattern,
  ) {
    for (const tile of tiles) {
      const stem = fold(tile.stem);
      const colRow = splitTileName(stem)?.colRow;
      append(this.byStemOrColRow, stem, tile);
      if (colRow) append(this.byColRow, colRow, tile);
      if (colRow && colRow !== stem) append(this.byStemOrColRow, colRow, tile);
    }
  }

  /** The tiles whose stem, or whose `COL-ROW`, is this name. */
  called(name: string): readonly Tile[] {
    return this.byStemOrColRow.get(fold(name)) ?? [];
  }

  /** The layer name for segments cut from this picture: its stem, without any tile name at its end. */
  layerCutFrom(file: string, defaultTile?: Tile): string {
    const tile = this.borneBy(file)[0] ?? defaultTile;
    return tile ? layerOfMosaic(stemOf(file), tile.stem) : stemOf(file);
  }

  /** The other tiles that have the same `COL-ROW` in their names as this one, such as `K1942-A-1` for `A-1`. */
  namesakes(tile: Tile): Tile[] {
    const tiles = this.called(splitTileName(tile.stem)?.colRow ?? tile.stem);
    return tiles.filter(({ file, dir }) => file !== tile.file || dir.path !== tile.dir.path);
  }

  /**
   * Parses a file name as that of a segment or piece of one of the tiles. Undefined if no accepted scheme gives a known
   * tile. Our own schemes and `--pattern` win over other programs' schemes.
   */
  segmentOf(file: string, acceptsScheme: (scheme: NamingScheme) => boolean = () => true): NamedImage | undefined {
    let best: NamedImage | undefined;
    for (const { scheme, text, numbers, grid, scale, digits, flaw } of readSegmentName(stemOf(file), this.pattern)) {
      if (flaw || !acceptsScheme(scheme)) continue;
      const parts = splitAtKnownTile(text, scheme.usesColRow ? this.byColRow : this.byStemOrColRow);
      if (!parts) continue;
      const { prefix, base } = parts;
      const image = { file, role: roleOf(scheme), scheme, text, numbers, grid, scale, digits, prefix, base };
      if (scheme.kind !== 'foreign') return image;
      if (!best || isBetterParse(image, best)) best = image;
    }
    return best;
  }

  /** The tiles whose names appear anywhere in a file name, between separators: `old A-1 (2).jpg` mentions `A-1`. */
  borneBy(file: string): Tile[] {
    const stem = stemOf(file);
    const separators = [...stem.split('').keys()].filter((index) => SEPARATOR.test(stem.charAt(index)));
    const boundaries = [-1, ...separators, stem.length];
    const substrings = boundaries.flatMap((start, i) =>
      boundaries.slice(i + 1).map((end) => stem.slice(start + 1, end)),
    );
    return unique(substrings.flatMap((name) => this.called(name)));
  }
}
