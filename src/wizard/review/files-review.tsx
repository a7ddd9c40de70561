// The review of a plan that is just a list of files.

import type { CanvasChoices } from '../../choices/choices.ts';
import { JPEG_MAX_SIDE } from '../../plan/cut/cut-source.ts';
import { canvasLines, fileLines } from '../../report/table.ts';
import { scrollKey } from '../bindings.ts';
import { listRows } from '../room.ts';
import { type Page, pageOf, type Screen, type State } from '../state.ts';
import { detailsKey, FILE_KEYS, IDLE_ENTER, LEAVE_KEYS, replanWith, YES_KEY } from './keys.ts';
import { ReviewFrame } from './list.tsx';
import { currentReview } from './review.ts';

function room({ size }: State): number {
  return listRows(size);
}

const screen: Screen<{ top: number }> = {
  about: ['These are the files that will change.'],
  keys: [
    YES_KEY,
    IDLE_ENTER,
    scrollKey((state) => currentReview(state).plan.files.length, room),
    {
      keys: ['f'],
      label: 'f',
      when: ({ settings }) => settings.canvas !== undefined,
      hint: () => 'format',
      help: 'switches a canvas between JPEG, PNG and TIFF. The last two keep missing ground clear.',
      run(state) {
        const canvas = state.settings.canvas as CanvasChoices;
        const { plan } = currentReview(state);
        const isLarge = plan.kind === 'canvas' && Math.max(...Object.values(plan.canvas.size)) > JPEG_MAX_SIDE;
        const format = ({ jpg: 'png', png: 'tif', tif: isLarge ? 'png' : 'jpg' } as const)[canvas.format];
        return replanWith(state, { canvas: { ...canvas, format } });
      },
    },
    ...FILE_KEYS,
    detailsKey(),
    ...LEAVE_KEYS,
  ],
  View({ state, data: { top } }) {
    const { source, plan } = currentReview(state);
    const files = fileLines({ ...plan, files: plan.files.slice(top, top + room(state)) }).map((line) => `  ${line}`);
    const rows = ['', ...canvasLines(plan), ...files, ''];
    return <ReviewFrame state={state} title={source.command.title ?? 'Review'} rows={rows} notes={plan} />;
  },
};

export function filesReviewPage(): Page {
  return pageOf(screen, { top: 0 });
}
