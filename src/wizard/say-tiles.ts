// The two questions behind `t`, for a picture that covers whole tiles.

import type { Span } from '../choices/choices.ts';
import { parseGrid } from '../commands/typed-values.ts';
import { InputError } from '../common/errors.ts';
import { fold } from '../common/text.ts';
import type { Folder } from '../folder/folder.ts';
import type { PlacedTile } from '../folder/tile.ts';
import { length } from '../geo/affine.ts';
import { gridText } from '../geo/layout.ts';
import { relativePosition } from '../geo/neighbours.ts';
import { windowOf } from '../geo/window.ts';
import { tilesUnder } from '../identify/span.ts';
import type { TilePlan } from '../plan/plan.ts';
import { replanWith } from './review-keys.ts';
import { askToType } from './screens/prompts.tsx';
import type { State } from './state.ts';

/** The tiles that a picture was found on, to offer as the answer. */
function spanFound(folder: Folder, found: TilePlan | undefined): Span | undefined {
  const { deed, base } = found ?? {};
  if (!deed?.ground || !base) return undefined;
  const { ground } = deed;
  const away = ({ affine }: PlacedTile): number => length(relativePosition(affine, ground));
  const [tile] = tilesUnder(folder, ground, deed, base).sort((a, b) => away(a) - away(b));
  const { width, height } = windowOf(base.tile.affine, ground, deed);
  const tiles = (side: number, of: number): number => Math.max(1, Math.round(side / of));
  return (
    tile && { base: tile, grid: { columns: tiles(width, base.size.width), rows: tiles(height, base.size.height) } }
  );
}

export function askForTiles(state: State, image: string, found: TilePlan | undefined): State {
  const { page } = state;
  const folder = state.job.scanned;
  const offered = spanFound(folder, found);
  const which = `Which tile is at the top left of ${image}? Type its name, or enough of it.`;
  return askToType(state, 'Top-left tile', which, offered?.base.name ?? '', (_, text, here) => {
    if (text === '') throw new InputError('Type the name of a tile, or press Esc to go back.');
    const [match, other] = folder.tiles.filter(({ name }) => fold(name).includes(fold(text)));
    const base = match && !other ? match : folder.tileNamed(text);
    const many = `How many tiles does ${image} cover, from ${base.name}? 1, or 3x2 for 3 across and 2 down.`;
    return askToType(here, 'Tiles covered', many, offered ? gridText(offered.grid) : '', (last, answer) => {
      if (answer === '') throw new InputError('Type how many tiles it covers, such as 1 or 3x2.');
      const spans = new Map(last.settings.spans).set(image, { base, grid: parseGrid(answer) });
      return replanWith({ ...last, page }, { spans });
    });
  });
}
