// What `check` finds in a layer as a whole: its CRS, its VRT and its overviews.

import type { Settings } from '../../choices/choices.ts';
import { groupBy, majority, unique } from '../../common/collections.ts';
import { fold } from '../../common/text.ts';
import type { Directory } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { type Crs, crsLabel, firstOfSameCrs, withCode } from '../../formats/crs/crs.ts';
import { LAYER_FILE } from '../../formats/qlr.ts';
import { sealOfQlr, sealOfVrt } from '../../formats/seal.ts';
import { hasKind } from '../../notes/notes.ts';
import { segmentsOf, type TilesPlan } from '../plan.ts';
import { editOfVrt } from '../qgis/hand-edits.ts';
import { layerVrts } from '../qgis/layer-vrts.ts';
import {
  type Leftover,
  leftoverVrts,
  mayBeWrittenBack,
  staleOverviews,
  textOf,
  whyLayerFileIsStale,
  whyStale,
} from '../qgis/stale.ts';
import { tilesVrtsHere, whyTilesAreStale } from '../qgis/tiles-layer.ts';
import { degreesMessage, isDegreesAsLength } from '../segments/degrees.ts';
import type { Checked, Fault } from './faults.ts';

/** A fault for each segment whose CRS differs from that of most segments in its layer. */
export function mixedCrsFaults({ tiles }: TilesPlan): Fault[] {
  const all = tiles.flatMap(({ name: tile, layers }) =>
    layers.flatMap(({ name, cells }) =>
      cells.flatMap((cell) => (cell.crs ? { tile, layer: fold(name), cell, crs: cell.crs } : [])),
    ),
  );
  return [...groupBy(all, ({ layer }) => layer).values()].flatMap((segments) => {
    const firstOf = firstOfSameCrs();
    const systemOf = ({ crs }: { crs: Crs }): Crs => firstOf(crs);
    const majorityCrs = systemOf(majority(segments, systemOf)[0] as (typeof segments)[number]);
    // A segment whose CRS differs from its tile's has been reported already, so its layer is skipped.
    if (segments.some(({ cell }) => hasKind(cell.findings, 'other-crs'))) return [];
    return segments
      .filter((segment) => systemOf(segment) !== majorityCrs)
      .map(({ tile, cell: { image }, crs }): Fault => {
        const message = `${image} has ${crsLabel(withCode(crs))}, but most of its layer has ${crsLabel(withCode(majorityCrs))}.`;
        return { kind: 'mixed-crs', tile, file: image, message, remedy: { to: 'set-crs' } };
      });
  });
}

/** A fault for each tile that has no CRS and coordinates in degrees, but has a segment with a CRS in metres. */
export function degreeFaults({ tiles }: TilesPlan): Fault[] {
  return tiles.flatMap((tile) => {
    if (tile.base.crs) return [];
    const wrong = segmentsOf(tile).find(({ crs }) => crs && isDegreesAsLength(tile.base.tile.affine, crs));
    if (!wrong?.crs) return [];
    const message = degreesMessage(wrong.image, wrong.crs);
    return { kind: 'crs-contradicted', tile: tile.name, file: wrong.image, message };
  });
}

const QGIS_OVERWRITE_WARNING =
  ' QGIS saved it last: it writes the old VRT back as it closes a layer that has statistics. Close the project before fixing it.';

/** A warning about remaking an out-of-date file, to append to its fault's message. Empty if there is none. */
function warningFor(dir: Directory, { name, hasAdditions, isEdited }: Leftover, images: readonly string[]): string {
  if (hasAdditions) return ' Making it again loses what was added to it.';
  if (isEdited) return ' Making it again loses what was changed in it by hand.';
  return mayBeWrittenBack(dir, name, images) ? QGIS_OVERWRITE_WARNING : '';
}

/**
 * Finds VRTs, overviews and a layer file that are out of date. `commandFor` builds the command line that fixes them.
 */
export function checkQgisFiles(
  folder: Folder,
  plan: TilesPlan,
  settings: Settings,
  commandFor: (command: string, flags: readonly string[]) => string,
): Checked {
  const { dir } = folder;
  if (!['vrt', 'ovr', 'qlr'].some((extension) => dir.hasAny(extension))) return { faults: [], notices: [] };
  const { vrts, notes } = layerVrts(folder, plan, settings);
  const stale: Leftover[] = [
    ...vrts.flatMap((vrt) => {
      const why = whyStale(dir, vrt);
      const edit = why ? editOfVrt(dir, vrt) : undefined;
      return why ? { name: vrt.name, why, hasAdditions: edit?.adds ?? false, isEdited: edit !== undefined } : [];
    }),
    ...leftoverVrts(dir, vrts),
  ];
  for (const name of tilesVrtsHere(dir, vrts)) {
    const why = stale.some((each) => each.name === name) ? undefined : whyTilesAreStale(folder, name);
    if (why) stale.push({ name, why, hasAdditions: false, isEdited: sealOfVrt(textOf(dir, name) ?? '')?.isBroken });
  }
  const why = whyLayerFileIsStale(dir);
  if (why) {
    const isEdited = sealOfQlr(textOf(dir, LAYER_FILE) ?? '')?.isBroken;
    stale.push({ name: LAYER_FILE, why, hasAdditions: false, isEdited });
  }
  const confirmFlags = stale.some((each) => each.hasAdditions) ? [] : ['--force', '--yes'];
  const fix = commandFor(dir.find(LAYER_FILE) ? 'qgis' : 'vrt', ['--faults-only', ...confirmFlags]);
  const staleFileFaults = stale.map((each): Fault => {
    const { name, why } = each;
    const images = vrts.find((vrt) => vrt.name === name)?.images ?? [];
    return {
      kind: 'stale-vrt',
      file: name,
      message: `${name} is out of date: ${why}.${warningFor(dir, each, images)}`,
      fix,
    };
  });
  // A VRT's overviews go out of date when the VRT is replaced, or when the mask of one of its segments is fixed.
  const rewrittenFiles = new Set(plan.files.filter(({ make }) => make).map(({ name }) => name));
  const outdated = [...stale, ...vrts.filter(({ images }) => images.some((image) => rewrittenFiles.has(image)))];
  const overviews = unique([
    ...outdated.flatMap(({ name }) => dir.find(`${name}.ovr`) ?? []),
    ...staleOverviews(folder, vrts),
  ]);
  const faults = [
    ...staleFileFaults,
    ...overviews.map(
      (file): Fault => ({
        kind: 'stale-overviews',
        file,
        message: `${file} is out of date, and QGIS draws it whenever the map is zoomed out.`,
        fix,
      }),
    ),
  ];
  return { faults, notices: notes.filter(({ kind }) => kind === 'left-out' || kind === 'hidden') };
}
