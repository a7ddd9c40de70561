// What `check` found, for people to read: each cause once for each tile, with a count, an example and the mend.
import { groupBy } from '../common/collections.ts';
import { count, printable } from '../common/text.ts';
import { type Note, ruleOf } from '../notes/notes.ts';
import type { CheckReport, Fault } from '../plan/check/faults.ts';
import { comparedLines } from './summary.ts';

const WIDTH = 79;

/** Breaks only between words, so a long name stays whole. */
function wrapWords(text: string, indent: string): string[] {
  const lines: string[] = [];
  for (const word of printable(text).split(' ')) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && joined.length <= WIDTH) lines[lines.length - 1] = joined;
    else lines.push((lines.length > 0 ? `${indent}  ` : indent) + word);
  }
  return lines;
}

/** A sentence for each kind of fault. */
export function causesOf(faults: readonly Fault[]): string[] {
  return [...groupBy(faults, ({ kind }) => kind).values()].flatMap(([first, ...rest]) => {
    if (!first || rest.length === 0) return first?.message ?? [];
    return `${count(rest.length + 1, 'file')} ${ruleOf(first).gist ?? 'at fault'}. For example: ${first.message}`;
  });
}

function tileLines(tile: string | undefined, faults: readonly Fault[]): string[] {
  const lines = [...groupBy(faults, ({ fix }) => fix)].flatMap(([fix, fixed]) => [
    ...causesOf(fixed).flatMap((cause) => wrapWords(cause, '  ')),
    // A command stays on one line, to be copied whole.
    ...(fix ? [printable(`  ${fix.endsWith('--yes') ? 'Mend with' : 'Review with'}: ${fix}`)] : []),
  ]);
  return [printable(tile ?? 'The folder'), ...lines, ''];
}

/** `noun` is what a loose image is called. */
export function verdictLine({ plan, faults, images }: CheckReport, noun = 'loose image'): string {
  const verdict = faults.length > 0 ? count(faults.length, 'fault') : 'no faults';
  const loose = plan.loose.length;
  return `Checked ${count(images, 'segment image')}: ${verdict}. ${loose > 0 ? count(loose, noun) : `No ${noun}s`}.`;
}

export function checkTable(report: CheckReport): string[] {
  const { plan, faults, mapOrigin } = report;
  const first =
    mapOrigin &&
    `If this map was made with the ${mapOrigin} origin, do not move it. Run: segments-tui check --origin ${mapOrigin}`;
  return [
    ...(first ? [...first.split(/ (?=Run:)/), ''] : []),
    ...[...groupBy(faults, ({ tile }) => tile)].flatMap(([tile, own]) => tileLines(tile, own)),
    ...comparedLines(plan),
    verdictLine(report),
  ];
}

/** Notices about single files, said once for each cause. */
export function gatherNotices(notices: readonly Note[]): Note[] {
  const groups = groupBy(notices, (note) => (ruleOf(note).gist ? note.kind : note));
  return [...groups.values()].flatMap(([first, ...rest]) => {
    if (!first || rest.length === 0) return first ?? [];
    return {
      ...first,
      message: `${count(rest.length + 1, 'file')} ${ruleOf(first).gist}. For example: ${first.message}`,
    };
  });
}
