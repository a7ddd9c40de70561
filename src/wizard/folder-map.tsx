// The map on the first step.

import type { ReactElement } from 'react';
import type { Settings } from '../choices/choices.ts';
import { groupBy } from '../common/collections.ts';
import { attempt, InputError } from '../common/errors.ts';
import { pacer, type Watch } from '../common/progress.ts';
import type { Folder } from '../folder/folder.ts';
import type { Tile } from '../folder/tile.ts';
import type { Size } from '../geo/affine.ts';
import { dimensions } from '../geo/measure.ts';
import type { Window } from '../geo/window.ts';
import { planTile } from '../plan/segments/plan-tile.ts';
import { blankLines, drawMarks, layOutTiles, type TileMap } from '../report/tile-map.ts';
import { hasRoomForMap, LEGEND_WIDTH, MapView, type Mark } from './map-view.tsx';
import { listRows } from './room.ts';

const MARKS = {
  cursor: { char: '@', label: 'this tile', bold: true },
  doubt: { char: '!', label: 'in doubt', color: 'red' },
  waiting: { char: '+', label: 'waiting', color: 'magenta' },
  done: { char: '#', label: 'done' },
  empty: { char: '.', label: 'no segments' },
} as const satisfies Record<string, Mark>;
/** Where tiles share a character, the later of these shows. */
const URGENCY = ['empty', 'done', 'waiting', 'doubt'] as const;
const LEAST_ROWS = 6;

export class FolderMap {
  readonly inDoubt = new Set<string>();
  private drawn?: { key: string; map: TileMap; lines: string[] };

  constructor(
    private readonly folder: Folder,
    private readonly waiting: readonly Tile[],
  ) {}

  /** The rows that it takes from the list. In a small window it gives way. */
  rows(size: Size): number {
    const fits = hasRoomForMap({ size });
    const room = listRows(size) - 1;
    return fits ? Math.max(LEAST_ROWS, Math.floor(room / 2), room - this.folder.tiles.length) : 0;
  }

  /** Finding doubts means planning every tile, so it is done while the list is on screen. */
  async findDoubts(settings: Settings, watch: Watch): Promise<void> {
    const pace = pacer(watch, 'Reading', 8);
    for (const base of this.folder.tiles) {
      if (this.folder.imagesOf(base).length === 0) continue;
      if (pace.due()) await pace.breathe(0);
      const plan = attempt(() => planTile(this.folder, { ...settings, base, cut: undefined }));
      if (plan instanceof InputError || plan.doubts.length > 0) this.inDoubt.add(base.name);
    }
  }

  private background(room: Size): { map: TileMap; lines: string[] } {
    const key = `${dimensions(room)} ${this.inDoubt.size}`;
    if (this.drawn?.key === key) return this.drawn;
    const { tiles } = this.folder.allCorners;
    const map = layOutTiles(tiles, room);
    const waiting = new Set(this.waiting.map(({ name }) => name));
    const byState = groupBy(tiles, (tile): (typeof URGENCY)[number] => {
      if (this.inDoubt.has(tile.name)) return 'doubt';
      if (waiting.has(tile.name)) return 'waiting';
      return this.folder.imagesOf(tile).length > 0 ? 'done' : 'empty';
    });
    const marks = URGENCY.flatMap((state) =>
      (byState.get(state) ?? []).map(({ name }): [Window | undefined, string] => [
        map.places.get(name),
        MARKS[state].char,
      ]),
    );
    this.drawn = { key, map, lines: drawMarks(blankLines(map.size), marks) };
    return this.drawn;
  }

  view(size: Size, cursor: Tile | undefined): ReactElement | undefined {
    const rows = this.rows(size);
    if (rows === 0) return undefined;
    const { map, lines } = this.background({ width: size.width - LEGEND_WIDTH, height: rows });
    const at = cursor && map.places.get(cursor.name);

    return <MapView lines={drawMarks(lines, [[at, MARKS.cursor.char]])} marks={Object.values(MARKS)} />;
  }
}
