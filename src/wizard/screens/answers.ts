import { sourceLabel } from '../../report/summary.ts';
import { STEPS, type State, type StepName } from '../state.ts';
import { type Row, titled } from './parts.tsx';

const LABELS: Record<StepName, string> = {
  base: 'Base',
  across: 'Right',
  down: 'Down',
  divisor: 'Divisor',
  pixel: 'Pixel size',
};

export function stepTitle(state: State, step: StepName): string {
  return titled(state, `Step ${STEPS.indexOf(step) + 1} of ${STEPS.length}: ${LABELS[step]}`);
}

/** The answers to the steps before this one. */
export function answerRows({ base, across, down, settings }: State, step: StepName): Row[] {
  const { divisor } = settings;
  const answers = [
    base?.name,
    across && sourceLabel({ source: across }),
    down && sourceLabel({ source: down }),
    divisor ? `${divisor} (${divisor}×${divisor})` : 'as the names say',
  ];
  return STEPS.slice(0, STEPS.indexOf(step)).map((name, i) => ({
    text: `${LABELS[name].padEnd(8)} ${answers[i] ?? ''}`,
    color: 'green',
  }));
}
