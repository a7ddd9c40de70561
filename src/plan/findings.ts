import { groupBy } from '../common/collections.ts';
import { count } from '../common/text.ts';
import type { Finding, FindingCode, Note } from './plan.ts';

interface Weight {
  /** `replace` is the doubt that `--keep` settles. */
  readonly write: 'replace' | 'doubt' | 'notice' | 'none';
  readonly check: 'fault' | 'notice' | 'none';
  /** Follows "16 files", and comes first so that one line of the review tells the cause. */
  readonly gist: string;
}

export const WEIGHT: Record<FindingCode, Weight> = {
  misfit: { write: 'doubt', check: 'fault', gist: 'of the wrong size' },
  override: { write: 'doubt', check: 'fault', gist: 'overriding a world file' },
  misplaced: { write: 'replace', check: 'fault', gist: 'with another position' },
  'other-origin': { write: 'replace', check: 'fault', gist: 'differing only by exact/legacy origin' },
  'near-fit': { write: 'replace', check: 'notice', gist: 'differing by a pixel at most' },
  unreadable: { write: 'replace', check: 'fault', gist: 'that QGIS cannot read' },
  'other-crs': { write: 'replace', check: 'fault', gist: 'with another CRS' },
  'unreadable-sidecar': { write: 'replace', check: 'fault', gist: 'of broken XML' },
  'other-sidecar': { write: 'replace', check: 'none', gist: 'of other metadata' },
  'image-exists': { write: 'replace', check: 'none', gist: 'of existing imagery' },
  'no-crs': { write: 'none', check: 'fault', gist: 'with no CRS' },
  progressive: { write: 'notice', check: 'notice', gist: 'that QGIS may not draw' },
  'unreadable-image': { write: 'notice', check: 'notice', gist: 'of unknown size' },
};

/** One note for each kind of finding, so that sixteen alike do not fill the review. */
export function summarise(findings: readonly Finding[], keep: boolean): { doubts: Note[]; notices: Note[] } {
  const doubts: Note[] = [];
  const notices: Note[] = [];
  for (const [code, group] of groupBy(findings, (finding) => finding.code)) {
    const files = group.map(({ file }) => file);
    const { write, gist } = WEIGHT[code];
    const mixing = code === 'other-origin' ? ' Mixing the two origins offsets one era from another.' : '';
    const message = `${count(files.length, 'file')} ${gist}${files.length > 1 ? '. The first' : ''}: ${group[0]?.message}${mixing}`;
    if (write === 'replace' && keep) notices.push({ code: 'kept', message: `Keeps ${message}`, files });
    else if (write === 'replace') doubts.push({ code: 'replace', message: `Would replace ${message}`, files });
    else if (write === 'notice') notices.push({ code, message, files });
    else if (code === 'override') {
      const remedy = keep ? 'An .aux.xml that is kept cannot be mended.' : 'Accepting mends the .aux.xml.';
      doubts.push({ code, message: `${message} ${remedy}`, files });
    } else if (write === 'doubt') doubts.push({ code, message, files });
  }
  return { doubts, notices };
}
