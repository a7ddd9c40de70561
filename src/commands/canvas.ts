import { DEFAULT_CANVAS } from '../choices/choices.ts';
import { planCanvas } from '../plan/canvas/plan-canvas.ts';
import { defaultQuality } from '../raster/encode/jpeg-quality.ts';
import type { WritingCommand } from './command.ts';
import { CUT_FLAG } from './cut-flags.ts';
import { COMMON_FLAGS, FLAG, flagGroup } from './flags.ts';
import { namedTile } from './one-tile.ts';
import { parseCanvasName } from './typed-values.ts';

const OWN_FLAGS = flagGroup('The canvas:', {
  span: { ...FLAG.span, help: 'tiles across and down from -b, as 3x2; 3x-2 goes up (default: 1)' },
  pixelsize: {
    ...FLAG.pixelsize,
    help: "ground width of its pixel, in map units; also --pixel-size (default: the finest tile's)",
  },
  name: {
    spelling: '--name <name>',
    help: `what to call it (default: ${DEFAULT_CANVAS.name})`,
    parse: parseCanvasName,
  },
  imageFormat: CUT_FLAG.imageFormat,
  quality: {
    ...CUT_FLAG.quality,
    help: `JPEG quality, 1 to 100 (default: lossless if possible, else ${defaultQuality('jpg')})`,
  },
  resample: CUT_FLAG.resample,
});

export const canvasCommand: WritingCommand = {
  word: 'canvas',
  summary: 'join tiles into one picture, to open in GIMP',
  description:
    'Joins tiles into one picture, with its world file. Its position is remembered, so an export with the same name and size is placed there, however much is painted over.',
  examples: ['segments-tui canvas', 'segments-tui canvas -b 92XJ7-92MKF --span 3x2 -p 0.1 --name Station'],
  flags: [FLAG.base, ...Object.values(OWN_FLAGS), ...COMMON_FLAGS, FLAG.crs, FLAG.sidecars],
  title: 'Review the canvas',
  settings({ options }) {
    const {
      name = DEFAULT_CANVAS.name,
      span = DEFAULT_CANVAS.span,
      quality,
      resample = DEFAULT_CANVAS.resample,
    } = options;
    return { canvas: { name, span, quality, resample, format: options.imageFormat ?? DEFAULT_CANVAS.format } };
  },
  plan(job, settings, watch) {
    const { folder } = job.open();
    return planCanvas(folder, namedTile(job, settings, ''), settings.canvas ?? DEFAULT_CANVAS, watch);
  },
};
