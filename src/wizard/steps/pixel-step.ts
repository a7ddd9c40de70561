// Step 5: the size on the map of one of a segment's pixels.

import type { Choices } from '../../choices/choices.ts';
import { parsePixelSize } from '../../commands/typed-values.ts';
import { attempt, InputError } from '../../common/errors.ts';
import { plain } from '../../geo/decimal.ts';
import { planOwnCut } from '../../plan/cut/plan-cut.ts';
import type { TilePlan } from '../../plan/plan.ts';
import { planTile } from '../../plan/segments/plan-tile.ts';
import { choicesOf, withSettings } from '../answers.ts';
import type { State, Step } from '../state.ts';
import { pixelPreview } from './pixel-preview.ts';
import { suggestPixelSize } from './suggest.ts';
import { type TypedStep, typedStepPage } from './typed-step.tsx';

function planWith({ job }: State, choices: Choices): TilePlan {
  const { cut } = choices;
  return cut && !cut.mosaic ? planOwnCut(job.scanned, choices, cut) : planTile(job.scanned, choices);
}

const PIXEL_SIZE: TypedStep = {
  step: 'pixel',
  question: 'What is the pixel size of the segments?',
  example: '0.25',
  about:
    'The pixel size is the width on the ground of one pixel of a segment, in the map’s own units. A 0.4 m tile that was scaled up 4 times has 0.1 m pixels. You can type 0.1, 0,1 or 10cm.',
  answer: (state, _, text) => withSettings(state, { pixelSize: text === undefined ? undefined : parsePixelSize(text) }),
  preview: (answered) => pixelPreview(answered, planWith(answered, choicesOf(answered))),
};

export const pixelStep: Step = {
  name: 'pixel',
  label: 'Pixel size',
  open(state) {
    const { pixelSize } = state.settings;
    const plan = attempt(() => planWith(state, { ...choicesOf(state), pixelSize: undefined }));
    const suggestion =
      plan instanceof InputError ? { text: 'measured', reason: 'Measured from the images.' } : suggestPixelSize(plan);
    return typedStepPage(state, PIXEL_SIZE, suggestion, pixelSize ? plain(pixelSize.value) : '');
  },
  isGiven: ({ job }) => job.options.pixelsize !== undefined,
};
