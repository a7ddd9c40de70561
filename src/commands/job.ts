// From options to a folder and choices, and from a plan to the disk: what the wizard and the flags have in common.

import fs from 'node:fs';
import path from 'node:path';
import type { Choices, Settings } from '../choices/choices.ts';
import { InputError, UsageError } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import type { Watch } from '../common/progress.ts';
import { refuseHeld } from '../disk/open-in-qgis.ts';
import { resumeInterrupted } from '../disk/resume.ts';
import { requireTiles, scan, scanDirectory, type Where } from '../disk/scan.ts';
import { STORE } from '../disk/store.ts';
import { PixelMatcher } from '../evidence/pixel-matcher.ts';
import type { FileIn } from '../folder/directory.ts';
import { type Folder, readFolder } from '../folder/folder.ts';
import type { Tile } from '../folder/tile.ts';
import type { SizeSource } from '../folder/tile-size.ts';
import { type Crs, withCode } from '../formats/crs/crs.ts';
import { parsePrj } from '../formats/crs/prj.ts';
import { extensionOf, IMAGE_TYPES, stemOf, WORLD_EXTENSIONS } from '../formats/file-types.ts';
import { type Axis, SIDES } from '../geo/neighbours.ts';
import { type Pattern, parsePattern } from '../names/schemes/pattern.ts';
import { historyEntriesOf } from '../plan/history-entries.ts';
import { makeAndWrite } from '../plan/make-files.ts';
import type { Plan } from '../plan/plan.ts';
import { commandLine, type Shell } from '../report/command-line.ts';
import type { Options } from './options.ts';

export const RESUMED = 'Finished a confirmed write that was interrupted:';

function patternFor({ pattern, base }: Options): Pattern | undefined {
  if (!pattern || pattern.hasBase) return pattern;
  if (base === undefined)
    throw new UsageError(`The pattern ${pattern.text} has no {base}, so name its tile with -b NAME.`);
  const name = path.basename(base);
  const extension = extensionOf(name);
  return parsePattern(
    pattern.text,
    WORLD_EXTENSIONS.includes(extension) || IMAGE_TYPES.has(extension) ? stemOf(name) : name,
  );
}

/** The choices that a command line must give to make this plan again. An undo takes none. */
function choicesToRepeat(plan: Plan, settings: Settings): Settings | Choices | undefined {
  switch (plan.kind) {
    case 'undo':
      return undefined;
    case 'qgis':
    case 'update':
      return settings;
    case 'grid':
      return plan.choices ?? plan.tiles[0]?.choices;
    default:
      return plan.choices ?? settings;
  }
}

/** What a job needs to know of a command. */
export interface Runnable {
  /** What is typed after `segments-tui`. The one-tile run has no word. */
  readonly word?: string;
  /** It must find an interrupted write as it was left, and not finished. */
  readonly leavesUnfinished?: boolean;
  /** Adds to the settings that the options give. */
  settings?(job: Job): Partial<Settings>;
  /** The command line that repeats a plan, where the settings alone do not give it. */
  repeat?(job: Job, plan: Plan, settings: Settings, flags: readonly string[]): string;
}

export class Job {
  readonly where: Where;
  readonly shell: Shell;
  /** The commands of the interrupted writes that this run has finished. */
  resumed: readonly string[] = [];

  /** Read once, and kept with what its pixels have shown until something is written. */
  private current?: PixelMatcher;

  constructor(readonly options: Options) {
    const { cwd, base, usualOrigin } = options;
    const pattern = patternFor(options);
    const dir = path.resolve(cwd, options.dir ?? '.');
    const beside = base === undefined ? undefined : this.locate(dir, base).dir;
    const tilesGiven = beside && beside !== dir ? beside : options.tiles;
    const tiles = tilesGiven ? path.resolve(cwd, tilesGiven) : undefined;
    this.where = { dir, tiles, pattern };
    const where = [
      ...(pattern ? ['--pattern', pattern.text] : []),
      ...(tilesGiven && tiles !== dir ? ['--tiles', tilesGiven] : []),
      ...(dir === cwd ? [] : ['-C', options.dir ?? dir]),
    ];
    const refer = (folder: string, name: string): string =>
      folder === dir || folder === tiles ? name : path.join(folder, name);
    this.shell = { windows: process.platform === 'win32', where, usualOrigin, refer };
  }

  /** A path is tried from the current folder, as the shell completed it, and then from the folder to work in. */
  private locate(workDir: string, given: string): { dir?: string; name: string } {
    const name = path.basename(given);
    if (name === given) return { name };
    const [here, there] = [path.resolve(this.options.cwd, given), path.resolve(workDir, given)];
    const found = [here, there].find(fs.existsSync) ?? [here, there].find((file) => fs.existsSync(path.dirname(file)));
    return { dir: path.dirname(found ?? here), name };
  }

  get matcher(): PixelMatcher {
    this.current ??= new PixelMatcher(scan(this.where));
    return this.current;
  }

  get scanned(): Folder {
    return this.matcher.folder;
  }

  /** Throws if there is nothing to work on: no tile, nor with `orSegments` any segment image. */
  open({ orSegments = false } = {}): PixelMatcher {
    if (!orSegments || this.scanned.orphans.length === 0) requireTiles(this.scanned);
    return this.matcher;
  }

  tile(folder: Folder, given: string): Tile {
    const { dir, name } = this.locate(this.where.dir, given);
    const listed = dir === undefined || dir === (folder.tilesDir ?? folder.dir).path;
    return (listed ? folder : requireTiles(readFolder(scanDirectory(dir)))).tileNamed(name);
  }

  /** The neighbour that the options name on an axis. */
  neighbour(folder: Folder, axis: Axis): SizeSource | undefined {
    const side = SIDES[axis].find((each) => this.options[each] !== undefined);
    return side && { from: side, tile: this.tile(folder, this.options[side] as string) };
  }

  /** A bare name is looked for in the folder to work in first; a path from the current folder first. */
  file(given: string): FileIn {
    const { cwd } = this.options;
    const { dir, tiles = dir } = this.where;
    const order = path.basename(given) === given ? [dir, tiles, cwd] : [cwd, dir];
    const file = order.map((from) => path.resolve(from, given)).find(fs.existsSync) ?? path.resolve(dir, given);
    return {
      dir: path.dirname(file) === dir ? this.scanned.dir : scanDirectory(path.dirname(file)),
      name: path.basename(file),
    };
  }

  private crs(): Crs | undefined {
    const { crs } = this.options;
    if (typeof crs !== 'string') return crs;
    const { dir, name } = this.file(crs);
    const found = parsePrj(dir.read(name, LIMITS.sidecarBytes));
    if (found) return withCode(found);
    throw new InputError(`${crs} holds no CRS that can be read. Give an EPSG code instead.`);
  }

  settings(command: Runnable): Settings {
    const {
      counter: grid,
      overlap,
      pixelsize: pixelSize,
      usualOrigin,
      origin = usualOrigin,
      faultsOnly,
    } = this.options;
    const { all = false, keep = false, sidecars = true } = this.options;
    const verify = this.options.verify ? 'now' : undefined;
    const own = command.settings?.(this);
    return { grid, overlap, pixelSize, origin, all, keep, faultsOnly, sidecars, verify, crs: this.crs(), ...own };
  }

  choices(folder: Folder, base: string, settings: Settings): Choices {
    return {
      ...settings,
      base: this.tile(folder, base),
      across: this.neighbour(folder, 'across'),
      down: this.neighbour(folder, 'down'),
    };
  }

  /** What repeats a plan, without the flags that confirm it. */
  commandLine(command: Runnable, plan: Plan, settings: Settings, flags: readonly string[] = []): string {
    // `place` has no command line of its own for a plan with no images.
    const own = command.repeat?.(this, plan, settings, flags);
    return own || commandLine(this.shell, command.word, choicesToRepeat(plan, settings), flags);
  }

  /** Finishes what a killed run left half done. It comes before the scan, and only in a run that may write. */
  resume({ leavesUnfinished }: Runnable): void {
    if (!leavesUnfinished && fs.existsSync(path.join(this.where.dir, STORE)))
      this.resumed = resumeInterrupted(this.where.dir);
  }

  /** Writes a plan, and returns it as it was really written. Report on the returned plan, not on the given one. */
  async write(command: Runnable, plan: Plan, settings: Settings, watch: Watch): Promise<Plan> {
    const historyEntries = plan.kind === 'undo' ? [] : historyEntriesOf(plan, this.scanned);
    this.current = undefined;
    refuseHeld(plan);
    return makeAndWrite(plan, { ...watch, historyEntries, command: this.commandLine(command, plan, settings) });
  }
}
