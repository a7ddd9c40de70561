import type { Choices, Settings } from '../choices/choices.ts';
import { UsageError } from '../common/errors.ts';
import { planOneTile } from '../plan/one-tile.ts';
import type { WritingCommand } from './command.ts';
import { FLAG, PLANNING_FLAGS, TILE_FLAGS } from './flags.ts';
import type { Job } from './job.ts';

/** The choices for the tile that `-b` names. Without `-b` it throws a usage error that ends with `otherwise`. */
export function namedTile(job: Job, settings: Settings, otherwise = ''): Choices {
  const { folder } = job.open();
  const { base } = job.options;
  if (base !== undefined) return job.choices(folder, base, settings);
  throw new UsageError(
    `Outside the wizard, a tile must be named: add -b NAME (such as ${folder.tiles[0]?.name}) and --yes or --dry-run${otherwise}.`,
  );
}

export const oneTileCommand: WritingCommand = {
  summary: 'the wizard; options answer its steps in advance',
  description: [
    'Writes the world files that place the segments of a map tile.',
    '',
    'Run it with no arguments in the folder that has your tiles. A wizard asks five',
    'questions, shows the grid of origins, and writes when you press y. These options',
    'answer the questions in advance:',
    '',
    '  -b <name>   base: the tile that you divided',
    '  -r <name>   right: the tile to its right',
    '  -d <name>   down: the tile below it',
    '  -c <n>      divisor: how many segments across and down',
    '  -p <size>   pixel size of the segments, in map units',
  ].join('\n'),
  examples: [
    'segments-tui',
    'segments-tui -b 92XJ7-92MKF -r 92XJ8-92MKF -d 92XJ7-92MKG -c 4 -p 0.1 --yes',
    'segments-tui batch --help',
  ],
  flags: [...TILE_FLAGS, ...PLANNING_FLAGS, FLAG.verify, FLAG.all, FLAG.keep, FLAG.faultsOnly],
  steps: 'all',
  plan(job, settings, watch) {
    const choices = namedTile(job, settings, ', or run "segments-tui batch" for every tile');
    return planOneTile(job.matcher, choices, watch);
  },
};
