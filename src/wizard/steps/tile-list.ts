// What the two lists of tiles share: step 1, and "Another tile" on steps 2 and 3. Both are filtered by typing.

import { InputError } from '../../common/errors.ts';
import { count, fold, grouped } from '../../common/text.ts';
import type { Tile } from '../../folder/tile.ts';
import { type Binding, clearText, type State, typedText } from '../state.ts';
import { problemLines } from '../ui/blocks.ts';
import type { Block } from '../ui/layout.ts';
import type { Cell } from '../ui/table.ts';
import { type Line, paragraph } from '../ui/text.ts';
import { type Paint, theme } from '../ui/theme.ts';
import { fieldBlock } from '../ui/widgets.tsx';
import { type Filtered, highlightMatches } from './tile-filter.ts';

/** The index of the tile whose whole name has been typed, or else of the first. */
export function bestMatchIndex({ tiles, words }: Filtered): number {
  const typed = words.join(' ');
  const exact = tiles.findIndex(({ stem }) => stem.length === typed.length && fold(stem) === typed);
  return Math.max(0, exact);
}

/** Throws if the filter has left no tile to choose. */
export function tileAt({ tiles }: Filtered, index: number): Tile {
  const tile = tiles[index];
  if (!tile) throw new InputError('There is no tile to choose. Esc clears the filter.');
  return tile;
}

export const CLEAR_FILTER_KEY: Binding<unknown> = {
  keys: ['escape'],
  label: 'Esc',
  when: ({ page }) => Boolean(page.field?.text),
  hint: 'clear',
  role: 'exit',
  help: 'Clears the filter.',
  run: clearText,
};

/** The filter's field, with the number of tiles at the right. */
export function filterBlock(state: State, { tiles }: Filtered): Block {
  const total = count(state.job.scanned.tiles.length, 'tile');
  const tally = typedText(state) ? `${grouped(tiles.length)} of ${total}` : total;
  const aside = { line: [theme.dim(tally)], column: state.size.width - tally.length };
  return fieldBlock({ state, prompt: [theme.dim('  Filter:')], placeholder: 'type part of a name', aside });
}

export function nameCell({ name }: Tile, { words }: Filtered, paint: Paint): Cell {
  return { text: name, decorate: (text) => highlightMatches(text, words, paint) };
}

/** What stands in place of a list that the filter has emptied. */
export function noMatchLines(state: State, rows: number): Line[] {
  const { width } = state.size;
  if (state.problem) return problemLines(state, width, rows);
  return paragraph('No tile matches. Esc clears the filter.', width, theme.dim).slice(0, rows);
}
