import { parseGrid } from '../../commands/typed-values.ts';
import { type Grid, gridLabel, gridText, sameGrid } from '../../geo/layout.ts';
import { lookAtPieces } from '../../plan/segments/plan-with-pixels.ts';
import { choicesOf, identified, withSettings } from '../answers.ts';
import type { State, Step } from '../state.ts';
import { orderQuestion } from './order-question.tsx';
import { questionPage, type TypedStep } from './question.tsx';
import { suggestGrid, suggestGridForCut } from './suggest.ts';

function withGrid(state: State, grid: Grid | undefined): State {
  // A divisor that no image has is refused here, on its own step.
  if (!state.settings.cut) identified(state, { grid });
  return withSettings(state, { grid });
}

const QUESTION: TypedStep = {
  step: 'divisor',
  text: 'How many segments across, and down?',
  label: 'Divisor (such as 4, or 3x2):',
  about:
    'The divisor is the number of segments across the tile, and down it: 4 for a 4×4 grid, or 3x2 for 3 columns by 2 rows. A name such as 92XJ7x4.3-92MKFx4.2 is column 3, row 2 of 4.',
  answer: (state, suggestion, text) => withGrid(state, text === undefined ? suggestion.grid : parseGrid(text)),
};

export const divisorStep: Step = {
  name: 'divisor',
  label: 'Divisor',
  answer: ({ settings: { grid } }) => (grid ? `${gridText(grid)} (${gridLabel(grid)})` : 'as the names say'),
  async before(state, watch) {
    if (!state.settings.cut) await lookAtPieces(state.lookout, [choicesOf(state)], watch);
    return orderQuestion(state);
  },
  open(state) {
    const { grid, cut } = state.settings;
    const { base } = choicesOf(state);
    const named = state.lookout.folder.imagesOf(base).every((image) => image.grid);
    const suggestion = cut
      ? suggestGridForCut(state.lookout.folder, base)
      : suggestGrid(identified(state, { grid: undefined }), named);
    return questionPage(
      QUESTION,
      suggestion,
      !grid || (suggestion.grid && sameGrid(grid, suggestion.grid)) ? '' : gridText(grid),
    );
  },
  isGiven: ({ job }) => job.options.counter !== undefined,
  takeGiven: (state) => withGrid(state, state.settings.grid),
};
