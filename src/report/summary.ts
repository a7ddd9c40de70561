// Sentences about a plan, shared by the wizard and the printed table.
import { groupBy, unique } from '../common/collections.ts';
import { byteSize, count } from '../common/text.ts';
import { length, offset } from '../geo/affine.ts';
import { placeCell } from '../geo/grid.ts';
import { roughBytes } from '../plan/cut.ts';
import {
  type Action,
  type CutJob,
  changes,
  type Plan,
  type PlannedFile,
  type Sheet,
  type State,
  type Step,
  type TilePlan,
} from '../plan/plan.ts';
import { apart, BESIDE, dimensions, measure } from '../plan/wording.ts';
import { crsLabel, type Unit } from '../sidecar/crs.ts';

export const STATE_LABEL: Record<State, string> = {
  new: 'new',
  unchanged: 'unchanged',
  replace: 'would replace',
  kept: 'kept',
  'no-image': 'no image',
};

const NOUN = {
  image: 'image',
  world: 'world file',
  aux: 'sidecar',
  metadata: 'sidecar',
  prj: 'sidecar',
  vrt: 'VRT',
} as const;

/** `16 world files and 32 sidecars`. */
function describeFiles(files: readonly PlannedFile[]): string {
  const groups = groupBy(files, ({ kind }) => NOUN[kind]);
  const parts = unique(Object.values(NOUN)).flatMap((noun) =>
    groups.has(noun) ? count(groups.get(noun)?.length ?? 0, noun) : [],
  );
  return [parts.slice(0, -1).join(', '), parts.at(-1)].filter(Boolean).join(' and ');
}

/** What a plan will do, or with `done`, what it did. */
export function outcome({ files, command }: Pick<Plan, 'files' | 'command'>, done: boolean): string {
  const having = (...actions: Action[]): PlannedFile[] => files.filter(({ action }) => actions.includes(action));
  const tally = (list: PlannedFile[], label: string): string[] =>
    list.length > 0 ? [`${count(list.length, 'file')} ${label}`] : [];
  const left = [...tally(having('unchanged'), 'unchanged'), ...tally(having('keep'), 'kept')];
  const notes = (list: string[]): string => (list.length > 0 ? ` (${list.join(', ')})` : '');
  if (!files.some(changes)) return `Nothing to ${command === 'undo' ? 'undo' : 'write'}${notes(left)}.`;
  if (command !== 'undo') {
    return `${done ? 'Wrote' : 'To write:'} ${describeFiles(files.filter(changes))}${notes([...tally(having('replace'), 'replaced'), ...left])}.`;
  }
  const parts = [
    [done ? 'Removed' : 'To remove:', having('remove')],
    [done ? 'Restored' : 'To restore:', having('create', 'replace')],
  ] as const;
  return `${parts.flatMap(([verb, list]) => (list.length > 0 ? `${verb} ${describeFiles(list)}` : [])).join('. ')}${notes(left)}.`;
}

export function actionLabel({ action }: PlannedFile, { command }: Plan): string {
  return command === 'undo' && (action === 'create' || action === 'replace') ? 'restore' : action;
}

export function sourceLabel({ source }: Pick<Step, 'source'>): string {
  if (source === 'image') return "the image's own size";
  return source.side === 'right' || source.side === 'down'
    ? source.tile.name
    : `${source.tile.name} (${BESIDE[source.side].replace(' of', '')})`;
}

export function pixelLabel({ segments }: Sheet, unit: Unit | undefined): string {
  const typical = segments.find(({ hasImage }) => hasImage) ?? segments[0];
  return typical ? measure(length(typical.affine.across), unit) : '';
}

export function layerLabel({ layer }: Sheet): string {
  return layer ? `layer ${layer}` : 'no prefix';
}

export function crsLine({ crs, choices }: TilePlan): string {
  if (!choices.sidecars) return 'CRS: not written (--no-sidecars)';
  return `CRS: ${crs ? crsLabel(crs) : 'none known'}`;
}

export function originLine({ choices, crs }: TilePlan, { grid, segments }: Sheet): string {
  const { pixels } = segments.find(({ hasImage }) => hasImage) ?? segments[0] ?? { pixels: grid.extent };
  const gap = offset(placeCell(grid, 1, 1, pixels, 'exact'), placeCell(grid, 1, 1, pixels, 'legacy'), pixels);
  const { corner } = placeCell({ ...grid, base: { ...grid.base, corner: { x: 0, y: 0 } } }, 1, 1, pixels, 'legacy');
  const sign = choices.origin === 'exact' ? 1 : -1;
  const [east, north] = [corner.x * sign > 0 ? 'east' : 'west', corner.y * sign > 0 ? 'north' : 'south'];
  const [x, y] = [measure(Math.abs(corner.x), crs?.unit, 3), measure(Math.abs(corner.y), crs?.unit, 3)];
  const pixelsEachWay = { units: Math.abs(corner.x), pixels: Number((gap.pixels / Math.SQRT2).toPrecision(3)) };
  const where =
    gap.pixels < 1e-6
      ? 'the same here'
      : x === y
        ? `${apart(pixelsEachWay, crs?.unit)} ${east} and ${north}`
        : `${x} ${east}, ${y} ${north}`;
  return `Origin: ${choices.origin}. ${choices.origin === 'exact' ? 'Legacy' : 'Exact'} would be ${where}.`;
}

export function cutLine(job: CutJob): string {
  return `${count(job.cells.length, 'image')} of ${dimensions(job.pixels)} pixels, about ${byteSize(roughBytes(job))}`;
}

/** `16 new, 4 unchanged`. */
export function stateTally({ sheets }: TilePlan): string {
  const groups = groupBy(
    sheets.flatMap(({ segments }) => segments),
    ({ state }) => state,
  );
  const states: State[] = ['new', 'replace', 'unchanged', 'kept'];
  return states
    .flatMap((state) => (groups.has(state) ? `${groups.get(state)?.length} ${STATE_LABEL[state]}` : []))
    .join(', ');
}
