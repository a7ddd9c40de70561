// `STEM-2-1`, from GIMP's Slice Using Guides: the column and row, from 0.
import { foreignScheme } from './foreign.ts';

export const hyphenPair = foreignScheme(
  /^(.+)-(\d{1,4})-(\d{1,4})$/s,
  ['{base}-{col0}-{row0}', '{base}-{row0}-{col0}', '{base}-{col}-{row}', '{base}-{row}-{col}'],
  ['{base}-{col0}-{rowup0}', '{base}-{rowup0}-{col0}', '{base}-{col}-{rowup}', '{base}-{rowup}-{col}'],
);
