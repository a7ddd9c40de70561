// A plan read the other way round: whatever it would change is something wrong now.
import { remember } from '../common/collections.ts';
import { attempt, InputError } from '../common/errors.ts';
import { fold, naturalSort } from '../common/text.ts';
import { worldFilesOf } from './directory.ts';
import { WEIGHT } from './findings.ts';
import type { Folder } from './folder.ts';
import { IMAGE_TYPES, stemOf } from './formats.ts';
import { changes, type Finding, type Note, type Plan, segmentsOf, type TilePlan } from './plan.ts';
import { readWorldFile } from './tile.ts';

export interface Fault {
  readonly code: string;
  readonly file: string;
  readonly message: string;
  readonly tile?: string;
  readonly offset?: Finding['offset'];
  /** The command that mends it, where one can. */
  readonly fix?: string;
}

export interface CheckReport {
  readonly plan: Plan;
  readonly images: number;
  readonly faults: readonly Fault[];
  readonly notices: readonly Note[];
}

/** Spells the command for a tile, with some flags added. */
export type Speller = (tile: TilePlan, flags: readonly string[]) => string;

/** Doubts that `--force` puts right. Any other needs a person to look, so its command opens the review. */
const MENDABLE = new Set(['replace', 'override']);

function mendingFlags({ doubts, files }: TilePlan, code: string): string[] {
  const keeps = code === 'missing' && doubts.length > 0 && doubts.every((doubt) => doubt.code === 'replace');
  const strays = files.some((file) => file.optional && changes(file) && (!keeps || file.action === 'create'));
  const limit = strays ? ['--faults-only'] : [];
  if (doubts.some((doubt) => !MENDABLE.has(doubt.code))) return limit;
  return [...limit, ...(keeps ? ['--keep'] : doubts.length > 0 ? ['--force'] : []), '--yes'];
}

function missing(file: string): Fault {
  return { code: 'missing', file, message: `${file} has no world file.` };
}

function checkTile(plan: TilePlan, spell: Speller, faults: Fault[], notices: Note[]): void {
  const tile = plan.choices.base.name;
  const fixes = new Map<string, string>();
  const add = (fault: Fault): void => {
    const fix = remember(fixes, fault.code, () => spell(plan, mendingFlags(plan, fault.code)));
    faults.push({ ...fault, tile, fix });
  };
  for (const { image, hasImage, state, findings } of segmentsOf(plan)) {
    if (!hasImage) continue;
    if (state === 'new') add(missing(image));
    for (const finding of findings) {
      const { code, message, file } = finding;
      if (WEIGHT[code].check === 'fault') add(finding);
      else if (WEIGHT[code].check === 'notice') notices.push({ code, message, files: [file], tile });
    }
  }
  for (const { code, message, files } of plan.doubts) {
    if (code !== 'replace' && !(code in WEIGHT)) add({ code, message, file: files[0] ?? tile });
  }
  const told = new Set(
    plan.sheets.flatMap(({ segments }) => segments.flatMap(({ findings }) => findings.map(({ file }) => file))),
  );
  notices.push(...plan.notices.filter(({ files }) => !told.has(files[0] ?? '')));
}

/** With no tile there is no telling where an image belongs, but it still needs a world file that GDAL reads. */
function checkUnplaced({ dir }: Folder, image: string): Fault[] {
  const [file] = worldFilesOf(dir, image);
  if (!file) return [{ ...missing(image), message: `${image} has no world file, and no tile here can place it.` }];
  const world = attempt(() => readWorldFile(dir, file));
  if (world instanceof InputError) return [{ code: 'unreadable', file, message: world.message }];
  const message = `QGIS cannot read ${file} rightly: ${world.gdalTrouble}. Save it as six plain lines.`;
  return world.gdalTrouble ? [{ code: 'unreadable', file, message }] : [];
}

function loneWorldFiles({ dir, segmentWorldFiles }: Folder): Note[] {
  const extensions = [...IMAGE_TYPES.keys()];
  const lone = segmentWorldFiles.filter(
    (file) => !extensions.some((extension) => dir.find(`${stemOf(file)}.${extension}`)),
  );
  return naturalSort(lone, fold).map((file) => ({ code: 'no-image', message: `${file} has no image.`, files: [file] }));
}

/** `wholeFolder` adds what belongs to no tile. */
export function check(folder: Folder, plan: Plan, spell: Speller, wholeFolder: boolean): CheckReport {
  const faults: Fault[] = [];
  const notices: Note[] = [];
  let images = 0;
  for (const tile of plan.tiles) {
    checkTile(tile, spell, faults, notices);
    images += segmentsOf(tile).filter(({ hasImage }) => hasImage).length;
  }
  for (const { code, message, files, tile } of plan.errors) faults.push({ code, message, file: files[0] ?? '', tile });
  const failed = new Set(plan.errors.map(({ tile }) => tile));
  const unplaced = folder.tiles.filter(({ name }) => failed.has(name)).flatMap((tile) => folder.imagesOf(tile));
  for (const file of new Set([...unplaced, ...(wholeFolder ? folder.strays : [])].map((image) => image.file))) {
    faults.push(...checkUnplaced(folder, file));
    images++;
  }
  const rest = wholeFolder ? plan.notices.filter(({ tile }) => !tile).concat(loneWorldFiles(folder)) : [];
  return { plan, images, faults, notices: notices.concat(rest) };
}
