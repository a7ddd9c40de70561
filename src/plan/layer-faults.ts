// What `check` finds in a layer as a whole: its CRS, its VRT and its overviews.

import { groupBy, majority, unique } from '../common/collections.ts';
import { fold } from '../common/text.ts';
import type { Folder } from '../folder/folder.ts';
import { type Crs, crsLabel, firstOfSameCrs, withCode } from '../formats/crs/crs.ts';
import type { Settings } from './choices.ts';
import type { Fault } from './faults.ts';
import { hasKind } from './notes.ts';
import type { Plan } from './plan.ts';
import { LAYER_FILE } from './plan-qgis.ts';
import { layerVrts } from './plan-vrt.ts';
import { staleOverviews, whyStale } from './stale.ts';

export function mixedCrsFaults({ tiles }: Plan): Fault[] {
  const all = tiles.flatMap(({ name: tile, layers }) =>
    layers.flatMap(({ name, cells }) =>
      cells.flatMap((cell) => (cell.crs ? { tile, layer: fold(name), cell, crs: cell.crs } : [])),
    ),
  );
  return [...groupBy(all, ({ layer }) => layer).values()].flatMap((segments) => {
    const firstOf = firstOfSameCrs();
    const systemOf = ({ crs }: { crs: Crs }): Crs => firstOf(crs);
    const most = systemOf(majority(segments, systemOf)[0] as (typeof segments)[number]);
    // Where the tile says which is right, that has been reported already.
    if (segments.some(({ cell }) => hasKind(cell.findings, 'other-crs'))) return [];
    return segments
      .filter((segment) => systemOf(segment) !== most)
      .map(({ tile, cell: { image }, crs }): Fault => {
        const message = `${image} has ${crsLabel(withCode(crs))}, but most of its layer has ${crsLabel(withCode(most))}. Give the right one with --crs.`;
        return { kind: 'mixed-crs', tile, file: image, message };
      });
  });
}

/** `commandFor` gives the line for a command's word and flags. */
export function staleFaults(
  folder: Folder,
  plan: Plan,
  settings: Settings,
  commandFor: (word: string, flags: readonly string[]) => string,
): Fault[] {
  const { dir } = folder;
  if (!dir.hasAny('vrt') && !dir.hasAny('ovr')) return [];
  const { vrts } = layerVrts(folder, plan, settings);
  const fix = commandFor(dir.find(LAYER_FILE) ? 'qgis' : 'vrt', ['--faults-only', '--force', '--yes']);
  const ofVrts = vrts.flatMap((vrt): Fault[] => {
    const why = whyStale(dir, vrt);
    return why ? [{ kind: 'stale-vrt', file: vrt.name, message: `${vrt.name} is out of date: ${why}.`, fix }] : [];
  });
  // A VRT that is replaced takes its overviews with it.
  const overviews = unique([
    ...ofVrts.flatMap(({ file }) => dir.find(`${file}.ovr`) ?? []),
    ...staleOverviews(folder, vrts),
  ]);
  return [
    ...ofVrts,
    ...overviews.map(
      (file): Fault => ({
        kind: 'stale-overviews',
        file,
        message: `${file} is out of date, and QGIS draws it whenever the map is zoomed out.`,
        fix,
      }),
    ),
  ];
}
