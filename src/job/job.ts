// From options to a folder and choices, and from a plan to the disk: what the wizard and the flags have in common.
import fs from 'node:fs';
import path from 'node:path';
import type { Watch } from '../common/progress.ts';
import { DiskDirectory, STORE } from '../disk/directory.ts';
import { requireTiles, scan, scanDirectory, type Where } from '../disk/scan.ts';
import type { WriteOptions } from '../disk/write.ts';
import { type Axis, SIDES } from '../geo/neighbours.ts';
import { USUAL_CUT } from '../plan/cut.ts';
import { Folder } from '../plan/folder.ts';
import type { Choices, CutChoices, Plan, Settings, Source } from '../plan/plan.ts';
import type { Tile } from '../plan/tile.ts';
import { commandLine, type Shell } from '../report/command.ts';
import type { Options } from './options.ts';

export const RESUMED = 'Finished a confirmed write that was interrupted:';

export class Job {
  readonly where: Where;
  readonly shell: Shell;

  constructor(readonly options: Options) {
    const dir = path.resolve(options.dir ?? '.');
    const { pattern, base, usualOrigin } = options;
    const beside = base === undefined ? undefined : this.locate(dir, base).dir;
    const tilesGiven = beside && beside !== dir ? beside : options.tiles;
    const tiles = tilesGiven ? path.resolve(tilesGiven) : undefined;
    this.where = { dir, tiles, pattern };
    const where = [
      ...(pattern ? ['--pattern', pattern.text] : []),
      ...(tilesGiven && tiles !== dir ? ['--tiles', tilesGiven] : []),
      ...(dir === process.cwd() ? [] : ['-C', options.dir ?? dir]),
    ];
    const refer = (folder: string, name: string): string =>
      folder === dir || folder === tiles ? name : path.join(folder, name);
    this.shell = { windows: process.platform === 'win32', where, usualOrigin, refer };
  }

  /** A path is tried from the current folder, as the shell completed it, and then from the folder to work in. */
  private locate(workDir: string, given: string): { dir?: string; name: string } {
    const name = path.basename(given);
    if (name === given) return { name };
    const [here, there] = [path.resolve(given), path.resolve(workDir, given)];
    const found = [here, there].find(fs.existsSync) ?? [here, there].find((file) => fs.existsSync(path.dirname(file)));
    return { dir: path.dirname(found ?? here), name };
  }

  /** Throws if there is nothing to work on: no tile, nor with `orSegments` any segment image. */
  open({ orSegments = false } = {}): Folder {
    const folder = scan(this.where);
    return orSegments && folder.strays.length > 0 ? folder : requireTiles(folder);
  }

  tile(folder: Folder, given: string): Tile {
    const { dir, name } = this.locate(this.where.dir, given);
    const listed = dir === undefined || dir === (folder.tilesDir ?? folder.dir).path;
    return (listed ? folder : requireTiles(new Folder(scanDirectory(dir)))).tileNamed(name);
  }

  source(folder: Folder, axis: Axis): Source | undefined {
    const side = SIDES[axis].find((each) => this.options[each] !== undefined);
    return side && { side, tile: this.tile(folder, this.options[side] as string) };
  }

  private cut(): CutChoices {
    const {
      image,
      layer,
      imageFormat = USUAL_CUT.format,
      quality = USUAL_CUT.quality,
      resample = USUAL_CUT.resample,
    } = this.options;
    const choices = { layer, format: imageFormat, quality, resample };
    if (image === undefined) return choices;
    const { dir, tiles = dir } = this.where;
    const order = path.basename(image) === image ? [dir, tiles, '.'] : ['.', dir];
    const file = order.map((from) => path.resolve(from, image)).find(fs.existsSync) ?? path.resolve(dir, image);
    return { ...choices, mosaic: { dir: new DiskDirectory(path.dirname(file), []), name: path.basename(file) } };
  }

  settings(): Settings {
    const {
      command,
      counter,
      pixelsize,
      usualOrigin,
      origin = usualOrigin,
      all = false,
      keep = false,
      faultsOnly,
      sidecars = true,
      crs,
    } = this.options;
    return {
      divisor: counter,
      pixelSize: pixelsize,
      origin,
      all,
      keep,
      faultsOnly,
      sidecars,
      crs,
      cut: command === 'cut' ? this.cut() : undefined,
    };
  }

  choices(folder: Folder, base: string): Choices {
    return {
      ...this.settings(),
      base: this.tile(folder, base),
      across: this.source(folder, 'across'),
      down: this.source(folder, 'down'),
    };
  }

  /** The command for a plan, without the flags that confirm it. */
  command(plan: Plan, settings: Settings, flags: readonly string[] = []): string {
    const single = plan.command === 'write' || plan.command === 'cut';
    return commandLine(
      this.shell,
      plan.command,
      plan.command === 'undo' ? undefined : single ? plan.tiles[0]?.choices : settings,
      flags,
    );
  }

  /** Finishes what a killed run left half done. Returns the commands of those writes. */
  async resume(): Promise<string[]> {
    if (!fs.existsSync(path.join(this.where.dir, STORE))) return [];
    return (await import('../disk/resume.ts')).resumeInterrupted(this.where.dir);
  }

  async write(
    plan: Plan,
    settings: Settings,
    watch: Watch,
    undo?: Pick<WriteOptions, 'produce' | 'undoes'>,
  ): Promise<void> {
    const { writePlan } = await import('../disk/write.ts');
    const cut = plan.tiles[0]?.cut;
    const produce: WriteOptions['produce'] =
      cut && (async (staged, scratch) => (await import('../raster/index.ts')).makeImages(cut, staged, scratch, watch));
    await writePlan(plan, { ...watch, command: this.command(plan, settings), produce, ...undo });
  }
}
