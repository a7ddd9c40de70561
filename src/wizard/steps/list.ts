import type { Step } from '../state.ts';
import { baseStep } from './base-step.tsx';
import { divisorStep } from './divisor-step.ts';
import { neighbourStep } from './neighbour-step.tsx';
import { pixelStep } from './pixel-step.ts';

/** The walk, in order. */
export const STEPS: readonly Step[] = [
  baseStep,
  neighbourStep('across'),
  neighbourStep('down'),
  divisorStep,
  pixelStep,
];
