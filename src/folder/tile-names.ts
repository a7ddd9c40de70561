// Tiles by name, and the tile that a segment's name points to.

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

/**
 * How much a name that points to a tile says. A `segment` has one of our own names, or the pattern's, and is in the cell
 * that it names. A `piece` has another program's numbers, and an `era` none; either may yet turn out to lie elsewhere.
 */
export type NamedRole = 'segment' | 'piece' | 'era';

function roleOf(scheme: NamingScheme): NamedRole {
  if (scheme.kind !== 'foreign') return 'segment';
  return scheme === wholeTile ? 'era' : 'piece';
}

export interface NamedImage extends Omit<SegmentName, 'flaw'>, Pick<NameFormat, 'prefix' | 'base'> {
  readonly file: string;
  readonly role: NamedRole;
}

const SEPARATOR = /[-_ (),.]/;

export class TileNames {
  private readonly byKey = new Map<string, Tile[]>();
  private readonly byStemOrKey = new Map<string, Tile[]>();

  constructor(
    tiles: readonly Tile[],
    private readonly pattern?: Pattern,
  ) {
    for (const tile of tiles) {
      const stem = fold(tile.stem);
      const key = splitTileName(stem)?.colRow;
      if (key) append(this.byKey, key, tile);
      for (const text of key && key !== stem ? [stem, key] : [stem]) append(this.byStemOrKey, text, tile);
    }
  }

  /** The tiles with this stem, or this `COL-ROW`. */
  called(text: string): readonly Tile[] {
    return this.byStemOrKey.get(fold(text)) ?? [];
  }

  /** The layer that cutting a picture of this name gives: its stem, less the name of any tile at its end. */
  layerCutFrom(file: string, usual?: Tile): string {
    const tile = this.borneBy(file)[0] ?? usual;
    return tile ? layerOfMosaic(stemOf(file), tile.stem) : stemOf(file);
  }

  /** The other tiles with this one's column and row, under another prefix. */
  namesakes(tile: Tile): Tile[] {
    const all = this.called(splitTileName(tile.stem)?.colRow ?? tile.stem);
    return all.filter(({ file, dir }) => file !== tile.file || dir.path !== tile.dir.path);
  }

  /** Of several foreign schemes that fit a name, the one that leaves the shortest layer name is taken, and then the longest tile's. */
  segmentOf(file: string, accepts: (scheme: NamingScheme) => boolean = () => true): NamedImage | undefined {
    let best: NamedImage | undefined;
    for (const { scheme, text, numbers, grid, scale, digits, flaw } of readSegmentName(stemOf(file), this.pattern)) {
      const found =
        flaw || !accepts(scheme)
          ? undefined
          : splitAtKnownTile(text, scheme.usesColRow ? this.byKey : this.byStemOrKey);
      if (!found) continue;
      const image = {
        file,
        role: roleOf(scheme),
        scheme,
        text,
        numbers,
        grid,
        scale,
        digits,
        prefix: found.prefix,
        base: found.base,
      };
      if (scheme.kind !== 'foreign') return image;
      if (!best || (found.prefix.length - best.prefix.length || best.base.length - found.base.length) < 0) best = image;
    }
    return best;
  }

  /** The tiles whose names stand whole anywhere in a file's. */
  borneBy(file: string): Tile[] {
    const stem = stemOf(file);
    const breaks = [-1, ...stem.split('').flatMap((char, i) => (SEPARATOR.test(char) ? i : [])), stem.length];
    return unique(
      breaks.flatMap((start, i) => breaks.slice(i + 1).flatMap((end) => this.called(stem.slice(start + 1, end)))),
    );
  }
}
