// The two questions behind `t`, with which the user names the whole tiles that a picture covers.

import type { Span } from '../../choices/choices.ts';
import { parseGrid } from '../../commands/typed-values.ts';
import { InputError } from '../../common/errors.ts';
import { fold } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import type { PlacedTile, Tile } from '../../folder/tile.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { HistoryEntry } from '../../formats/memory-entry.ts';
import { length } from '../../geo/affine.ts';
import { gridText } from '../../geo/layout.ts';
import { relativePosition } from '../../geo/neighbours.ts';
import { windowOf } from '../../geo/window.ts';
import type { Base } from '../../identify/cell.ts';
import { measureBase } from '../../identify/measure-base.ts';
import { canvasesIn } from '../../identify/placement/canvases.ts';
import { tilesUnder } from '../../identify/span.ts';
import { squashed } from '../../names/words.ts';
import type { TilePlan } from '../../plan/plan.ts';
import { askToType } from '../screens/prompts.tsx';
import type { State } from '../state.ts';
import { replanWith } from './keys.ts';

/** The whole tiles that come nearest to the position in a history entry. */
function spanOf(folder: Folder, historyEntry: HistoryEntry | undefined, base: Base | undefined): Span | undefined {
  if (!historyEntry?.geoTransform || !base) return undefined;
  const { geoTransform } = historyEntry;
  const away = ({ affine }: PlacedTile): number => length(relativePosition(affine, geoTransform));
  const [tile] = tilesUnder(folder, geoTransform, historyEntry, base).sort((a, b) => away(a) - away(b));
  const { width, height } = windowOf(base.tile.affine, geoTransform, historyEntry);
  const tiles = (side: number, of: number): number => Math.max(1, Math.round(side / of));
  return (
    tile && { base: tile, grid: { columns: tiles(width, base.size.width), rows: tiles(height, base.size.height) } }
  );
}

/** The tiles of the canvas that has this name, or undefined if there is none. */
function spanOfCanvas({ job, settings }: State, name: string): Span | undefined {
  const folder = job.scanned;
  const canvas = canvasesIn(folder).find(({ file }) => [file, stemOf(file)].map(squashed).includes(squashed(name)));
  const [tile] = canvas?.geoTransform ? tilesUnder(folder, canvas.geoTransform, canvas) : [];
  const span = tile && spanOf(folder, canvas, measureBase(folder, { ...settings, base: tile }).base);
  if (!canvas?.geoTransform || !span) return undefined;
  if (length(relativePosition(folder.place(span.base).affine, canvas.geoTransform)) <= 1) return span;
  throw new InputError(
    `${canvas.file} has no tile at its top left. Rename the export so that it starts with ${stemOf(canvas.file)}.`,
  );
}

/** The only tile whose name contains the text, or else the tile that has just that name. */
function tileFor(folder: Folder, text: string): Tile {
  const [match, other] = folder.tiles.filter(({ name }) => fold(name).includes(fold(text)));
  return match && !other ? match : folder.tileNamed(text);
}

/** Opens over a review, which is planned again with the answers. `found` is the picture's plan so far, if it has one. */
export function askForTiles(state: State, image: string, found: TilePlan | undefined): State {
  const { page } = state;
  const folder = state.job.scanned;
  const suggested = spanOf(folder, found?.historyEntry, found?.base);
  const finish = (last: State, span: Span): State =>
    replanWith({ ...last, page }, { spans: new Map(last.settings.spans).set(image, span) });

  const askHowMany = (current: State, base: Tile): State =>
    askToType(current, {
      title: 'Tiles covered',
      question: `How many tiles does ${image} cover?`,
      advice: `Count from ${base.name}: type 1, or 3x2 for 3 across and 2 down.`,
      suggestion: suggested && gridText(suggested.grid),
      answer(last, text) {
        if (text === '') throw new InputError('Type how many tiles it covers, such as 1 or 3x2.');
        return finish(last, { base, grid: parseGrid(text) });
      },
    });

  const orCanvas = canvasesIn(folder).length > 0 ? ', or the name of the picture’s canvas' : '';
  return askToType(state, {
    title: 'Top-left tile',
    question: `Which tile is at the top left of ${image}?`,
    advice: `Type enough of the tile’s name to tell it from the others${orCanvas}.`,
    suggestion: suggested?.base.name,
    answer(_, text, atPrompt) {
      if (text === '') throw new InputError('Type the name of a tile, or press Esc to go back.');
      const ofCanvas = folder.names.called(text).length === 0 ? spanOfCanvas(state, text) : undefined;
      return ofCanvas ? finish(atPrompt, ofCanvas) : askHowMany(atPrompt, tileFor(folder, text));
    },
  });
}
