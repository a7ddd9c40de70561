// The printed report of `check`. For each tile it gives each cause once, with a count, an example and the fix.
import { groupBy } from '../common/collections.ts';
import { count, printable } from '../common/text.ts';
import { type Note, ruleOf } from '../notes/notes.ts';
import type { CheckReport, Fault } from '../plan/check/faults.ts';
import { comparedLines } from './summary.ts';

const WIDTH = 79;

/** Wraps text into indented lines. It breaks only between words, so a long file name stays whole. */
function wrapWords(text: string, indent: string): string[] {
  const lines: string[] = [];
  for (const word of printable(text).split(' ')) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && joined.length <= WIDTH) lines[lines.length - 1] = joined;
    else lines.push((lines.length > 0 ? `${indent}  ` : indent) + word);
  }
  return lines;
}

/** One description for each kind of fault: its message, or a count and an example if there are several. */
export function causesOf(faults: readonly Fault[]): string[] {
  return [...groupBy(faults, ({ kind }) => kind).values()].flatMap(([first, ...rest]) => {
    if (!first || rest.length === 0) return first?.message ?? [];
    return `${count(rest.length + 1, 'file')} ${ruleOf(first).gist ?? 'at fault'}. For example: ${first.message}`;
  });
}

function tileLines(tile: string | undefined, faults: readonly Fault[]): string[] {
  const lines = [printable(tile ?? 'The folder')];
  for (const [fix, faultsWithFix] of groupBy(faults, (fault) => fault.fix)) {
    for (const cause of causesOf(faultsWithFix)) lines.push(...wrapWords(cause, '  '));
    // The command is not wrapped, so that it can be copied whole.
    if (fix) lines.push(printable(`  ${fix.endsWith('--yes') ? 'Fix with' : 'Review with'}: ${fix}`));
  }
  return [...lines, ''];
}

/** The report's last line, which counts segments, faults and loose images. `noun` is the word for a loose image. */
export function verdictLine({ plan, faults, images }: CheckReport, noun = 'loose image'): string {
  const verdict = faults.length > 0 ? count(faults.length, 'fault') : 'no faults';
  const loose = plan.loose.length;
  return `Checked ${count(images, 'segment image')}: ${verdict}. ${loose > 0 ? count(loose, noun) : `No ${noun}s`}.`;
}

/** The lines of the whole report: advice on the map's origin if any, the faults by tile, and the totals. */
export function checkTable(report: CheckReport): string[] {
  const { plan, faults, mapOrigin } = report;
  const originAdvice =
    mapOrigin &&
    `If this map was made with the ${mapOrigin} origin, do not move it. Run: segments-tui check --origin ${mapOrigin}`;
  return [
    ...(originAdvice ? [...originAdvice.split(/ (?=Run:)/), ''] : []),
    ...[...groupBy(faults, ({ tile }) => tile)].flatMap(([tile, tileFaults]) => tileLines(tile, tileFaults)),
    ...comparedLines(plan),
    verdictLine(report),
  ];
}

/** Merges per-file notices of the same kind into one notice, with a count and an example. */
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
