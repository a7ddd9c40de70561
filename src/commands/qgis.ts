import { staleExports } from '../plan/exports/stale-exports.ts';
import { planQgis } from '../plan/qgis/plan-qgis.ts';
import { planAllTiles } from '../plan/segments/plan-with-pixels.ts';
import type { WritingCommand } from './command.ts';
import { FLAG, PLANNING_FLAGS } from './flags.ts';

export const qgisCommand: WritingCommand = {
  word: 'qgis',
  summary: 'VRTs, overviews and layers.qlr: one file to drag into QGIS',
  description:
    "Writes each layer's VRT, its overviews, and layers.qlr, which opens every era in QGIS at once, over the tiles. Run again, it remakes only what is out of date.",
  examples: ['segments-tui qgis', 'segments-tui qgis --yes'],
  flags: [...PLANNING_FLAGS, FLAG.keep, FLAG.faultsOnly],
  title: 'Review the files for QGIS',
  async plan(job, settings, watch) {
    const matcher = job.open({ orSegments: true });
    const tiles = await planAllTiles(matcher, settings, watch);
    const plan = planQgis(matcher.folder, tiles, settings);
    const stale = staleExports(matcher.folder).filter(({ kind }) => kind === 'stale-export');
    return { ...plan, notices: [...stale, ...plan.notices] };
  },
};
