// Which parts of an update go ahead, and which files that gives.

import type { Settings } from '../../choices/choices.ts';
import { groupBy } from '../../common/collections.ts';
import { fold } from '../../common/text.ts';
import { changes, type PlannedFile } from '../../disk/planned-file.ts';
import { awaitsAnswer, type Part } from '../plan.ts';

/** A part, before it is decided whether it goes ahead. */
export type Draft = Omit<Part, 'included'>;

/**
 * Decides whether a part goes ahead: as the user ticked it, or else if it has no doubt. In the wizard, its question
 * must be answered first.
 */
export function withInclusion(draft: Draft, { update, ticks }: Settings): Part {
  const { name, action, plan } = draft;
  const mustAsk = update?.interactive === true && awaitsAnswer(draft);
  const isPossible = action !== 'none' && plan.errors.length === 0 && !mustAsk;
  const isAccepted = plan.doubts.length === 0 || update?.force === true;
  return { ...draft, included: isPossible && (ticks?.get(name) ?? isAccepted) };
}

/**
 * Holds back each renamed export that has taken the old name of another which is not going ahead. Otherwise the layer of
 * that name would show both pictures.
 */
export function withRenamesInStep(parts: readonly Part[]): readonly Part[] {
  const staying = parts.filter(({ included, exports }) => !included && exports?.renamedFrom);
  const blockerOf = (part: Part): Part | undefined =>
    part.included ? staying.find(({ exports }) => fold(exports?.renamedFrom ?? '') === fold(part.name)) : undefined;
  if (!parts.some(blockerOf)) return parts;
  const heldBack = parts.map((part) => {
    const blocker = blockerOf(part);
    return blocker ? { ...part, included: false, what: `waits for ${blocker.name}, which had this name` } : part;
  });
  return withRenamesInStep(heldBack);
}

export function includedPlans(parts: readonly Part[]): Part['plan'][] {
  return parts.filter(({ included }) => included).map(({ plan }) => plan);
}

/** If two parts name one file, writing it wins over removing it, and both win over leaving it. */
function precedence(file: PlannedFile): number {
  if (!changes(file)) return 0;
  return file.action === 'remove' ? 1 : 2;
}

/** The files of the included parts, each name once. */
export function includedFiles(parts: readonly Part[]): PlannedFile[] {
  const files = includedPlans(parts).flatMap((plan) => plan.files);
  return [...groupBy(files, ({ name }) => name).values()].map((namesakes) =>
    namesakes.reduce((best, file) => (precedence(file) >= precedence(best) ? file : best)),
  );
}
