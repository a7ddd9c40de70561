// What `update` does with one export. It is placed or cut by the very plans that `place` and `cut` make.

import type { CutChoices, Settings, Span } from '../choices/choices.ts';
import { USUAL_CUT } from '../choices/choices.ts';
import { groupBy } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { count, fold, some } from '../common/text.ts';
import type { Lookout } from '../evidence/lookout.ts';
import { groundTiles } from '../evidence/pictures.ts';
import { headerOf } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { gdalViewOf } from '../folder/gdal-view.ts';
import type { Remembered } from '../folder/memory.ts';
import type { Tile } from '../folder/tile.ts';
import { offset } from '../geo/affine.ts';
import { gridLabel, squareGrid } from '../geo/layout.ts';
import { placeWindow } from '../geo/window.ts';
import { measureBase } from '../identify/measure-base.ts';
import { notFound, spanWindow, tilesUnder } from '../identify/span.ts';
import type { Whereabouts } from '../identify/whereabouts.ts';
import { whereaboutsOf } from '../identify/whereabouts.ts';
import type { Note, NoteKind } from '../notes/notes.ts';
import { settingsAgain } from './deeds.ts';
import type { ExportStatus } from './due-exports.ts';
import { missingSegments } from './due-exports.ts';
import type { Part, Plan } from './plan.ts';
import { planOf } from './plan.ts';
import { planCut } from './plan-cut.ts';
import { planSighting, planSpan } from './plan-place.ts';
import { treatmentOf } from './treatment.ts';

export type Draft = Omit<Part, 'included'>;

/** Where it lies, and how to say so. */
interface Located {
  readonly where: Whereabouts;
  readonly span?: Span;
}

/** Replacing our own untouched files is no doubt here. */
function withoutOwnReplacements({ memory, dir }: Folder, file: string, plan: Plan): Plan {
  const isOurs = (name: string): boolean => {
    if (name === file) return Boolean(memory.of(file));
    const maker = memory.makerOf(name)?.file;
    return maker !== undefined && (fold(maker) === fold(file) || !dir.find(maker));
  };
  const left = (doubt: Note): Note[] => {
    if (doubt.kind === 'mosaic-position' && memory.of(file)) return [];
    if (doubt.kind !== 'replace' && doubt.kind !== 'override') return [doubt];
    const edited = doubt.files.filter((name) => !isOurs(name));
    const message = `Would replace ${some(edited)}, which has been edited since it was made from ${file}.`;
    return edited.length === 0 ? [] : [memory.of(file) ? { ...doubt, kind: 'replace', message, files: edited } : doubt];
  };
  const tiles = plan.tiles.map((tile) => ({ ...tile, doubts: tile.doubts.flatMap(left) }));
  return {
    ...plan,
    tiles,
    doubts: tiles.flatMap(({ doubts }) => doubts),
    notices: plan.notices.filter(({ kind }) => kind !== 'loose' && kind !== 'by-time'),
  };
}

export function joined(dir: string, plans: readonly Plan[]): Plan {
  const rest = { errors: plans.flatMap(({ errors }) => errors), notices: plans.flatMap(({ notices }) => notices) };
  return {
    ...planOf(
      'tiles',
      dir,
      plans.flatMap(({ tiles }) => tiles),
    ),
    ...rest,
  };
}

function placing(folder: Folder, settings: Settings, file: string, { where, span }: Located): Plan {
  const plain = { ...settings, cut: undefined, pixelSize: undefined, grid: undefined };
  return planOf('images', folder.dir.path, [
    span ? planSpan(folder, plain, file, span) : planSighting(folder, plain, file, where),
  ]);
}

/** A position that a picture carries is not left wrong, even though it is cut. */
function correcting(folder: Folder, settings: Settings, file: string, at: Located): Plan[] {
  const own = gdalViewOf(folder.dir, file).affine;
  return own && offset(at.where.affine, own, folder.dir.header(file)).pixels > 1
    ? [placing(folder, settings, file, at)]
    : [];
}

function cutting(
  lookout: Lookout,
  settings: Settings,
  cut: CutChoices,
  file: string,
  { where, span }: Located,
  watch: Watch,
): Promise<Plan> {
  const { dir } = lookout.folder;
  const base = span?.base ?? tilesUnder(lookout.folder, where.affine, dir.header(file), undefined, file)[0];
  if (!base)
    throw new InputError(
      `${file} lies on no tile that is here. Put its tiles back, or name their folder with --tiles.`,
    );
  const choices = { ...cut, mosaic: { dir, name: file }, baseFound: !span, span: span?.grid };
  return planCut(lookout, { ...settings, cut: choices, base }, choices, watch);
}

function segmentCount({ tiles }: Plan): string {
  return count(
    tiles.reduce((sum, { cut }) => sum + (cut?.pieces.length ?? 0), 0),
    'segment',
  );
}

async function planNew(
  lookout: Lookout,
  settings: Settings,
  file: string,
  at: Located,
  watch: Watch,
): Promise<Pick<Draft, 'action' | 'what' | 'plan'>> {
  const { folder } = lookout;
  const { cut: choices, why } = treatmentOf(folder, settings, file, at.where.affine);
  if (!choices)
    return { action: 'place', what: `new: placed whole, ${why}`, plan: placing(folder, settings, file, at) };
  const cut = await cutting(lookout, settings, choices, file, at, watch);
  const plan = joined(cut.dir, [cut, ...correcting(folder, settings, file, at)]);
  return { action: 'cut', what: `new: cut into ${segmentCount(cut)}, ${why}`, plan };
}

async function planAgain(
  lookout: Lookout,
  settings: Settings,
  { file, state }: ExportStatus,
  at: Located,
  watch: Watch,
): Promise<Pick<Draft, 'action' | 'what' | 'plan'>> {
  const { folder } = lookout;
  const remembered = folder.memory.of(file) as Remembered;
  const due =
    state === 'changed'
      ? folder.memory.outdated(remembered)
      : remembered.deeds.filter((deed) => missingSegments(folder, deed).length > 0);
  const plans: Plan[] = [];
  for (const [deed] of groupBy(due, ({ did, how }) => `${did}/${fold(how?.layer ?? '')}`).values()) {
    const again = { ...settingsAgain(deed?.how, settings), keep: state !== 'changed' };
    const cut = { ...USUAL_CUT, ...again.cut, ground: again.keep ? deed?.ground : undefined };
    plans.push(
      deed?.did === 'cut' ? await cutting(lookout, again, cut, file, at, watch) : placing(folder, again, file, at),
    );
  }
  if (remembered.canvas && due.every(({ did }) => did === 'cut')) plans.push(...correcting(folder, settings, file, at));
  const plan = joined(folder.dir.path, plans);
  if (state !== 'changed') {
    const notices = plan.notices.filter(({ kind }) => kind !== 'kept');
    return {
      action: 'cut',
      what: `some segments have gone: ${segmentCount(plan)} cut again`,
      plan: { ...plan, notices },
    };
  }
  return due.some(({ did }) => did === 'cut')
    ? { action: 'cut', what: `changed: cut again, into ${segmentCount(plan)}`, plan }
    : { action: 'place', what: 'changed: placed again', plan };
}

/** `named` is the tile that `batch` would take it to fill, going by its name. */
function locate(
  folder: Folder,
  settings: Settings,
  { file, state }: ExportStatus,
  named: Tile | undefined,
): Located | undefined {
  const { dir } = folder;
  const remembered = state === 'cut' ? folder.memory.of(file)?.deeds[0]?.ground : undefined;
  if (remembered) return { where: { affine: remembered, known: { from: file, by: 'bytes' } } };
  const found = whereaboutsOf(folder, { dir, name: file }, { start: named });
  const isWeak = !found || found.near !== undefined || found.known?.by === 'size';
  const span = settings.spans?.get(file) ?? (named && isWeak ? { base: named, grid: squareGrid(1) } : undefined);
  if (!span) return found && { where: found };
  const { base } = measureBase(folder, { ...settings, base: span.base });
  return {
    span,
    where: { affine: placeWindow(base.tile.affine, spanWindow(folder, base, span.grid), dir.header(file), 'exact') },
  };
}

function groundText(file: string, { where, span }: Located): string {
  if (span) return `It covers ${gridLabel(span.grid)} tiles from ${span.base.name}.`;
  if (!where.known) return `Its pixels show ${where.near === undefined ? 'exactly' : 'nearly'} where it lies.`;
  return where.known.from === file ? 'It lies where it did.' : `Its ground is known from ${where.known.from}.`;
}

/** Once it has been looked for. A new picture that is not found is a notice, but a changed one leaves the map wrong. */
export async function planExport(
  lookout: Lookout,
  settings: Settings,
  status: ExportStatus,
  named: Tile | undefined,
  watch: Watch,
): Promise<Draft> {
  const { folder } = lookout;
  const { file, state } = status;
  const part = { name: file, exports: { files: [file], state } };
  const fails = (what: string, kind: NoteKind, message: string): Draft => ({
    ...part,
    action: 'none',
    what,
    plan: planOf('images', folder.dir.path, [], [{ kind, message, files: [file] }]),
  });
  const isOnMap = folder.memory.of(file) !== undefined;
  try {
    const at = locate(folder, settings, status, named);
    const why = at ? '' : notFound(folder, file, groundTiles(folder), false);
    if (!at)
      return fails(
        `${state}: not found on the tiles`,
        isOnMap ? 'not-found' : 'new-not-found',
        `${why}${/ -[bp]\b/.test(why) ? ' Those are options of "segments-tui place" and "cut".' : ''}`,
      );
    const { plan, ...draft } = await (state === 'new'
      ? planNew(lookout, settings, file, at, watch)
      : planAgain(lookout, settings, status, at, watch));
    return { ...part, ...draft, ground: groundText(file, at), plan: withoutOwnReplacements(folder, file, plan) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isUnread = !isOnMap && !headerOf(folder.dir, file);
    return fails(`${state}: cannot be done`, isUnread ? 'new-not-found' : 'unplanned', error.message);
  }
}
