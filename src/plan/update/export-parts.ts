// The lines of an update that are exports.

import type { Settings } from '../../choices/choices.ts';
import { groupBy } from '../../common/collections.ts';
import { attempt, InputError, orNothing } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { count, fold } from '../../common/text.ts';
import type { DeedWithFiles } from '../../disk/memorise.ts';
import { changes } from '../../disk/planned-file.ts';
import type { Lookout } from '../../evidence/lookout.ts';
import type { Folder } from '../../folder/folder.ts';
import { filesOwnedBy } from '../../folder/memory.ts';
import type { Said } from '../../identify/ground/clues.ts';
import { slicesWith } from '../../identify/ground/slices.ts';
import type { Note } from '../../notes/notes.ts';
import { type Compared, compareWithTiles, uncutStrangers } from '../exports/compare.ts';
import { type ExportStatus, exportsIn, isDue, picturesWithLayers } from '../exports/export-states.ts';
import { type Answer, findGrounds, saidSpan } from '../exports/find-ground.ts';
import { planPlaced } from '../exports/plan-place.ts';
import { joined, planOf, segmentsOf, type TilesPlan } from '../plan.ts';
import { type Draft, planExport } from './one-export.ts';
import { leftOutDraft } from './set-aside.ts';
import { type Judgement, judgeForgotten } from './without-memory.ts';

export interface ExportParts {
  readonly drafts: readonly Draft[];
  /** Of the pictures that have been found to agree with their layers. */
  readonly deeds: readonly DeedWithFiles[];
  readonly notices: readonly Note[];
}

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
    const message = `${draft.name} would be cut into the same files as ${rival}. Delete or rename one of them.`;
    const plan = planOf('images', draft.plan.dir, [], [{ kind: 'unplanned', message, files: [draft.name] }]);
    return rival ? { ...draft, action: 'none', what: `clashes with ${rival}`, plan } : draft;
  });
}

/** A picture that came with a position, and that the tiles bear out exactly, is remembered as placed. */
function inPlaceAlready(folder: Folder, settings: Settings, compared: Compared): Draft[] {
  const { file, affine, seen, isElsewhere, undecided } = compared;
  const isBorneOut = seen !== undefined && seen.near === undefined && !isElsewhere && !undecided;
  if (!isBorneOut || folder.image(file).role === 'tile') return [];
  const where = { affine, restsOn: 'its pixels', basis: 'by its own position', notes: [] } as const;
  const tile = orNothing(attempt(() => planPlaced(folder, { ...settings, keep: true }, file, where)));
  if (!tile) return [];
  const files = tile.files.filter(({ action }) => action === 'unchanged');
  const plan = planOf('images', folder.dir.path, [{ ...tile, files, doubts: [], notices: [] }]);
  const exports = { files: [file], state: 'placed' } as const;
  return [{ name: file, action: 'place', what: 'is in its place already', plan, exports }];
}

function noticesOf({ file, notices, undecided }: Compared): readonly Note[] {
  return undecided ? [{ kind: 'changed-export', message: undecided, files: [file] }] : notices;
}

/** `tiles` is what `batch` would do, which tells of a picture that is named after a tile. */
function saidOf(
  folder: Folder,
  tiles: TilesPlan,
  settings: Settings,
  { file, state, renamedFrom }: ExportStatus,
): Said {
  const span = saidSpan(folder, settings, file);
  if (span) return span;
  const named = tiles.tiles.find((tile) => segmentsOf(tile).some(({ image }) => image === file));
  const isAsBefore = state === 'cut' || state === 'placed' || (renamedFrom !== undefined && !named);
  if (isAsBefore) return { asBefore: true, position: 'ignore' };
  return { base: named?.base, fillsBase: named && 'by-its-name', position: 'test' };
}

/** Saying which tiles it covers takes it in, as ticking it does. Its slices go in together. */
function staysOut(folder: Folder, { update, spans }: Settings, file: string): boolean {
  const slices = slicesWith(folder, file)?.files ?? [file];
  return folder.memory.isLeftOut(file) && !slices.some((name) => update?.ticks?.get(name) || spans?.has(name));
}

export async function exportParts(
  lookout: Lookout,
  tiles: TilesPlan,
  settings: Settings,
  watch: Watch,
): Promise<ExportParts> {
  const compared = await compareWithTiles(lookout, uncutStrangers(lookout.folder, tiles), false, watch);
  const elsewhere = compared.filter(({ file, isElsewhere }) => isElsewhere && !lookout.folder.memory.of(file));
  const judged: Judgement[] = [];
  for (const cut of picturesWithLayers(lookout.folder))
    judged.push(await judgeForgotten(lookout, tiles, settings, cut, watch));

  const statuses: ExportStatus[] = [
    ...exportsIn(lookout.folder).filter(isDue),
    ...elsewhere.map(({ file }) => ({ file, state: 'new' as const })),
  ];
  const isOut = ({ file }: ExportStatus): boolean => staysOut(lookout.folder, settings, file);
  const due = statuses.filter((status) => !isOut(status));
  const { dir } = lookout.folder;
  const sought = due.map((status) => ({
    dir,
    name: status.file,
    said: saidOf(lookout.folder, tiles, settings, status),
  }));
  const grounds = await findGrounds(lookout, sought, watch);
  const found = [
    ...due.map((status, i) => ({ status, where: grounds[i] as Answer })),
    ...judged.flatMap((each) => each.due ?? []),
  ];

  const { folder } = lookout;
  const drafts: Draft[] = [];
  for (const { status, where } of found.filter((each) => !isOut(each.status))) {
    const damage = settings.update?.damaged?.get(status.file);
    drafts.push(await planExport(folder, settings, status, damage ? new InputError(damage) : where, watch));
  }
  const leftOut = [...statuses, ...judged.flatMap((each) => each.due?.status ?? [])].filter(isOut);
  return {
    drafts: [
      ...withSlicesJoined(folder, withoutClashes(folder, drafts)),
      ...compared.flatMap((each) => inPlaceAlready(folder, settings, each)),
      ...leftOut.map((status) => leftOutDraft(folder, status)),
    ],
    deeds: judged.flatMap(({ deed }) => deed ?? []),
    notices: [...compared.flatMap(noticesOf), ...judged.flatMap(({ notice }) => notice ?? [])],
  };
}
