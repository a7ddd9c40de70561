import { type CutChoices, USUAL_CUT } from '../plan/choices.ts';
import { planOne } from '../plan/plan-tile.ts';
import type { WritingCommand } from './command.ts';
import { FLAG, flagGroup, PLANNING_FLAGS, TILE_FLAGS } from './flags.ts';
import type { Job } from './job.ts';
import { namedTile } from './one-tile.ts';
import { oneOf, parseLayer, parseWhole } from './typed-values.ts';

const CUT_FLAG = flagGroup('Cutting:', {
  image: {
    spelling: '--image <file>',
    help: "a finished mosaic of the base's ground (default: scale the base's own image)",
  },
  layer: {
    spelling: '--layer <name>',
    help: "the prefix of the new names (default: from the image's name)",
    parse: parseLayer,
  },
  imageFormat: {
    spelling: '--image-format <format>',
    help: 'jpg, png or tif (default: jpg)',
    parse: oneOf(['jpg', 'png', 'tif'], { jpeg: 'jpg', tiff: 'tif' }),
  },
  quality: {
    spelling: '--quality <n>',
    help: 'JPEG quality, 1 to 100 (default: 90)',
    parse: (text) => parseWhole(text, 100),
  },
  resample: {
    spelling: '--resample <method>',
    help: 'nearest, linear or cubic (default: cubic)',
    parse: oneOf(['nearest', 'linear', 'cubic'], { near: 'nearest', bilinear: 'linear' }),
  },
});

function cutChoices(job: Job): CutChoices {
  const {
    image,
    layer,
    imageFormat = USUAL_CUT.format,
    quality = USUAL_CUT.quality,
    resample = USUAL_CUT.resample,
  } = job.options;
  return { layer, format: imageFormat, quality, resample, mosaic: image === undefined ? undefined : job.image(image) };
}

export const cutCommand: WritingCommand = {
  word: 'cut',
  summary: 'make the segment images too',
  description:
    "Scales a tile's image and cuts it into segments, or divides a finished mosaic, and writes their world files.",
  examples: [
    'segments-tui cut',
    'segments-tui cut -b 92XJ7-92MKF -c 5 -p 0.1',
    'segments-tui cut -b 92XJ7-92MKF --image K1977.jpg',
  ],
  flags: [...TILE_FLAGS, ...Object.values(CUT_FLAG), ...PLANNING_FLAGS, FLAG.all, FLAG.keep],
  steps: 'base',
  settings: (job) => ({ cut: cutChoices(job) }),
  plan(job, settings) {
    const { folder, choices } = namedTile(job, settings);
    const plan = planOne(folder, choices);
    // The images of this very cut, which have just been put in place, are not there to be replaced.
    const finished = job.resumed.includes(job.commandLine(cutCommand, plan, settings));
    return finished ? planOne(folder, { ...choices, keep: true }) : plan;
  },
};
