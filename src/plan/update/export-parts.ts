// Plans one part of an update for each export, and resolves conflicts between those parts.

import type { Settings } from '../../choices/choices.ts';
import { groupBy, unique } from '../../common/collections.ts';
import type { Watch } from '../../common/progress.ts';
import { count, fold } from '../../common/text.ts';
import { changes, type PlannedFile } from '../../disk/planned-file.ts';
import type { Folder } from '../../folder/folder.ts';
import { filesOwnedBy } from '../../folder/memory.ts';
import { slicesWith } from '../../identify/placement/slices.ts';
import { joined, type Plan, planOf } from '../plan.ts';
import type { FullSurvey } from '../survey/picture-record.ts';
import type { Draft } from './inclusion.ts';
import { planPicture } from './one-export.ts';

/** One draft for all the slices of the export `name`. */
function joinSlices(name: string, first: Draft, slices: readonly Draft[]): Draft {
  const state = first.exports?.state ?? 'new';
  const tiles = unique(slices.flatMap(({ destination }) => destination?.tiles ?? []));
  const plans = slices.map(({ plan }) => plan);
  return {
    ...first,
    name,
    what: `${state}: ${count(slices.length, 'slice')} placed, as one layer`,
    exports: { files: slices.map((slice) => slice.name), state },
    destination: first.destination && { ...first.destination, tiles },
    loss: slices.find(({ loss }) => loss)?.loss,
    question: slices.find(({ question }) => question)?.question,
    plan: joined(first.plan.dir, plans),
  };
}

/** Joins the slices of each export into one draft. A slice that cannot be placed keeps its own. */
function withSlicesJoined(folder: Folder, drafts: readonly Draft[]): Draft[] {
  const slicesOf = ({ name, action, exports }: Draft) =>
    action === 'place' && exports?.state !== 'placed' ? slicesWith(folder, name) : undefined;
  const result: Draft[] = [];
  for (const [key, group] of groupBy(drafts, (draft) => slicesOf(draft) ?? draft)) {
    result.push('whole' in key ? joinSlices(key.whole, group[0] as Draft, group) : key);
  }
  return result;
}

/** Turns a draft into an error, because `otherExport` needs the same file names. */
function clashingDraft({ name, exports, wasLeftOut, plan }: Draft, otherExport: string): Draft {
  const message = `${name} would be cut into the same files as ${otherExport}. Delete or rename one of them.`;
  const failed = planOf('images', plan.dir, [], [{ kind: 'unplanned', message, files: [name] }]);
  return { name, exports, wasLeftOut, action: 'none', what: `clashes with ${otherExport}`, plan: failed };
}

/**
 * Holds back each export that would write another export's files, as K1977.jpg and K1977.png would. The export that
 * already owns the files, or else comes first, keeps them.
 */
function withoutClashes({ memory }: Folder, drafts: readonly Draft[]): Draft[] {
  const owners = new Map<string, string>();
  for (const history of memory.present) {
    for (const name of filesOwnedBy(history)) owners.set(fold(name), history.file);
  }
  return drafts.map((draft) => {
    const written = draft.plan.files.filter((file) => changes(file) && file.action !== 'remove');
    const names = written.map(({ name }) => fold(name));
    const otherExport = names.map((name) => owners.get(name)).find((owner) => owner && owner !== draft.name);
    if (otherExport) return clashingDraft(draft, otherExport);
    for (const name of names) owners.set(name, draft.name);
    return draft;
  });
}

/** Drops the removal of any file that another renamed export needs. This happens when two exports swap names. */
function withoutNeededRemovals(drafts: readonly Draft[]): Draft[] {
  const renamed = drafts.filter(({ exports }) => exports?.renamedFrom);
  const files = renamed.flatMap(({ plan }) => plan.files);
  const needed = new Set(files.filter(({ action }) => action !== 'remove').map(({ name }) => fold(name)));
  const staysInPlan = ({ name, action }: PlannedFile): boolean => action !== 'remove' || !needed.has(fold(name));
  const filtered = <T extends Pick<Plan, 'files'>>(plan: T): T => ({ ...plan, files: plan.files.filter(staysInPlan) });
  return drafts.map((draft) => {
    if (!renamed.includes(draft)) return draft;
    return { ...draft, plan: { ...filtered(draft.plan), tiles: draft.plan.tiles.map(filtered) } };
  });
}

/** The drafts for the pictures that are in the folder. Those that were left out come last. */
export async function exportDrafts(
  { folder, pictures }: FullSurvey,
  settings: Settings,
  watch: Watch,
): Promise<Draft[]> {
  const drafts: Draft[] = [];
  for (const picture of pictures) {
    const draft = await planPicture(folder, settings, picture, watch);
    if (draft) drafts.push(draft);
  }
  const isLeftOut = ({ idle }: Draft): number => Number(idle === 'left-out');
  const compatible = withoutNeededRemovals(withoutClashes(folder, drafts));
  return withSlicesJoined(folder, compatible).sort((a, b) => isLeftOut(a) - isLeftOut(b));
}
