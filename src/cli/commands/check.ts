import { EXIT } from '../../job/exit.ts';
import { planBatch, tilesWithImages } from '../../plan/batch.ts';
import { check as checkPlan, type Speller } from '../../plan/check.ts';
import { planOne } from '../../plan/plan-tile.ts';
import { commandLine } from '../../report/command.ts';
import { checkCsv } from '../../report/csv.ts';
import { checkJson } from '../../report/json.ts';
import { checkTable } from '../../report/table.ts';
import type { Run } from '../carry-out.ts';
import { print, printFootprints, sayNotes } from '../output.ts';

export async function check({ job, watch, clear }: Run): Promise<number> {
  const { base, format = 'table', quiet } = job.options;
  const folder = job.open({ orSegments: true });
  const plan =
    base === undefined
      ? await planBatch(folder, tilesWithImages(folder), job.settings(), watch)
      : planOne(folder, job.choices(folder, base));
  const spell: Speller = ({ choices }, flags) => commandLine(job.shell, 'write', choices, flags);
  const report = checkPlan(folder, plan, spell, base === undefined);
  clear();
  if (format === 'json') await print(checkJson(report));
  if (format === 'csv') await print(checkCsv(report));
  if (format === 'geojson') await printFootprints(job.options, plan);
  if (format === 'geojson')
    sayNotes(
      'Fault',
      report.faults.map((fault) => ({ ...fault, files: [fault.file] })),
    );
  if (!quiet) sayNotes('Notice', report.notices);
  if (format === 'table' && !quiet) await print(checkTable(report));
  return report.faults.length > 0 ? EXIT.failed : EXIT.done;
}
