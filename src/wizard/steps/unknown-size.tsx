// Stands in for step 2 or 3 when nothing in the folder gives the base's size.

import { InputError } from '../../common/errors.ts';
import { extensionOf, IMAGE_TYPES } from '../../formats/file-types.ts';
import { QUIT_KEY } from '../bindings.ts';
import { go, type Page, pageOf, type Screen, type State } from '../state.ts';
import { explanationBlock, noticeLines, problemBlock, questionBlock } from '../ui/blocks.ts';
import { essential, withGap } from '../ui/layout.ts';
import { paragraph } from '../ui/text.ts';
import { ABOUT_NEIGHBOURS, type SizeQuestion } from './other-tile.tsx';
import { previousStepKey, StepFrame } from './step-frame.tsx';

interface Data extends SizeQuestion {
  /** A world file that cannot be read, and so may be the missing neighbour's. */
  readonly unreadable?: string;
}

/** The files of which any one would give the size. */
function filesThatWouldHelp({ axis, tileSize }: SizeQuestion): string[] {
  const { stem, file, image } = tileSize.base.tile;
  const [extension = 'jpg'] = [...IMAGE_TYPES].find(([, { worlds }]) => worlds.includes(extensionOf(file))) ?? [];
  return [
    image ? `a good copy of ${image}, which is damaged` : `the tile’s image, ${stem}.${extension}`,
    `the world file of the tile ${axis === 'across' ? 'to its right or left' : 'below or above it'}`,
  ];
}

const screen: Screen<Data> = {
  about: ABOUT_NEIGHBOURS,
  keys: [
    {
      keys: ['enter'],
      label: 'Enter',
      hint: 'look again',
      role: 'answer',
      help: 'Reads the folder again.',
      run: (state, { axis }) => go(state, { to: 'step', step: axis }),
    },
    previousStepKey(({ axis }) => axis),
    QUIT_KEY,
  ],
  View({ state, data }) {
    const { axis, answers, unreadable } = data;
    const { width } = state.size;
    const instructions = [
      ...paragraph('Copy one of these into the folder, and press Enter:', width),
      ...filesThatWouldHelp(data).flatMap((file) => noticeLines(file, width)),
    ];
    const reason = unreadable
      ? `${unreadable} may be that tile, but it cannot be read.`
      : 'A world file says where a tile starts, but not how large it is.';
    const blocks = [
      questionBlock(state, `How ${axis === 'across' ? 'wide' : 'high'} is the base?`),
      essential(instructions),
      problemBlock(state),
      withGap(explanationBlock(state, reason)),
    ];
    return <StepFrame state={state} step={axis} answers={answers} blocks={blocks} />;
  },
};

export function unknownSizePage({ job }: State, question: SizeQuestion): Page {
  const folder = job.scanned;
  const unreadable = folder.tiles.find((tile) => folder.tryPlace(tile) instanceof InputError)?.file;
  return pageOf(screen, { ...question, unreadable });
}
