// The lines of an update that are exports.

import type { Settings } from '../../choices/choices.ts';
import { groupBy } from '../../common/collections.ts';
import { attempt, orNothing } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { count, fold } from '../../common/text.ts';
import { changes } from '../../disk/planned-file.ts';
import type { Lookout } from '../../evidence/lookout.ts';
import type { Folder } from '../../folder/folder.ts';
import { filesOwnedBy } from '../../folder/memory.ts';
import type { Said } from '../../identify/ground/clues.ts';
import { slicesWith } from '../../identify/ground/slices.ts';
import type { Note } from '../../notes/notes.ts';
import { type Compared, compareWithTiles, positionedStrangers } from '../exports/compare.ts';
import { segmentsNamedAfter } from '../exports/export-faults.ts';
import type { ExportStatus } from '../exports/export-states.ts';
import { exportsIn, isDue } from '../exports/export-states.ts';
import { type Answer, findGrounds, saidSpan } from '../exports/find-ground.ts';
import type { Plan } from '../plan.ts';
import { joined, planOf, segmentsOf } from '../plan.ts';
import { planPlaced } from '../plan-place.ts';
import type { Draft } from './one-export.ts';
import { planExport } from './one-export.ts';

/** The slices of one canvas are one line. Those that cannot be placed keep their own. */
function withSlicesJoined(folder: Folder, drafts: readonly Draft[]): Draft[] {
  const groups = groupBy(drafts, (draft) => (draft.action === 'place' && slicesWith(folder, draft.name)) || draft);
  return [...groups].flatMap(([key, [first, ...rest]]) => {
    if (!first || !('whole' in key)) return first ?? [];
    const [all, state] = [[first, ...rest], first.exports?.state ?? 'new'];
    const plan = joined(
      folder.dir.path,
      all.map((each) => each.plan),
    );
    const what = `${state}: ${count(all.length, 'slice')} placed, as one layer`;
    return { ...first, name: key.whole, what, plan, exports: { files: all.map(({ name }) => name), state } };
  });
}

/** Two exports such as K1977.jpg and K1977.png would be cut to the same names. The first has them, for as long as it is here. */
function withoutClashes({ memory }: Folder, drafts: readonly Draft[]): Draft[] {
  const makers = new Map(memory.present.flatMap((each) => filesOwnedBy(each).map((name) => [fold(name), each.file])));
  return drafts.map((draft) => {
    const names = draft.plan.files.filter(changes).map(({ name }) => fold(name));
    const rival = names.map((name) => makers.get(name)).find((maker) => maker && maker !== draft.name);
    if (!rival) for (const name of names) makers.set(name, draft.name);
    const message = `${draft.name} would be cut into the same files as ${rival}. Rename or move one of them.`;
    const plan = planOf('images', draft.plan.dir, [], [{ kind: 'unplanned', message, files: [draft.name] }]);
    return rival ? { ...draft, action: 'none', what: `clashes with ${rival}`, plan } : draft;
  });
}

/** A picture that came with a position, and that the tiles bear out exactly, is remembered as placed. */
function inPlaceAlready(folder: Folder, settings: Settings, { file, affine }: Compared): Draft[] {
  const where = { affine, restsOn: 'its pixels', basis: 'by its own position', notes: [] } as const;
  const tile = orNothing(attempt(() => planPlaced(folder, { ...settings, keep: true }, file, where)));
  if (!tile) return [];
  const files = tile.files.filter(({ action }) => action === 'unchanged');
  const plan = planOf('images', folder.dir.path, [{ ...tile, files, doubts: [], notices: [] }]);
  const exports = { files: [file], state: 'placed' } as const;
  return [{ name: file, action: 'place', what: 'is in its place already', plan, exports }];
}

/** `tiles` is what `batch` would do, which tells of a picture that is named after a tile. */
function saidOf(folder: Folder, tiles: Plan, settings: Settings, { file, state }: ExportStatus): Said {
  if (state === 'cut' || state === 'placed') return { asBefore: true, position: 'ignore' };
  const named = tiles.tiles.find((tile) => segmentsOf(tile).some(({ image }) => image === file));
  const byName = named && ({ base: named.base, fillsBase: 'by-its-name' } as const);
  return saidSpan(folder, settings, file) ?? { ...byName, position: 'test' };
}

export async function exportParts(
  lookout: Lookout,
  tiles: Plan,
  settings: Settings,
  watch: Watch,
): Promise<{ drafts: Draft[]; notices: Note[] }> {
  const strangers = positionedStrangers(lookout.folder, tiles);
  const cutBefore = segmentsNamedAfter(lookout.folder, strangers);
  const uncut = strangers.filter((file) => !cutBefore.has(file));
  const compared = await compareWithTiles(lookout, uncut, false, watch);
  const elsewhere = compared.filter(({ file, isElsewhere }) => isElsewhere && !lookout.folder.memory.of(file));
  const due = [
    ...exportsIn(lookout.folder).filter(isDue),
    ...elsewhere.map(({ file }) => ({ file, state: 'new' as const })),
  ];
  const { dir } = lookout.folder;
  const sought = due.map((status) => ({
    dir,
    name: status.file,
    said: saidOf(lookout.folder, tiles, settings, status),
  }));
  const grounds = await findGrounds(lookout, sought, watch);

  const { folder } = lookout;
  const drafts: Draft[] = [];
  for (const [i, status] of due.entries())
    drafts.push(await planExport(folder, settings, status, grounds[i] as Answer, watch));
  const isRight = ({ file, seen, isElsewhere, undecided }: Compared): boolean =>
    seen !== undefined && seen.near === undefined && !isElsewhere && !undecided && folder.image(file).role !== 'tile';
  const right = compared.filter(isRight).flatMap((each) => inPlaceAlready(folder, settings, each));
  return {
    drafts: [...withSlicesJoined(folder, withoutClashes(folder, drafts)), ...right],
    notices: compared.flatMap(({ file, notices, undecided }) =>
      undecided ? { kind: 'changed-export', message: undecided, files: [file] } : notices,
    ),
  };
}
