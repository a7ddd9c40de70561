// Notices files that are added, removed, renamed or saved again while the wizard is open.

import path from 'node:path';
import type { Settings } from '../choices/choices.ts';
import { Job } from '../commands/job.ts';
import { unique } from '../common/collections.ts';
import { attempt, InputError, unlessError } from '../common/errors.ts';
import { scanDirectory, type Where } from '../disk/scan.ts';
import type { Tile } from '../folder/tile.ts';
import type { SizeSource } from '../folder/tile-size.ts';
import type { State } from './state.ts';

export const FOLDER_HAS_CHANGED = 'The folder has changed, so nothing was written. This is the new review.';

/** The size and times of every file that a plan may depend on, by its path. */
export function readFileVersions({ dir, tiles = dir }: Where): Map<string, string> {
  const versions = new Map<string, string>();
  for (const folder of unique([dir, tiles])) {
    // A folder that cannot be listed is reported when a plan needs it.
    const listing = unlessError(attempt(() => scanDirectory(folder)));
    for (const name of listing?.names ?? []) versions.set(folder + path.sep + name, listing?.identity(name) ?? '');
  }
  return versions;
}

function areSame(a: ReadonlyMap<string, string>, b: ReadonlyMap<string, string>): boolean {
  return a.size === b.size && [...a].every(([file, version]) => b.get(file) === version);
}

/** The same tile in a folder that has been read again, or undefined if it has gone. */
function findAgain(job: Job, tile: Tile): Tile | undefined {
  return unlessError(attempt(() => job.tile(job.scanned, path.join(tile.dir.path, tile.file))));
}

/** The same tile in the folder as it now is. Throws `InputError` if it has gone. */
export function currentTile({ job }: State, tile: Tile): Tile {
  const found = findAgain(job, tile);
  if (!found) throw new InputError(`The tile ${tile.name} is no longer in the folder. Go back, and choose another.`);
  return found;
}

/** Undefined if the neighbour has gone, which leaves the size to be worked out from what is left. */
function sourceAgain(job: Job, source: SizeSource | undefined): SizeSource | undefined {
  if (!source?.tile) return source;
  const tile = findAgain(job, source.tile);
  return tile && { ...source, tile };
}

/** Settings hold tiles and folders, which must be those of the new reading. */
function settingsFromHistory(job: Job, settings: Settings): Settings {
  const { cut, spans } = settings;
  const mosaic = cut?.mosaic && job.file(path.join(cut.mosaic.dir.path, cut.mosaic.name));
  const newSpans = spans && new Map(spans);
  for (const [file, span] of spans ?? []) {
    const base = findAgain(job, span.base);
    if (base) newSpans?.set(file, { ...span, base });
    else newSpans?.delete(file);
  }
  return { ...settings, cut: cut && { ...cut, mosaic }, spans: newSpans };
}

/** Gives `state` itself if no file has changed, and otherwise the same answers in a new reading of the folder. */
export function withCurrentFolder(state: State): State {
  const fileVersions = readFileVersions(state.job.where);
  if (areSame(fileVersions, state.fileVersions)) return state;
  const job = new Job(state.job.options);
  return {
    ...state,
    job,
    fileVersions,
    base: state.base && findAgain(job, state.base),
    across: sourceAgain(job, state.across),
    down: sourceAgain(job, state.down),
    settings: settingsFromHistory(job, state.settings),
  };
}
