import { InputError } from '../common/errors.ts';
import type { Size } from '../geo/affine.ts';
import { roughly } from '../geo/decimal.ts';
import { crsLabel, sameCrs } from '../sidecar/crs.ts';
import { AGREES, type Base, readBase } from './base.ts';
import { designCut, requireRoom } from './cut.ts';
import { Draft } from './draft.ts';
import { summarise } from './findings.ts';
import type { Folder } from './folder.ts';
import { cutDivisor, findLayers } from './layers.ts';
import { type Choices, changes, type Note, type Plan, planOf, type TilePlan } from './plan.ts';
import { planSheet } from './sheet.ts';
import { inheritance } from './sidecars.ts';
import { type Measured, Surveyor } from './steps.ts';
import type { PlacedTile } from './tile.ts';

function unreadByGdal(tiles: readonly PlacedTile[]): Note[] {
  return tiles.flatMap(({ file, gdalTrouble }) => {
    const message = `${file} is read as it was meant, but QGIS will not read it so: ${gdalTrouble}. Save it as six plain lines.`;
    return gdalTrouble ? [{ code: 'gdal-misreads-tile', message, files: [file] }] : [];
  });
}

function stepNotes(steps: readonly Measured[]): { doubts: Note[]; notices: Note[] } {
  const doubts: Note[] = [];
  const notices: Note[] = [];
  for (const { source, pixels, doubt } of steps) {
    const files = source === 'image' ? [] : [source.tile.file];
    if (doubt) doubts.push({ code: 'step', message: doubt, files });
    else if (Math.abs(pixels - Math.round(pixels)) > AGREES) {
      const message = `The step to ${files[0]} is ${roughly(pixels)} of the base's pixels, not a whole number. Check that the two abut.`;
      notices.push({ code: 'fractional-step', message, files });
    }
  }
  return { doubts, notices };
}

function crsNotices({ tile, crs: own }: Base, { crs, sidecars }: Choices): Note[] {
  const note = (code: string, message: string): Note[] => [{ code, message, files: [] }];
  if (!sidecars) return [];
  if (!crs) return own ? [] : note('no-crs', 'No CRS is known. Set one with --crs EPSG:CODE, or e on the review.');
  if (own && !sameCrs(own, crs)) {
    return note(
      'crs-differs',
      `The base has ${crsLabel(own)}, but segments get ${crsLabel(crs)}. Coordinates are not converted.`,
    );
  }
  const { x, y } = tile.affine.corner;
  const offTheGlobe = crs.unit === '°' && Math.max(Math.abs(x), Math.abs(y)) > 361;
  return offTheGlobe
    ? note('crs-differs', `${crsLabel(crs)} is in degrees, but the coordinates in ${tile.file} cannot be.`)
    : [];
}

/** Throws `InputError` if the tile cannot be planned. */
export function planTile(folder: Folder, choices: Choices): TilePlan {
  const base = readBase(folder.place(choices.base));
  const crs = choices.crs ?? base.crs;
  const unit = crs?.unit;
  const typed = choices.pixelSize?.unit;
  if (typed && unit && typed !== unit) {
    throw new InputError(
      `The pixel size is in ${typed}, but ${base.tile.file} is in ${unit}. Give it in the map's own units.`,
    );
  }
  const surveyor = new Surveyor(folder, { ...base, crs });
  const across = surveyor.settle('across', choices.across);
  const down = surveyor.settle('down', choices.down);
  const extent: Size = { width: across.pixels, height: down.pixels };
  const gridOf = (divisor: number) => ({ base: base.tile.affine, extent, divisor });

  const cut =
    choices.cut &&
    designCut(
      folder,
      base,
      gridOf(choices.divisor ?? cutDivisor(folder, base.tile)),
      choices.cut,
      choices.pixelSize?.value,
      unit,
    );
  const found = cut ? { ...cut, layers: [cut.layer] } : findLayers(folder, base, choices.divisor, choices.all);
  const draft = new Draft(folder.dir, choices.keep, choices.faultsOnly);
  const context = {
    draft,
    settings: choices,
    inherited: inheritance(base, choices),
    pattern: folder.pattern,
    unit,
    made: cut?.made,
  };
  const sheets = found.layers.map((layer) => planSheet(context, gridOf(layer.divisor), layer));

  const { files } = draft;
  const findings = sheets.flatMap(({ segments }) => segments.flatMap((segment) => segment.findings));
  const neighbours = [across, down].flatMap(({ source }) => (source === 'image' ? [] : [folder.place(source.tile)]));
  const parts = [stepNotes([across, down]), base, found, summarise(findings, choices.keep)];
  const own = (note: Note): Note => ({ ...note, tile: base.tile.name });
  const notices = [
    ...unreadByGdal([base.tile, ...neighbours]),
    ...parts.flatMap((part) => part.notices),
    ...crsNotices(base, choices),
  ];
  const toMake = new Set(cut ? files.filter(changes).map(({ name }) => name) : []);
  const job = cut && { ...cut.job, cells: cut.job.cells.filter(({ name }) => toMake.has(name)) };
  if (job) requireRoom(folder.dir, job);
  return {
    choices,
    across,
    down,
    crs,
    sheets,
    files,
    doubts: parts.flatMap((part) => part.doubts).map(own),
    notices: notices.map(own),
    cut: job,
  };
}

export function planOne(folder: Folder, choices: Choices): Plan {
  return planOf(choices.cut ? 'cut' : 'write', folder.dir.path, [planTile(folder, choices)]);
}
