// Step 4: how many segments there are across and down.

import { parseGrid } from '../../commands/typed-values.ts';
import { type Grid, gridLabel, gridText, sameGrid } from '../../geo/layout.ts';
import { matchPieces } from '../../plan/segments/plan-with-pixels.ts';
import { choicesOf, identifyLayers, measuredBase, withSettings } from '../answers.ts';
import type { State, Step } from '../state.ts';
import { cellsText, divisorPreview } from './divisor-preview.ts';
import { orderQuestion } from './order-question.tsx';
import { type Suggestion, suggestGrid, suggestGridForCut } from './suggest.ts';
import { type TypedStep, typedStepPage } from './typed-step.tsx';

function withGrid(state: State, grid: Grid | undefined): State {
  // This throws for a divisor that no image has, so that it is refused on its own step.
  if (!state.settings.cut) identifyLayers(state, { grid });
  return withSettings(state, { grid });
}

const DIVISOR: TypedStep = {
  step: 'divisor',
  question: 'How many segments across and down?',
  example: '3x2',
  about:
    'The divisor is the number of segments across the tile and down it. Type 4 for a 4×4 grid, or 3x2 for 3 columns by 2 rows. A segment called 92XJ7x4.3-92MKFx4.2 is in column 3 and row 2 of a 4×4 grid.',
  answer: (state, suggestion, text) => withGrid(state, text === undefined ? suggestion.grid : parseGrid(text)),
  preview: divisorPreview,
};

function suggestDivisor(state: State): Suggestion {
  const folder = state.job.scanned;
  const { base } = choicesOf(state);
  if (state.settings.cut) return suggestGridForCut(folder, base);
  const namesHaveGrid = folder.imagesOf(base).every((image) => image.grid);
  return suggestGrid(identifyLayers(state, { grid: undefined }), namesHaveGrid);
}

export const divisorStep: Step = {
  name: 'divisor',
  label: 'Divisor',
  answer(state) {
    const { grid: chosen } = state.settings;
    const [grid, ...others] = chosen ? [chosen] : identifyLayers(state).layers.map((layer) => layer.grid);
    if (!grid || others.some((other) => !sameGrid(other, grid))) return { value: 'As the names say' };
    return { value: gridLabel(grid), effect: cellsText(measuredBase(state), grid) };
  },
  async questionBefore(state, watch) {
    if (!state.settings.cut) await matchPieces(state.job.matcher, [choicesOf(state)], watch);
    return orderQuestion(state);
  },
  open(state) {
    const { grid } = state.settings;
    const suggestion = suggestDivisor(state);
    const isSuggested = !grid || (suggestion.grid !== undefined && sameGrid(grid, suggestion.grid));
    return typedStepPage(state, DIVISOR, suggestion, isSuggested ? '' : gridText(grid));
  },
  isGiven: ({ job }) => job.options.counter !== undefined,
  takeGiven: (state) => withGrid(state, state.settings.grid),
};
