import { parsePixelSize } from '../../commands/typed-values.ts';
import { attempt, InputError } from '../../common/errors.ts';
import { plain } from '../../geo/decimal.ts';
import { planOwnCut } from '../../plan/cut/plan-cut.ts';
import { planTile } from '../../plan/segments/plan-tile.ts';
import { choicesOf, withSettings } from '../answers.ts';
import type { Step } from '../state.ts';
import { questionPage, type TypedStep } from './question.tsx';
import { suggestPixelSize } from './suggest.ts';

const QUESTION: TypedStep = {
  step: 'pixel',
  text: "How wide on the ground is a segment's pixel?",
  label: 'Pixel size:',
  about:
    'The pixel size is the width on the ground of one pixel of a segment, in the map’s own units. A 0.4 m tile scaled up 4 times has 0.1 m pixels.',
  answer: (state, _, text) => withSettings(state, { pixelSize: text === undefined ? undefined : parsePixelSize(text) }),
};

export const pixelStep: Step = {
  name: 'pixel',
  label: 'Pixel size',
  open(state) {
    const { pixelSize } = state.settings;
    const choices = { ...choicesOf(state), pixelSize: undefined };
    const plan = attempt(() =>
      choices.cut && !choices.cut.mosaic
        ? planOwnCut(state.lookout.folder, choices, choices.cut)
        : planTile(state.lookout.folder, choices),
    );
    const suggestion =
      plan instanceof InputError ? { text: 'measured', why: 'from the images' } : suggestPixelSize(plan);
    return questionPage(QUESTION, suggestion, pixelSize ? plain(pixelSize.value) : '');
  },
  isGiven: ({ job }) => job.options.pixelsize !== undefined,
};
