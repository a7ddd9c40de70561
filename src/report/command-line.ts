// Builds the command line that would make a plan again.

import { type Choices, DEFAULT_CUT, type Settings } from '../choices/choices.ts';
import { quote } from '../common/shell.ts';
import type { Tile } from '../folder/tile.ts';
import { isNeighbour } from '../folder/tile-size.ts';
import { plain } from '../geo/decimal.ts';
import { gridText } from '../geo/layout.ts';

/** What a printed command needs in order to work in the user's shell and current folder. */
export interface Shell {
  readonly windows: boolean;
  /** The `-C`, `--tiles` and `--pattern` options with their values, where they are needed. */
  readonly where: readonly string[];
  /** The origin used when none is named. If the environment makes it legacy, a command must spell out `exact`. */
  readonly usualOrigin: Settings['origin'];
  /** The argument that names a file: its bare name, or a path if it is in another folder. */
  refer(dir: string, name: string): string;
}

/** The command-line options that give these settings. Options at their default value are left out. */
function settingArguments(settings: Settings, shell: Shell): string[] {
  const { grid, pixelSize, origin, all, keep, sidecars, crs, cut, canvas } = settings;
  const output = cut ?? canvas;
  const args: string[] = [];
  if (grid && !cut?.size) args.push('-c', gridText(grid));
  if (settings.overlap !== undefined) args.push('--overlap', String(settings.overlap));
  if (pixelSize) args.push('-p', plain(pixelSize.value));
  if (canvas) args.push('--span', `${canvas.span.columns}x${canvas.span.rows}`, '--name', canvas.name);
  if (!canvas && (origin === 'legacy' || origin !== shell.usualOrigin)) args.push('--origin', origin);
  if (all && !cut) args.push('--all');
  if (keep) args.push('--keep');
  if (settings.faultsOnly) args.push('--faults-only');
  if (!sidecars) args.push('--no-sidecars');
  if (crs) args.push('--crs', crs.definition);
  if (cut?.mosaic) args.push('--image', shell.refer(cut.mosaic.dir.path, cut.mosaic.name));
  if (cut?.layer !== undefined) args.push('--layer', cut.layer);
  if (output && output.format !== DEFAULT_CUT.format) args.push('--image-format', output.format);
  if (cut?.span) args.push('--span', gridText(cut.span));
  if (cut?.size) args.push('--size', gridText({ columns: cut.size.width, rows: cut.size.height }));
  if (cut?.skipBlank) args.push('--skip-blank');
  if (cut?.compression) args.push('--compression', cut.compression);
  if (output?.quality !== undefined) args.push('--quality', String(output.quality));
  if (output && output.resample !== DEFAULT_CUT.resample) args.push('--resample', output.resample);
  return args;
}

/** A `segments-tui` command with these choices and extra flags, quoted so that it can be pasted into the shell. */
export function commandLine(
  shell: Shell,
  /** The subcommand, such as `batch`. It is undefined for the default command, which works on one tile. */
  word: string | undefined,
  choices?: Settings | Choices,
  flags: readonly string[] = [],
): string {
  const words = ['segments-tui', ...(word ? [word] : [])];
  if (choices?.cut && !('base' in choices)) words.push('--cut');
  if (choices && 'base' in choices && !choices.cut?.baseFound) {
    const refer = (tile: Tile): string => shell.refer(tile.dir.path, tile.name);
    words.push('-b', refer(choices.base));
    for (const source of [choices.across, choices.down]) {
      if (source && isNeighbour(source)) words.push(`-${source.from[0]}`, refer(source.tile));
    }
  }
  words.push(...(choices ? settingArguments(choices, shell) : []), ...shell.where, ...flags);
  return words.map((each) => quote(each, shell.windows)).join(' ');
}
