import { batchCommand } from './batch.ts';
import { canvasCommand } from './canvas.ts';
import { checkCommand } from './check.ts';
import type { Command } from './command.ts';
import { cutCommand } from './cut.ts';
import { oneTileCommand } from './one-tile.ts';
import { placeCommand } from './place.ts';
import { qgisCommand } from './qgis.ts';
import { undoCommand } from './undo.ts';
import { updateCommand } from './update.ts';
import { vrtCommand } from './vrt.ts';

/** Every command, in the order in which `--help` lists them. */
export const COMMANDS: readonly Command[] = [
  oneTileCommand,
  canvasCommand,
  updateCommand,
  batchCommand,
  checkCommand,
  undoCommand,
  qgisCommand,
  vrtCommand,
  cutCommand,
  placeCommand,
];

export function findCommand(word: string | undefined): Command | undefined {
  return COMMANDS.find((command) => command.word === word);
}
