// "Look at one export": a list of the pictures, and what can be done with each by itself.

import { DEFAULT_CUT } from '../../choices/choices.ts';
import type { PictureSummary } from '../../plan/survey/quick-survey.ts';
import { settingsForFolder } from '../answers.ts';
import { showExport } from '../picture/scenes.ts';
import { wizardMessage } from '../remedies.ts';
import { cuttingSource, placingSource, reviewFromHere } from '../review/sources.ts';
import { askToChoose } from '../screens/prompts.tsx';
import type { MenuItem, State } from '../state.ts';
import { capitalised } from '../ui/words.ts';
import { stateText } from './map-table.ts';

function reviewCut(state: State, file: string): State {
  const cut = { ...DEFAULT_CUT, mosaic: { dir: state.job.scanned.dir, name: file }, baseFound: true };
  return reviewFromHere(state, cuttingSource(file), { ...settingsForFolder(state), cut });
}

function askAboutExport(state: State, picture: PictureSummary): State {
  const { file, status, problem } = picture;
  const { historyEntries = [], canvas } = state.job.scanned.memory.of(file) ?? {};
  const hasKnownPosition = picture.state !== 'new' && picture.state !== 'changed';
  const position = hasKnownPosition ? (historyEntries[0] ?? canvas)?.geoTransform : undefined;
  // A menu closes before its item runs. It is opened again first, so that Esc returns to it.
  const item = (label: string, open: (state: State) => State): MenuItem => ({
    label,
    choose: (closed) => open(askAboutExport(closed, picture)),
  });
  const items: MenuItem[] = [];
  if (position) items.push(item('View it over the tiles', (next) => showExport(next, file, position)));
  if (status !== 'canvas') {
    items.push(item('Place it whole', (next) => reviewFromHere(next, placingSource(file), settingsForFolder(next))));
    items.push(item('Cut it into segments', (next) => reviewCut(next, file)));
  }
  const advice = problem ? wizardMessage(problem) : `${capitalised(stateText(picture))}.`;
  return askToChoose(state, { title: 'Export', question: `What do you want to do with ${file}?`, items, advice });
}

export function askWhichExport(state: State, pictures: readonly PictureSummary[], cursor = 0): State {
  const items = pictures.map(
    (picture, index): MenuItem => ({
      label: picture.file,
      detail: stateText(picture),
      choose: (closed) => askAboutExport(askWhichExport(closed, pictures, index), picture),
    }),
  );
  return askToChoose(state, { title: 'Exports', question: 'Which picture?', items, cursor });
}
