// What `update` makes of a picture whose layer is here with no memory of the cut. Only their pixels can tell.

import type { Settings } from '../../choices/choices.ts';
import { InputError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import type { DeedWithFiles } from '../../disk/memorise.ts';
import type { Lookout } from '../../evidence/lookout.ts';
import type { Folder } from '../../folder/folder.ts';
import type { How } from '../../formats/memory-entry.ts';
import type { VrtSource } from '../../formats/vrt-write.ts';
import { type Affine, offset } from '../../geo/affine.ts';
import { sameGrid } from '../../geo/layout.ts';
import type { Whereabouts } from '../../identify/ground/whereabouts.ts';
import { byWeight, type Note } from '../../notes/notes.ts';
import { deedFor } from '../deeds.ts';
import type { ExportStatus } from '../exports/export-states.ts';
import { type Answer, findGrounds, saidSpan } from '../exports/find-ground.ts';
import {
  type ForgottenCut,
  filesOfSegments,
  groundOfLayer,
  isNewerThanLayer,
  placedSegments,
  segmentsOn,
  showsSame,
} from '../exports/forgotten-cuts.ts';
import type { TilesPlan } from '../plan.ts';
import { commonestOrigin } from '../segments/origins.ts';

/** It agrees with its layer, and is remembered; or it is due; or all that can be done is to say so. */
export interface Judgement {
  readonly deed?: DeedWithFiles;
  readonly due?: { readonly status: ExportStatus; readonly where: Whereabouts };
  readonly notice?: Note;
}

function howItWasCut(tiles: TilesPlan, { origin }: Settings, layer: string, segments: readonly VrtSource[]): How {
  const images = new Set(segments.map(({ image }) => image));
  const found = commonestOrigin(tiles.tiles, origin, ({ image }) => images.has(image));
  const format = (['png', 'tif'] as const).find((each) => each === segments[0]?.header.format) ?? 'jpg';
  const [grid, ...others] = tiles.tiles.flatMap(({ layers }) =>
    layers.flatMap((each) => (each.cells.some(({ image }) => images.has(image)) ? each.grid : [])),
  );
  const usual = grid && others.every((each) => sameGrid(grid, each)) ? grid : undefined;
  return { layer, grid: usual, format, origin: found, skipClear: true };
}

function unsure(file: string, why: string, remedy?: Note['remedy']): Judgement {
  return { notice: { kind: 'changed-export', message: `${file} ${why}`, files: [file], remedy } };
}

/** A picture that is no newer than its segments is left alone, since it is they that may have been edited. */
function atOdds(folder: Folder, cut: ForgottenCut, where: Answer, under: readonly VrtSource[], how?: How): Judgement {
  const { file } = cut;
  const isNewer = isNewerThanLayer(folder, cut);
  if (where instanceof InputError) {
    const why = 'is newer than its segments, and may have been exported again, but was not found on the tiles.';
    return isNewer ? unsure(file, why, { to: 'say-tiles', with: file }) : {};
  }
  if (!isNewer && byWeight(where.notes).doubts.length > 0) return {};
  if (under.length === 0) return { due: { status: { file, state: 'new' }, where } };
  if (isNewer) return { due: { status: { file, state: 'changed', replaces: { segments: under, how } }, where } };
  return unsure(
    file,
    'does not look just like its layer. The layer is kept, as it may have been edited since. To replace it, export the picture again.',
  );
}

/** `tiles` is what `batch` would do. */
export async function judgeForgotten(
  lookout: Lookout,
  tiles: TilesPlan,
  settings: Settings,
  cut: ForgottenCut,
  watch: Watch,
): Promise<Judgement> {
  const { folder } = lookout;
  const { file, layer } = cut;
  const segments = placedSegments(folder, cut);
  // They are being placed by this very update, and are compared by the next.
  if (!segments) return {};
  const remembered = (ground: Affine, under: readonly VrtSource[]): Judgement => {
    const deed = deedFor(folder, 'cut', file, ground, howItWasCut(tiles, settings, layer, under));
    return { deed: { deed, files: filesOfSegments(folder, under) } };
  };
  const ofLayer = groundOfLayer(folder, file, segments);
  const isWholeLayer = ofLayer && (await showsSame(folder, file, ofLayer, segments, watch));
  if (isWholeLayer) return remembered(ofLayer, segments);

  const said = saidSpan(folder, settings, file) ?? { position: 'test', ofLayer };
  const [where] = (await findGrounds(lookout, [{ dir: folder.dir, name: file, said }], watch)) as [Answer];
  if (where instanceof InputError) return atOdds(folder, cut, where, []);
  const under = segmentsOn(folder, file, where.affine, segments);
  const isAsTried = ofLayer && offset(ofLayer, where.affine, folder.dir.header(file)).pixels < 0.1;
  const agrees = isAsTried
    ? isWholeLayer
    : under.length > 0 && (await showsSame(folder, file, where.affine, under, watch));
  if (agrees) return remembered(where.affine, under);
  return agrees === undefined && !isNewerThanLayer(folder, cut)
    ? {}
    : atOdds(folder, cut, where, under, howItWasCut(tiles, settings, layer, under));
}
