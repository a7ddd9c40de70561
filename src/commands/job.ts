// One run of a command, shared by the wizard and the command line. It turns options into a scanned folder and choices,
// and writes the plan.

import fs from 'node:fs';
import path from 'node:path';
import type { Choices, Settings } from '../choices/choices.ts';
import { InputError, UsageError } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import type { Watch } from '../common/progress.ts';
import { refuseLockedFiles } from '../disk/open-in-qgis.ts';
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

/** The `--pattern` to use. A pattern without `{base}` is tied to the tile that `-b` names. */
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

/** The part of a command that a `Job` needs. */
export interface Runnable {
  /** The subcommand typed after `segments-tui`. The default command, which works on one tile, has none. */
  readonly word?: string;
  /** True if an interrupted write must not be finished before this command runs, as for `undo`. */
  readonly leavesUnfinished?: boolean;
  /** The command's own settings, which are added to the common ones. */
  settings?(job: Job): Partial<Settings>;
  /** The command line that repeats a plan, where the settings alone do not give it. */
  repeat?(job: Job, plan: Plan, settings: Settings, flags: readonly string[]): string;
}

export class Job {
  readonly where: Where;
  readonly shell: Shell;
  /** The commands of the interrupted writes that this run has finished. */
  resumed: readonly string[] = [];

  /** The scanned folder with its pixel matches. It is cached until something is written. */
  private current?: PixelMatcher;

  constructor(readonly options: Options) {
    const { cwd, base, usualOrigin } = options;
    const pattern = patternFor(options);
    const dir = path.resolve(cwd, options.dir ?? '.');
    const baseDir = base === undefined ? undefined : this.locate(dir, base).dir;
    const tilesGiven = baseDir && baseDir !== dir ? baseDir : options.tiles;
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

  /**
   * Splits a typed path into folder and name; a bare name has no folder. The path is resolved from the current folder
   * first, as the shell completes it, and then from the working folder.
   */
  private locate(workDir: string, given: string): { dir?: string; name: string } {
    const name = path.basename(given);
    if (name === given) return { name };
    const fromCwd = path.resolve(this.options.cwd, given);
    const candidates = [fromCwd, path.resolve(workDir, given)];
    const found = candidates.find(fs.existsSync) ?? candidates.find((file) => fs.existsSync(path.dirname(file)));
    return { dir: path.dirname(found ?? fromCwd), name };
  }

  get matcher(): PixelMatcher {
    this.current ??= new PixelMatcher(scan(this.where));
    return this.current;
  }

  get scanned(): Folder {
    return this.matcher.folder;
  }

  /**
   * Returns the folder's matcher. Throws if the folder has no tiles, unless `orSegments` is set and it has segments.
   */
  open({ orSegments = false } = {}): PixelMatcher {
    if (!orSegments || this.scanned.orphans.length === 0) requireTiles(this.scanned);
    return this.matcher;
  }

  /** The tile that the user named. If the name is a path into another folder, that folder is scanned. */
  tile(folder: Folder, given: string): Tile {
    const { dir, name } = this.locate(this.where.dir, given);
    const isInFolder = dir === undefined || dir === (folder.tilesDir ?? folder.dir).path;
    return (isInFolder ? folder : requireTiles(readFolder(scanDirectory(dir)))).tileNamed(name);
  }

  /** The neighbour that the options name on an axis. */
  neighbour(folder: Folder, axis: Axis): SizeSource | undefined {
    const side = SIDES[axis].find((each) => this.options[each] !== undefined);
    return side && { from: side, tile: this.tile(folder, this.options[side] as string) };
  }

  /** Finds a file that the user named. A bare name is tried in the working folder first, a path in the current one. */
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

  /** The CRS that `--crs` gives, read from the .prj file if it names one. */
  private crs(): Crs | undefined {
    const { crs } = this.options;
    if (typeof crs !== 'string') return crs;
    const { dir, name } = this.file(crs);
    const found = parsePrj(dir.read(name, LIMITS.sidecarBytes));
    if (found) return withCode(found);
    throw new InputError(`${crs} holds no CRS that can be read. Give an EPSG code instead.`);
  }

  /** The settings for a command: the options, with defaults filled in. */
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
    const commandSettings = command.settings?.(this);
    return {
      grid,
      overlap,
      pixelSize,
      origin,
      all,
      keep,
      faultsOnly,
      sidecars,
      verify,
      crs: this.crs(),
      ...commandSettings,
    };
  }

  /** Adds the base tile, and any neighbours that the options name, to the settings. */
  choices(folder: Folder, base: string, settings: Settings): Choices {
    return {
      ...settings,
      base: this.tile(folder, base),
      across: this.neighbour(folder, 'across'),
      down: this.neighbour(folder, 'down'),
    };
  }

  /** The command line that makes this plan again. It has no `--yes` or `--force` unless `flags` gives them. */
  commandLine(command: Runnable, plan: Plan, settings: Settings, flags: readonly string[] = []): string {
    // `place` has no command line of its own for a plan with no images.
    const custom = command.repeat?.(this, plan, settings, flags);
    return custom || commandLine(this.shell, command.word, choicesToRepeat(plan, settings), flags);
  }

  /** Finishes any write that a killed run left half done. Call it before the scan, and only in a run that may write. */
  resume({ leavesUnfinished }: Runnable): void {
    if (!leavesUnfinished && fs.existsSync(path.join(this.where.dir, STORE)))
      this.resumed = resumeInterrupted(this.where.dir);
  }

  /** Writes a plan, and returns it as it was really written. Report on the returned plan, not on the given one. */
  async write(command: Runnable, plan: Plan, settings: Settings, watch: Watch): Promise<Plan> {
    const historyEntries = plan.kind === 'undo' ? [] : historyEntriesOf(plan, this.scanned);
    this.current = undefined;
    refuseLockedFiles(plan);
    return makeAndWrite(plan, { ...watch, historyEntries, command: this.commandLine(command, plan, settings) });
  }
}
