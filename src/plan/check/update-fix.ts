// `check` suggests `update` as the fix for a fault only if the update would succeed for that file.

import type { Settings } from '../../choices/choices.ts';
import type { Watch } from '../../common/progress.ts';
import type { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import { ruleOf } from '../../notes/notes.ts';
import type { Plan } from '../plan.ts';
import { planUpdate } from '../update/plan-update.ts';
import type { Fault } from './faults.ts';

/**
 * The flags that let `update` run without asking. None if a person must judge the plan, so that the command opens the
 * review.
 */
function confirmingFlags({ doubts, errors }: Plan): string[] {
  if (errors.length > 0 || doubts.some((doubt) => ruleOf(doubt).fixedBy !== 'force')) return [];
  return doubts.length > 0 ? ['--force', '--yes'] : ['--yes'];
}

function awaitsUpdate({ remedy }: Fault): boolean {
  return remedy?.to === 'update';
}

/**
 * Gives a `fix` command to each fault that `update` can fix. If an error would stop the update, it is added to the
 * message instead.
 */
export async function withUpdateFixes(
  matcher: PixelMatcher,
  faults: readonly Fault[],
  settings: Settings,
  commandFor: (flags: readonly string[]) => string,
  watch: Watch,
): Promise<Fault[]> {
  if (!faults.some(awaitsUpdate)) return [...faults];
  const plan = await planUpdate(matcher, { ...settings, update: {} }, watch);
  const fix = commandFor(confirmingFlags(plan));
  return faults.map((fault) => {
    if (!awaitsUpdate(fault)) return fault;
    const part = plan.parts?.find(({ exports }) => exports?.files.includes(fault.file));
    const [error] = part?.plan.errors ?? [];
    const remark = error ?? part?.plan.doubts[0];
    const message = remark ? `${fault.message} ${remark.message}` : fault.message;
    return { ...fault, message, remedy: error?.remedy, fix: error ? undefined : fix };
  });
}
