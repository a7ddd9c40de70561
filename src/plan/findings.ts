import { groupBy } from '../common/collections.ts';
import { count } from '../common/text.ts';
import type { Finding, FindingCode, Note } from './plan.ts';

/** What each finding is to a write (`replace` is the doubt that `--keep` settles), and to `check`. */
export const WEIGHT: Record<
  FindingCode,
  { write: 'replace' | 'doubt' | 'notice' | 'none'; check: 'fault' | 'notice' | 'none' }
> = {
  misfit: { write: 'doubt', check: 'fault' },
  override: { write: 'doubt', check: 'fault' },
  misplaced: { write: 'replace', check: 'fault' },
  'other-origin': { write: 'replace', check: 'fault' },
  'near-fit': { write: 'replace', check: 'notice' },
  unreadable: { write: 'replace', check: 'fault' },
  'other-crs': { write: 'replace', check: 'fault' },
  'unreadable-sidecar': { write: 'replace', check: 'fault' },
  'other-sidecar': { write: 'replace', check: 'none' },
  'image-exists': { write: 'replace', check: 'none' },
  'no-crs': { write: 'none', check: 'fault' },
  progressive: { write: 'notice', check: 'notice' },
  'unreadable-image': { write: 'notice', check: 'notice' },
};

/** One note for each kind of finding, so that sixteen alike do not fill the review. */
export function summarise(findings: readonly Finding[], keep: boolean): { doubts: Note[]; notices: Note[] } {
  const doubts: Note[] = [];
  const notices: Note[] = [];
  for (const [code, group] of groupBy(findings, (finding) => finding.code)) {
    const files = group.map(({ file }) => file);
    const more = group.length > 1 ? ` Likewise for ${count(group.length - 1, 'other file')}.` : '';
    const message = `${group[0]?.message}${more}`;
    const weight = WEIGHT[code].write;
    if (weight === 'replace' && keep) notices.push({ code: 'kept', message: `Kept as it is: ${message}`, files });
    else if (weight === 'replace') doubts.push({ code: 'replace', message: `Would replace: ${message}`, files });
    else if (weight === 'notice') notices.push({ code, message, files });
    else if (code === 'override') {
      const remedy = keep ? 'An .aux.xml that is kept cannot be mended.' : 'Accepting mends the .aux.xml.';
      doubts.push({ code, message: `${message} ${remedy}`, files });
    } else if (weight === 'doubt') doubts.push({ code, message, files });
  }
  return { doubts, notices };
}
