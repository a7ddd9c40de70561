// One running number, counted row by row: `STEM-6` from ImageMagick, which counts from 0, and `STEM_07` from Photoshop, from 1.
import { foreignScheme } from './foreign.ts';

export const hyphenNumber = foreignScheme(
  /^(.+)-(\d{1,5})$/s,
  ['{base}-{i0}', '{base}-{i}'],
  ['{base}-{idown0}', '{base}-{idown}'],
);

export const underscoreNumber = foreignScheme(
  /^(.+)_(\d{1,5})$/s,
  ['{base}_{i}', '{base}_{i0}'],
  ['{base}_{idown}', '{base}_{idown0}'],
);
