// `STEM_2_3`. gdal_retile gives the row and column, from 1; OCAD the column and row, from 0 at the bottom left.
import { foreignScheme } from './foreign.ts';

export const underscorePair = foreignScheme(
  /^(.+)_(\d{1,4})_(\d{1,4})$/s,
  [
    '{base}_{row}_{col}',
    '{base}_{col}_{row}',
    '{base}_{col0}_{rowup0}',
    '{base}_{row0}_{col0}',
    '{base}_{col0}_{row0}',
  ],
  ['{base}_{rowup0}_{col0}', '{base}_{col}_{rowup}', '{base}_{rowup}_{col}'],
);
