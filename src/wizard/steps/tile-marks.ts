// The state of each tile's segments, for the list and the map on step 1.

import type { Settings } from '../../choices/choices.ts';
import { attempt, InputError } from '../../common/errors.ts';
import { pacer, type Watch } from '../../common/progress.ts';
import { grouped } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import type { Tile } from '../../folder/tile.ts';
import { planTile } from '../../plan/segments/plan-tile.ts';
import type { Cell } from '../ui/table.ts';
import { SYMBOL, theme } from '../ui/theme.ts';
import { type Mark, TileMap } from '../ui/tile-map.ts';

const PLACED: Mark = { symbol: SYMBOL.done, meaning: 'placed', paint: theme.done };
const WAITING: Mark = { symbol: '*', meaning: 'to place', paint: theme.strong };
const IN_DOUBT: Mark = { symbol: SYMBOL.doubt, meaning: 'has a doubt', paint: theme.doubt };

/** How long the search for doubts may work before it lets a key be handled, in milliseconds. */
const WORK_BETWEEN_KEYS = 8;

export class TileMarks {
  /** The tiles that have segment images with no world file. */
  readonly waiting: readonly Tile[];
  private readonly withImages: readonly Tile[];
  private inDoubt = new Set<string>();
  private drawnMap?: TileMap;

  constructor(private readonly folder: Folder) {
    this.withImages = folder.tiles.filter((tile) => folder.imagesOf(tile).length > 0);
    this.waiting = this.withImages.filter((tile) => folder.waiting(tile) > 0);
  }

  /** Finding the doubts means planning every tile, so it is done in the background while the list is shown. */
  async findDoubts(settings: Settings, watch: Watch): Promise<void> {
    const pace = pacer(watch, 'Reading', WORK_BETWEEN_KEYS);
    const inDoubt = new Set<string>();
    for (const base of this.withImages) {
      if (pace.due()) await pace.breathe(0);
      const plan = attempt(() => planTile(this.folder, { ...settings, base, cut: undefined }));
      if (plan instanceof InputError || plan.doubts.length > 0) inDoubt.add(base.name);
    }
    this.inDoubt = inDoubt;
    if (inDoubt.size > 0) this.drawnMap = undefined;
  }

  get map(): TileMap {
    if (this.drawnMap) return this.drawnMap;
    const waiting = new Set(this.waiting);
    const placed = this.withImages.filter((tile) => !waiting.has(tile));
    const namesOf = (tiles: readonly Tile[]): string[] => tiles.map(({ name }) => name);
    this.drawnMap = new TileMap(this.folder.allCorners.tiles, [
      [PLACED, namesOf(placed)],
      [WAITING, namesOf(this.waiting)],
      [IN_DOUBT, [...this.inDoubt]],
    ]);
    return this.drawnMap;
  }

  /** The tile's entry in the list's "Segments" column. */
  segmentsCell(tile: Tile): Cell {
    if (this.folder.tryPlace(tile) instanceof InputError) return { text: 'unreadable', paint: theme.error };
    const images = this.folder.imagesOf(tile).length;
    const waiting = this.folder.waiting(tile);
    if (images === 0) return { text: '' };
    const text = waiting > 0 ? `${grouped(waiting)} to place` : `${grouped(images)} placed`;
    if (this.inDoubt.has(tile.name)) return { text: `${text} ${SYMBOL.doubt}`, paint: theme.doubt };
    return { text, paint: waiting > 0 ? theme.plain : theme.done };
  }
}
