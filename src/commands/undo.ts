import { UsageError } from '../common/errors.ts';
import { planUndo } from '../plan/plan-undo.ts';
import type { WritingCommand } from './command.ts';
import { COMMON_FLAGS } from './flags.ts';

export const undoCommand: WritingCommand = {
  word: 'undo',
  summary: 'take back the last write',
  description:
    'Removes what the last write made, and restores what it replaced. Run it again to go further back, up to five writes.',
  examples: ['segments-tui undo', 'segments-tui undo --dry-run'],
  flags: COMMON_FLAGS,
  title: 'Review the undo',
  leavesUnfinished: true,
  validate({ format }) {
    if (format === 'geojson') throw new UsageError('undo has no footprints to print. Use table, json or csv.');
  },
  plan: ({ where, options }) => planUndo(where.dir, options.force),
};
