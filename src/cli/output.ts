// Results go to stdout, messages to stderr.

import { once } from 'node:events';
import { errorCode } from '../common/errors.ts';
import type { Progress } from '../common/progress.ts';
import { say } from '../job/exit.ts';
import type { Options } from '../job/options.ts';
import type { Note, Plan } from '../plan/plan.ts';
import { planCsv } from '../report/csv.ts';
import { commonCrs, planGeoJson } from '../report/geojson.ts';
import { planJson } from '../report/json.ts';
import { progressBar } from '../report/progress.ts';
import { outcome } from '../report/summary.ts';
import { planTable } from '../report/table.ts';

const CHUNK = 1 << 16;

export async function print(lines: Iterable<string>): Promise<void> {
  const { stdout } = process;
  let chunk = '';
  try {
    for (const line of lines) {
      chunk += `${line}\n`;
      if (chunk.length < CHUNK) continue;
      if (!stdout.write(chunk)) await once(stdout, 'drain');
      chunk = '';
    }
    stdout.write(chunk);
  } catch (error) {
    if (errorCode(error) !== 'EPIPE') throw error;
  }
}

/** The same message for many tiles is said once. */
export function sayNotes(label: string, notes: readonly Note[], nameTiles = false): void {
  const tiles = new Map<string, string | undefined>();
  for (const { message, tile } of notes) tiles.set(message, tiles.has(message) ? undefined : tile);
  for (const [message, tile] of tiles) say(`${label}${nameTiles && tile ? ` (${tile})` : ''}: ${message}`);
}

/** `accepted` is the part of the plan that goes ahead. */
export async function printPlan(
  options: Options,
  plan: Plan,
  accepted: Plan,
  written: boolean,
  footprints = plan,
): Promise<void> {
  const { format = 'table', quiet } = options;
  if (format === 'json') await print(planJson(plan, accepted, written));
  if (format === 'csv') await print(planCsv(plan));
  if (format === 'geojson') await printFootprints(options, footprints);
  if (format === 'table' && !quiet) await print([...planTable(plan), outcome(accepted, written)]);
}

export async function printFootprints({ quiet }: Options, plan: Plan): Promise<void> {
  await print(planGeoJson(plan));
  if (!quiet && !commonCrs(plan))
    say('Notice: The tiles have no one CRS, so the GeoJSON names none. QGIS will take it for degrees until told.');
}

/** A bar on stderr while it is a terminal. Call `clear` before printing anything else. */
export function progressLine({ quiet }: Options): { onProgress?: (progress: Progress) => void; clear(): void } {
  if (quiet || !process.stderr.isTTY) return { clear: () => undefined };
  const bar = progressBar();
  let shown = '';
  const show = (text: string): void => {
    if (text !== shown) process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    shown = text;
  };
  return { onProgress: (progress) => show(bar(progress)), clear: () => show('') };
}
