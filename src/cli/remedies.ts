// The command line's wording of each remedy. An option is suggested by itself only if the current command takes it.

import type { Command } from '../commands/command.ts';
import { type Message, type Wording, withRemedy } from '../common/remedy.ts';
import { asArgument, quote } from '../common/shell.ts';

function takes({ flags }: Command, flag: string): boolean {
  return flags.some(({ spelling }) => spelling.split(/[ ,]+/).includes(flag));
}

/**
 * The end of a sentence that suggests options: ` -c 4.`, or if this command does not take them, a whole other command
 * such as `: segments-tui batch -c 4`.
 */
function suggestOptions(command: Command, words: string, otherCommand: string): string {
  const flags = words.split(' ').filter((word) => /^--?[a-z]/.test(word));
  return flags.every((flag) => takes(command, flag)) ? ` ${words}.` : `: segments-tui ${otherCommand} ${words}`;
}

/** Advice on how to state which whole tiles a picture covers. */
function adviseOnSpan(file: string, command: Command): string {
  return takes(command, '--span')
    ? 'If it covers whole tiles, give its top-left tile with -b and their number with --span.'
    : `If it covers whole tiles, say which: segments-tui place ${quote(asArgument(file))} -b TILE --span COLUMNSxROWS`;
}

/** The advice if the command takes this option, or else an empty string. */
function ifTaken(command: Command, flag: string, advice: string): string {
  return takes(command, flag) ? advice : '';
}

const WORDING: Wording<Command> = {
  'say-tiles': adviseOnSpan,
  'say-tiles-or-pixel-size': (file, command) =>
    adviseOnSpan(file, command) + (command.takesImages ? ' If you know its pixel size, give that with -p.' : ''),
  'drop-pixel-size': (file, command) => ifTaken(command, '-p', 'Try without -p. ') + adviseOnSpan(file, command),
  'count-tiles': (_, command) =>
    ifTaken(command, '--span', 'If it covers several tiles, say how many with --span, as in --span 2x2.'),
  'check-tile-count': (file, command) => (takes(command, '--span') ? 'Check --span.' : adviseOnSpan(file, command)),
  'give-divisor': (_, command) => `To be sure, give it with${suggestOptions(command, '-c N', 'batch')}`,
  'give-pixel-size': (_, command) => ifTaken(command, '-p', 'Or give the pixel size with -p.'),
  'give-order': (options, command) => `The wizard asks; or use${suggestOptions(command, options, 'batch')}`,
  'give-layout': (options, command) =>
    `That is the first of these; say which with${suggestOptions(command, options, 'batch')}`,
  'say-one-tile': (_, command) =>
    `If it is exactly one tile, and no canvas or crop, use${suggestOptions(command, '-c 1', 'batch')}`,
  'give-pattern': (_, command) => `For other names, use${suggestOptions(command, '--pattern TEXT', 'batch')}`,
  'name-base': (_, command) => (takes(command, '-b') ? 'Say which with -b.' : 'Say which: segments-tui -b TILE'),
  'name-neighbour': (flags, command) => `Or name the neighbour with${suggestOptions(command, flags, '-b TILE')}`,
  'set-crs': (_, command) => ifTaken(command, '--crs', 'Set it with --crs, as in --crs EPSG:2193.'),
  'use-origin': (origin, command) => ifTaken(command, '--origin', `To match them, use --origin ${origin}.`),
  'check-with-origin': (origin) => `Check it so: segments-tui check --origin ${origin}`,
  'name-picture': (_, command) => ifTaken(command, '--image', 'Or name a picture to cut with --image.'),
  'other-layer': (_, command) => (takes(command, '--layer') ? 'Choose another --layer.' : 'Rename it.'),
  'larger-pieces': (_, command) => ifTaken(command, '--size', 'Use a larger --size.'),
  'other-format': (formats, command) => ifTaken(command, '--image-format', `Use --image-format ${formats}.`),
  'other-name': (_, command) => ifTaken(command, '--name', 'To keep it, give the new one another --name.'),
  'name-tiles-folder': (_, command) =>
    ifTaken(command, '--tiles', 'If the tiles are elsewhere, name their folder with --tiles DIR.'),
  'find-tiles': () => 'Or name that folder with -C DIR or --tiles DIR.',
  'work-there': () => 'To work in another folder, use -C DIR.',
  update: (_, { word }) => (word === 'update' ? '' : 'Run "segments-tui update".'),
  place: (file) =>
    file
      ? `To place it by its pixels: segments-tui place ${quote(asArgument(file))}`
      : '"segments-tui place" looks for such pictures on the tiles.',
  batch: () => 'To place it, run "segments-tui batch".',
  check: () => 'Run "segments-tui check".',
  undo: () => 'Run "segments-tui undo".',
  'force-undo': () => 'If it has stopped for good, take it back from here: segments-tui undo --force',
  prune: (_, command) => `To remove what has gone, use${suggestOptions(command, '--prune', 'update')}`,
  'take-in': () => 'To take it in, tick it on the review of "segments-tui update".',
  'see-set-aside': () => 'The review of "segments-tui update" can take one in.',
};

export function commandLineMessage(message: Message, command: Command): string {
  return withRemedy(message, WORDING, command);
}

/** Copies of these notes or faults, each with its remedy appended to its message. */
export function withRemediesWorded<T extends Message>(messages: readonly T[], command: Command): T[] {
  return messages.map((each) =>
    each.remedy ? { ...each, message: commandLineMessage(each, command), remedy: undefined } : each,
  );
}
