// What a check of the folder found. Enter opens the review of a fault's fix.

import type { ReactElement } from 'react';
import { DEFAULT_CUT } from '../../choices/choices.ts';
import { checkCommand } from '../../commands/check.ts';
import type { WritingCommand } from '../../commands/command.ts';
import { Job } from '../../commands/job.ts';
import { findCommand } from '../../commands/list.ts';
import { groupBy } from '../../common/collections.ts';
import { count } from '../../common/text.ts';
import { type Note, ruleOf } from '../../notes/notes.ts';
import type { CheckReport, Fault, Fix } from '../../plan/check/faults.ts';
import { planOneTile } from '../../plan/one-tile.ts';
import { causesOf, gatherNotices, verdictLine } from '../../report/check-table.ts';
import { comparedLines } from '../../report/summary.ts';
import { settingsForFolder } from '../answers.ts';
import { escapeKey, goBack, moveKey } from '../bindings.ts';
import { currentTile } from '../folder-changes.ts';
import { NO_NOTES, noteRemarks, notesInFull } from '../notes/note-lines.ts';
import { wizardMessage } from '../remedies.ts';
import { sourceFor } from '../review/review.ts';
import { cuttingSource, placingSource, reviewFromHere } from '../review/sources.ts';
import { type Page, type PlanSource, type Props, runAsync, type Screen, type State, show } from '../state.ts';
import { doneLines, errorLines, questionBlock } from '../ui/blocks.ts';
import { Frame } from '../ui/frame.tsx';
import { type Block, essential, withGap } from '../ui/layout.ts';
import { drawList, leastListRows } from '../ui/list.ts';
import { type Remark, remarksBlock } from '../ui/remarks.ts';
import type { Cell } from '../ui/table.ts';
import { paragraph, sentencesOf } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';
import { separated, showText } from './text-page.tsx';

/** The faults of one tile that share a fix. */
interface FaultGroup {
  readonly place: string;
  /** The file of the first fault. */
  readonly file: string;
  /** A few words for the table. */
  readonly summary: string;
  readonly causes: readonly string[];
  readonly fix?: Fix;
}

interface Data {
  readonly cursor: number;
  readonly verdict: string;
  readonly groups: readonly FaultGroup[];
  readonly notices: readonly Note[];
  readonly from: Page;
}

function groupsOf({ faults, fixes }: CheckReport): FaultGroup[] {
  return [...groupBy(faults, ({ tile, fix }) => `${tile}\n${fix}`).values()].map((group) => {
    const first = group[0] as Fault;
    const { gist } = ruleOf(first);
    const hasOneKind = group.every(({ kind }) => kind === first.kind);
    return {
      place: first.tile ?? 'The folder',
      file: first.file,
      summary: gist && hasOneKind ? `${count(group.length, 'file')} ${gist}` : count(group.length, 'fault'),
      causes: causesOf(group.map((fault) => ({ ...fault, message: wizardMessage(fault) }))),
      fix: fixes?.get(first.fix ?? ''),
    };
  });
}

/** How to plan a fix. Its `word` is the command's name. */
function sourceOfFix({ word, choices }: Fix, file: string): PlanSource {
  if (word === 'place') return placingSource(file);
  if (word === 'cut') return cuttingSource(file);
  const command = findCommand(word) as WritingCommand;
  if (!('base' in choices)) return sourceFor(command);
  return {
    command,
    plan: (state, watch) =>
      planOneTile(state.job.open(), { ...choices, ...state.settings, base: currentTile(state, choices.base) }, watch),
  };
}

function reviewFix(state: State, fix: Fix, file: string): State {
  const { word: commandName, choices, words: flags } = fix;
  const layer = flags.includes('--layer') ? flags[flags.indexOf('--layer') + 1] : undefined;
  return reviewFromHere(state, sourceOfFix(fix, file), {
    ...choices,
    cut: commandName === 'cut' ? { ...DEFAULT_CUT, layer } : undefined,
    update: commandName === 'update' ? {} : undefined,
    faultsOnly: flags.includes('--faults-only'),
    keep: flags.includes('--keep'),
    verify: undefined,
  });
}

function listBlock(state: State, { groups, cursor }: Data): Block {
  const rowAt = (index: number, isCurrent: boolean): Cell[] => {
    const { place, summary, fix } = groups[index] as FaultGroup;
    return [
      { text: place, paint: isCurrent ? theme.current : theme.plain },
      { text: summary },
      { text: fix ? 'Enter' : 'by hand', paint: theme.dim },
    ];
  };
  const columns = [{ heading: 'Where' }, { heading: 'Fault' }, { heading: 'Fix', isOptional: true }];
  return {
    rank: 'list',
    leastRows: leastListRows(state, groups.length),
    draw: (rows) => drawList(state, { columns, count: groups.length, cursor, rowAt }, state.size.width, rows),
  };
}

function View({ state, data }: Props<Data>): ReactElement {
  const { width, height } = state.size;
  const group = data.groups[data.cursor];
  const causeRemark = (text: string): Remark => ({
    full: errorLines(text, width),
    short: errorLines(sentencesOf(text)[0] ?? text, width),
    isUrgent: true,
  });
  const blocks = group
    ? [
        withGap(essential(paragraph(data.verdict, width))),
        questionBlock(state, 'Which do you want to fix?'),
        listBlock(state, data),
        remarksBlock(group.causes.map(causeRemark), height),
      ]
    : [
        withGap(essential(doneLines(data.verdict, width))),
        remarksBlock(noteRemarks(state, { ...NO_NOTES, notices: data.notices }), height),
      ];
  return <Frame state={state} title="Check" blocks={blocks} />;
}

function showAllFaults(state: State, { groups, notices }: Data): State {
  return showText(state, 'Details', (width) =>
    separated([
      ...groups.map(({ place, causes }) => [
        ...paragraph(place, width, theme.strong),
        ...causes.flatMap((text) => errorLines(text, width)),
      ]),
      ...notesInFull({ ...NO_NOTES, notices }, false, width),
      notices.length > 0 ? [] : paragraph('There are no notices.', width),
    ]),
  );
}

const screen: Screen<Data> = {
  about: [
    'A fault is something that QGIS would draw in the wrong place, or not at all. You review a fix before anything is written.',
  ],
  keys: [
    moveKey((_, { groups }) => groups.length),
    {
      keys: ['enter', 'm'],
      label: 'Enter',
      when: (_, { groups, cursor }) => groups[cursor]?.fix !== undefined,
      hint: 'fix it',
      role: 'answer',
      help: 'Opens the review of the fix.',
      run(state, { groups, cursor }) {
        const { fix, file } = groups[cursor] as FaultGroup;
        return reviewFix(state, fix as Fix, file);
      },
    },
    { keys: ['d'], label: 'd', hint: 'details', help: 'Shows every fault and notice in full.', run: showAllFaults },
    {
      keys: ['p'],
      label: 'p',
      hint: 'compare pixels',
      help: 'Checks again, and also compares every segment and export with the tiles. That takes longer.',
      run: (state, { from }) => checkFolder(state, 'now', from),
    },
    escapeKey<Data>(goBack),
  ],
  View,
};

export function checkFolder(state: State, verify?: 'now', from = state.page): State {
  return runAsync(state, async (current, watch) => {
    const job = new Job({ ...current.job.options, base: undefined });
    const report = await checkCommand.report(job, { ...settingsForFolder(current), verify }, watch);
    const verdict = [verdictLine(report, 'other picture'), ...comparedLines(report.plan)].join(' ');
    const notices = gatherNotices(report.notices);
    return show(current, screen, { cursor: 0, verdict, groups: groupsOf(report), notices, from });
  });
}
