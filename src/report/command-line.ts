// The command line that repeats a plan.

import { type Choices, type Settings, USUAL_CUT } from '../choices/choices.ts';
import { quote } from '../common/shell.ts';
import type { Tile } from '../folder/tile.ts';
import { isNeighbour } from '../folder/tile-size.ts';
import { plain } from '../geo/decimal.ts';
import { gridText } from '../geo/layout.ts';

/** What a printed command must say to work from where the user is. */
export interface Shell {
  readonly windows: boolean;
  /** `-C`, `--tiles` and `--pattern`, where they are needed. */
  readonly where: readonly string[];
  /** A standing choice of the legacy origin has to be overridden in words. */
  readonly usualOrigin: Settings['origin'];
  /** How to name a file that may be in another folder. */
  refer(dir: string, name: string): string;
}

function settingWords(settings: Settings, shell: Shell): string[] {
  const { grid, pixelSize, origin, all, keep, sidecars, crs, cut, canvas } = settings;
  const coding = cut ?? canvas;
  const words: (string[] | false | undefined)[] = [
    grid && !cut?.size && ['-c', gridText(grid)],
    settings.overlap !== undefined && ['--overlap', String(settings.overlap)],
    pixelSize && ['-p', plain(pixelSize.value)],
    canvas && ['--span', `${canvas.span.columns}x${canvas.span.rows}`, '--name', canvas.name],
    !canvas && (origin === 'legacy' || origin !== shell.usualOrigin) && ['--origin', origin],
    all && !cut && ['--all'],
    keep && ['--keep'],
    settings.faultsOnly && ['--faults-only'],
    !sidecars && ['--no-sidecars'],
    crs && ['--crs', crs.definition],
    cut?.mosaic && ['--image', shell.refer(cut.mosaic.dir.path, cut.mosaic.name)],
    cut?.layer !== undefined && ['--layer', cut.layer],
    coding && coding.format !== USUAL_CUT.format && ['--image-format', coding.format],
    cut?.span && ['--span', gridText(cut.span)],
    cut?.size && ['--size', gridText({ columns: cut.size.width, rows: cut.size.height })],
    cut?.skipBlank && ['--skip-blank'],
    cut?.compression && ['--compression', cut.compression],
    coding?.quality !== undefined && ['--quality', String(coding.quality)],
    coding && coding.resample !== USUAL_CUT.resample && ['--resample', coding.resample],
  ];
  return words.flatMap((pair) => pair || []);
}

export function commandLine(
  shell: Shell,
  /** Nothing for the one-tile run. */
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
  words.push(...(choices ? settingWords(choices, shell) : []), ...shell.where, ...flags);
  return words.map((each) => quote(each, shell.windows)).join(' ');
}
