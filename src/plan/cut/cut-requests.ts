// Combines the cuts of several tiles into one plan, skips blank segments, and checks that the disk has room.

import type { Choices, CutChoices } from '../../choices/choices.ts';
import { attempt, InputError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { count, listNames } from '../../common/text.ts';
import { blankPieces } from '../../evidence/blank-areas.ts';
import type { Folder } from '../../folder/folder.ts';
import { type Note, noteOf } from '../../notes/notes.ts';
import { transparentPieces } from '../../raster/alpha/transparent-pieces.ts';
import { cutJobsOf, type TilePlan, type TilesPlan } from '../plan.ts';
import { withCrsOfExport } from '../segments/inheritance.ts';
import { planInFolder, planTile } from '../segments/plan-tile.ts';
import { type CutFrom, cutIntoCells } from './cut-cells.ts';
import { requireRoom } from './cut-job.ts';

/** A request to cut one tile's segments from one picture. */
export interface CutRequest {
  readonly choices: Choices;
  readonly from: CutFrom;
}

/** Plans the cut of one tile, without the segments named in `blank`. */
export function planCutRequest(
  folder: Folder,
  cut: CutChoices,
  { choices, from }: CutRequest,
  blank?: ReadonlySet<string>,
): TilePlan {
  return planTile(folder, choices, (planning) =>
    cutIntoCells(folder, planning, choices, cut, {
      ...from,
      blank: new Set([...(from.blank ?? []), ...(blank ?? [])]),
    }),
  );
}

/**
 * Plans the cuts of all these tiles. With `many`, a tile that cannot be planned becomes an error in the plan and the
 * others go ahead; without it, the error is thrown.
 */
export async function planCutRequests(
  folder: Folder,
  cut: CutChoices,
  requests: readonly CutRequest[],
  many: boolean,
  notes: Note[],
  watch: Watch,
): Promise<TilesPlan> {
  const planAll = (blank?: ReadonlySet<string>): (TilePlan | Note)[] =>
    withCrsOfExport(folder, requests).map((request) => {
      const { name, file } = request.choices.base;
      const plan = many
        ? attempt(() => planCutRequest(folder, cut, request, blank))
        : planCutRequest(folder, cut, request, blank);
      return plan instanceof InputError ? { ...noteOf('unplanned', plan, [file]), tile: name } : plan;
    });
  const tilesIn = (results: readonly (TilePlan | Note)[]): TilePlan[] => results.filter((result) => 'layers' in result);
  let results = planAll();
  const jobs = cutJobsOf(tilesIn(results));
  const blank = cut.skipBlank ? await blankPieces(folder.dir, jobs, watch) : [];
  const { alphaMap } = cut;
  const transparent = alphaMap ? jobs.flatMap((job) => transparentPieces(job, alphaMap)) : [];
  if (blank.length + transparent.length > 0) results = planAll(new Set([...blank, ...transparent]));
  if (blank.length > 0) {
    notes.push({
      kind: 'blank',
      message: `${count(blank.length, 'blank segment')} left out: ${listNames(blank)}.`,
      files: blank,
    });
  }
  const tiles = tilesIn(results);
  requireRoom(folder.dir, cutJobsOf(tiles));
  return planInFolder(folder, many ? 'tiles' : 'grid', tiles, [
    ...results.filter((result) => 'kind' in result),
    ...notes,
  ]);
}
