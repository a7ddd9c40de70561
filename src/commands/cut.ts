import { tileUnderPicture } from '../plan/picture-ground.ts';
import { planOneTile } from '../plan/plan-with-pixels.ts';
import type { WritingCommand } from './command.ts';
import { CUT_FLAG, cutChoices, HOW_TO_CUT, refuseCutClashes } from './cut-flags.ts';
import { FLAG, PLANNING_FLAGS, TILE_FLAGS } from './flags.ts';
import { namedTile } from './one-tile.ts';

export const cutCommand: WritingCommand = {
  word: 'cut',
  summary: 'make the segment images too',
  description:
    "Scales a tile's image and cuts it into segments, or divides a finished mosaic or canvas, and writes their world files.",
  examples: [
    'segments-tui cut',
    'segments-tui cut -b 92XJ7-92MKF -c 5 -p 0.1',
    'segments-tui cut -b 92XJ7-92MKF --size 4096 --overlap 16',
    'segments-tui cut -b 92XJ7-92MKF --image K1977.jpg --span 3x2',
  ],
  flags: [...TILE_FLAGS, CUT_FLAG.image, ...HOW_TO_CUT, FLAG.span, ...PLANNING_FLAGS, FLAG.all, FLAG.keep],
  steps: 'base',
  validate: refuseCutClashes,
  settings: (job) => ({ cut: cutChoices(job) }),
  async plan(job, settings, watch) {
    const mosaic = settings.cut?.mosaic;
    const lookout = job.open();
    const under = mosaic && job.options.base === undefined ? await tileUnderPicture(lookout, mosaic, watch) : undefined;
    const choices =
      under && settings.cut
        ? { ...settings, cut: { ...settings.cut, baseFound: true }, base: under }
        : namedTile(job, settings, ', or run "segments-tui batch --cut" for every tile');
    const plan = await planOneTile(lookout, choices, watch);
    // The images of this very cut, which have just been put in place, are not there to be replaced.
    const finished = job.resumed.includes(job.commandLine(cutCommand, plan, settings));
    return finished ? planOneTile(lookout, { ...choices, keep: true }, watch) : plan;
  },
};
