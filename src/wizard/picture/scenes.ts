// What `v` shows: an export, or a layer's segments, in place over the tiles.

import path from 'node:path';
import { InputError } from '../../common/errors.ts';
import type { Affine } from '../../geo/affine.ts';
import { wholeOf, windowOf } from '../../geo/window.ts';
import type { Layer } from '../../identify/cell.ts';
import { tilesUnder } from '../../identify/span.ts';
import type { Segment, TilePlan } from '../../plan/plan.ts';
import type { PreviewSource } from '../../raster/preview.ts';
import { layerLabel } from '../../report/summary.ts';
import type { State } from '../state.ts';
import { showScene } from './picture-screen.tsx';

export function showExport(state: State, file: string, affine: Affine): State {
  const folder = state.job.scanned;
  const header = folder.dir.header(file);
  const [tile] = tilesUnder(folder, affine, header);
  if (!tile) throw new InputError(`${file} lies on no tile that is here.`);
  const extent = windowOf(tile.affine, affine, header);
  const sources = [{ file: path.join(folder.dir.path, file), window: extent }];
  return showScene(state, { title: file, tile, extent, sources });
}

/** The segments of a cut do not exist yet, so the picture that they will be cut from is shown instead. */
function sourcesOf({ job }: State, { cut, picture }: TilePlan, { cells }: Layer<Segment>): PreviewSource[] {
  if (cut && picture) return [{ file: path.join(cut.dir, cut.source), window: picture }];
  const withImages = cells.filter(({ hasImage }) => hasImage);
  return withImages.map(({ image, window }) => ({ file: path.join(job.where.dir, image), window }));
}

export function showPicture(state: State, plan: TilePlan, layer: Layer<Segment>): State {
  const { base, historyEntry } = plan;
  if (historyEntry?.geoTransform) return showExport(state, historyEntry.file, historyEntry.geoTransform);
  const title = `${base.tile.name}, ${layerLabel(layer)}`;
  return showScene(state, {
    title,
    tile: base.tile,
    extent: wholeOf(base.size),
    sources: sourcesOf(state, plan, layer),
  });
}
