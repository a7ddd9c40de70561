// What a check of the folder found. A fault's mend is one key away.

import type { ReactElement } from 'react';
import { type Choices, USUAL_CUT } from '../../choices/choices.ts';
import { checkCommand } from '../../commands/check.ts';
import type { WritingCommand } from '../../commands/command.ts';
import { Job } from '../../commands/job.ts';
import { commandCalled } from '../../commands/list.ts';
import { groupBy } from '../../common/collections.ts';
import type { Fault, Mend } from '../../plan/check/faults.ts';
import { planOneTile } from '../../plan/one-tile.ts';
import { causesOf, gatherNotices, verdictLine } from '../../report/check-table.ts';
import { forWholeFolder } from '../answers.ts';
import { escapeKey, goBack, SCROLL_KEYS } from '../bindings.ts';
import { inKeys } from '../remedies.ts';
import { noteTexts, sourceFor } from '../review/review.ts';
import { cuttingSource, placingSource } from '../review/sources.ts';
import { firstShown, listRows, moveTo, position, type Scroll, stride, TOP } from '../room.ts';
import { go, later, type Page, type PlanSource, type Props, type Screen, type State, show, update } from '../state.ts';
import { Frame, highlighted, paragraph, Rows, titled } from '../widgets.tsx';
import { showText } from './text-page.tsx';

/** The faults of one tile that share a mend. */
interface Trouble {
  readonly name: string;
  readonly causes: readonly string[];
  readonly mend?: Mend & { readonly file: string };
}

interface Data extends Scroll {
  readonly verdict: string;
  readonly troubles: readonly Trouble[];
  readonly notices: readonly string[];
  readonly from: Page;
}

function room({ size }: State): number {
  return Math.max(1, listRows(size) - 4);
}

function reviewMend(state: State, { word, choices, words, file }: Mend & { file: string }): State {
  const command = commandCalled(word) as WritingCommand;
  const faultsOnly = words.includes('--faults-only');
  const layer = words.includes('--layer') ? words[words.indexOf('--layer') + 1] : undefined;
  const cut = word === 'cut' ? { ...USUAL_CUT, layer } : undefined;
  const settings = {
    ...choices,
    cut,
    update: word === 'update' ? {} : undefined,
    faultsOnly,
    keep: words.includes('--keep'),
    verify: undefined,
  };
  const { page, settings: earlier } = state;
  const back = (now: State): State => ({ ...now, page, settings: earlier });
  if (word === 'place') return go({ ...state, settings }, { to: 'review', source: placingSource([file], back) });
  if (cut) return go({ ...state, settings }, { to: 'review', source: cuttingSource(file, back) });
  const ofTile: PlanSource['plan'] = (now, watch) =>
    planOneTile(now.job.open(), { ...(choices as Choices), ...now.settings }, watch);
  return go(
    { ...state, settings },
    { to: 'review', source: 'base' in choices ? { command, back, plan: ofTile } : sourceFor(command, back) },
  );
}

function View({ state, data }: Props<Data>): ReactElement {
  const { troubles, cursor, verdict, notices } = data;
  const top = firstShown(data, troubles.length, room(state));
  const shown = troubles.slice(top, top + room(state));
  const rows = shown.map(({ name, causes }, i) => ({
    text: `${top + i === cursor ? '>' : ' '} ${name}: ${causes[0]}`,
    ...highlighted(top + i === cursor),
  }));
  const place = troubles.length > shown.length ? `  ${position(top, shown.length, troubles.length)}` : '';
  const told = troubles[cursor]?.causes ?? notices;
  return (
    <Frame state={state} title={titled(state, 'Check')}>
      <Rows
        rows={[
          '',
          { text: verdict, bold: true },
          ...rows,
          { text: place, dimColor: true },
          ...told.flatMap((text) => paragraph(text, state)),
        ]}
      />
    </Frame>
  );
}

const screen: Screen<Data> = {
  about: [
    'A fault is something that QGIS would draw in the wrong place, or not at all. A mend is reviewed before anything is written.',
  ],
  keys: [
    {
      keys: ['enter', 'm'],
      label: 'Enter',
      when: (_, { troubles, cursor }) => troubles[cursor]?.mend !== undefined,
      hint: () => 'mend it',
      help: 'reviews the mend, where there is one.',
      run: (state, { troubles, cursor }) => reviewMend(state, troubles[cursor]?.mend as Mend & { file: string }),
    },
    {
      keys: SCROLL_KEYS,
      label: '↑↓',
      when: (_, { troubles }) => troubles.length > 1,
      hint: () => 'move',
      run: (state, data, key) =>
        update(state, data, moveTo(data, data.cursor + stride(key, room(state)), data.troubles.length, room(state))),
    },
    {
      keys: ['p'],
      label: 'p',
      hint: () => 'compare pixels too',
      help: 'checks again, and also compares every segment and export with the tiles. That takes longer.',
      run: (state, { from }) => checkFolder(state, 'now', from),
    },
    {
      keys: ['d'],
      label: 'd',
      hint: () => 'details',
      help: 'shows every fault and notice in full.',
      run: (state, { troubles, notices }) =>
        showText(state, 'Details', [
          ...troubles.flatMap(({ name, causes }) => [`${name}:`, ...causes, '']),
          ...(notices.length > 0 ? notices : ['There are no notices.']),
        ]),
    },
    escapeKey<Data>(goBack),
  ],
  View,
};

export function checkFolder(state: State, verify?: 'now', from = state.page): State {
  return later(state, async (now, watch) => {
    const job = new Job({ ...now.job.options, base: undefined });
    const report = await checkCommand.report(job, { ...forWholeFolder(now), verify }, watch);
    const groups = groupBy(report.faults, ({ tile, fix }) => `${tile}\n${fix}`);
    const troubles = [...groups.values()].map((faults): Trouble => {
      const { tile = 'The folder', fix = '', file } = faults[0] as Fault;
      const mend = report.mends?.get(fix);
      return {
        name: tile,
        causes: causesOf(faults.map((fault) => ({ ...fault, message: inKeys(fault) }))),
        mend: mend && { ...mend, file },
      };
    });
    const verdict = verdictLine(report, 'other picture');
    return show(now, screen, {
      ...TOP,
      verdict,
      troubles,
      notices: noteTexts('Notice', gatherNotices(report.notices), false),
      from,
    });
  });
}
