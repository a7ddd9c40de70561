import { planVrts } from '../plan/qgis/plan-vrt.ts';
import { planAllTiles } from '../plan/segments/plan-with-pixels.ts';
import type { WritingCommand } from './command.ts';
import { FLAG, PLANNING_FLAGS } from './flags.ts';

export const vrtCommand: WritingCommand = {
  word: 'vrt',
  summary: 'one LAYER.vrt for each layer, to open as a single raster',
  description: "Writes a small file for each layer that makes all of the layer's segments one raster in QGIS.",
  examples: ['segments-tui vrt', 'segments-tui vrt --crs EPSG:2193 --yes'],
  flags: [...PLANNING_FLAGS, FLAG.keep, FLAG.faultsOnly],
  title: 'Review the VRTs',
  async plan(job, settings, watch) {
    const matcher = job.open({ orSegments: true });
    const tiles = await planAllTiles(matcher, settings, watch);
    return planVrts(matcher.folder, tiles, settings);
  },
};
