// A map of the tiles that marks those under a picture.

import type { Folder } from '../../folder/folder.ts';
import type { State } from '../state.ts';
import type { Block } from '../ui/layout.ts';
import { indent } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';
import { type Mark, TileMap } from '../ui/tile-map.ts';

const COVERED: Mark = { symbol: '#', meaning: 'is covered by the picture', paint: theme.current };

/** Laying out thousands of tiles takes too long to do for each key. */
const maps = new WeakMap<Folder, TileMap>();

function mapOf(folder: Folder): TileMap {
  const map = maps.get(folder) ?? new TileMap(folder.allCorners.tiles, []);
  maps.set(folder, map);
  return map;
}

/** The map is a decoration, so it is drawn only in rows that nothing else needs. */
export function coverageMapBlock({ job, size }: State, coveredTiles: readonly string[]): Block {
  return {
    rank: 'extra',
    hasGap: true,
    draw(rows) {
      if (coveredTiles.length === 0) return [];
      return indent(mapOf(job.scanned).draw({ width: size.width - 2, height: rows }, [[COVERED, coveredTiles]]));
    },
  };
}
