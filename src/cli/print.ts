// Results go to stdout, messages to stderr.

import { once } from 'node:events';
import { type Command, commandName } from '../commands/command.ts';
import type { Options } from '../commands/options.ts';
import { errorCode } from '../common/errors.ts';
import { forTerminal } from '../common/plain-characters.ts';
import type { Progress } from '../common/progress.ts';
import type { Note } from '../notes/notes.ts';
import type { CheckReport } from '../plan/check/faults.ts';
import type { Plan } from '../plan/plan.ts';
import { checkTable, gatherNotices } from '../report/check-table.ts';
import { checkCsv, planCsv } from '../report/csv.ts';
import { commonCrs, planGeoJson } from '../report/geojson.ts';
import { checkJson, planJson } from '../report/json.ts';
import { progressBar } from '../report/progress-bar.ts';
import { closingLines } from '../report/summary.ts';
import { planTable } from '../report/table.ts';
import { say } from './exit.ts';
import type { Host } from './host.ts';

/** Output is collected into chunks of about this many characters before it is written. */
const CHUNK_LENGTH = 1 << 16;

export class Printer {
  private readonly bar = progressBar();
  private barShown = '';

  constructor(
    private readonly host: Host,
    private readonly options: Options,
  ) {}

  say(message: string): void {
    const { stderr, env } = this.host;
    say(stderr, stderr.isTTY ? forTerminal(env)(message) : message);
  }

  /** Draws a progress bar if stderr is a terminal. Call it with no argument to erase the bar before other output. */
  progress(progress?: Progress): void {
    const { stderr } = this.host;
    const text = progress && stderr.isTTY && !this.options.quiet ? this.bar(progress) : '';
    if (text !== this.barShown) stderr.write(`\r${text.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
    this.barShown = text;
  }

  /** Writes lines to stdout, waiting when its buffer is full. A closed pipe, as with `| head`, is not an error. */
  private async lines(lines: Iterable<string>): Promise<void> {
    const { stdout } = this.host;
    let chunk = '';
    try {
      for (const line of lines) {
        chunk += `${line}\n`;
        if (chunk.length < CHUNK_LENGTH) continue;
        if (!stdout.write(chunk)) await once(stdout, 'drain');
        chunk = '';
      }
      stdout.write(chunk);
    } catch (error) {
      if (errorCode(error) !== 'EPIPE') throw error;
    }
  }

  private table(lines: readonly string[]): Promise<void> {
    const { stdout, env } = this.host;
    return this.lines(stdout.isTTY ? lines.map(forTerminal(env)) : lines);
  }

  /** Prints notes on stderr. A message that several tiles share is printed once, without a tile's name. */
  notes(label: string, notes: readonly Pick<Note, 'message' | 'tile'>[], nameTiles = false): void {
    const tiles = new Map<string, string | undefined>();
    for (const { message, tile } of notes) tiles.set(message, tiles.has(message) ? undefined : tile);
    for (const [message, tile] of tiles) this.say(`${label}${nameTiles && tile ? ` (${tile})` : ''}: ${message}`);
  }

  /** Prints the plan's footprints as GeoJSON, and says on stderr what is missing from it. */
  private async footprints(plan: Plan): Promise<void> {
    const footprints = plan.kind === 'qgis' ? plan.footprints : undefined;
    if (footprints)
      this.notes('No footprints', [
        ...footprints.errors,
        ...footprints.notices.filter(({ tile, kind }) => !tile && kind !== 'loose'),
      ]);
    await this.lines(planGeoJson(footprints ?? plan));
    if (this.options.quiet || commonCrs(footprints ?? plan)) return;
    this.say(
      'Notice: The tiles have no one CRS, so the GeoJSON names none. QGIS will assume degrees until you set one.',
    );
  }

  /** Prints a plan in the chosen format. `accepted` is the part of the plan that is not held back. */
  async plan(command: Command, plan: Plan, accepted: Plan, written: boolean): Promise<void> {
    const { format = 'table', quiet } = this.options;
    this.progress();
    if (format === 'json') await this.lines(planJson(commandName(command), plan, accepted, written));
    if (format === 'csv') await this.lines(planCsv(plan));
    if (format === 'geojson') await this.footprints(plan);
    if (format === 'table' && !quiet) await this.table([...planTable(plan), ...closingLines(accepted, written)]);
  }

  async report(report: CheckReport): Promise<void> {
    const { format = 'table', quiet } = this.options;
    this.progress();
    if (format === 'json') await this.lines(checkJson(report));
    if (format === 'csv') await this.lines(checkCsv(report));
    if (format === 'geojson') await this.footprints(report.plan);
    if (format === 'geojson') this.notes('Fault', report.faults);
    if (!quiet) this.notes('Notice', gatherNotices(report.notices));
    if (format === 'table' && !quiet) await this.table(checkTable(report));
  }
}
