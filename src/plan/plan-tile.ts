import { InputError } from '../common/errors.ts';
import type { Folder } from '../folder/folder.ts';
import type { PlacedTile } from '../folder/tile.ts';
import { readTileFacts, type TileFacts } from '../folder/tile-facts.ts';
import { extentNotes, TileSize } from '../folder/tile-size.ts';
import { crsLabel, sameCrs } from '../formats/crs.ts';
import type { Base } from '../identify/cell.ts';
import { identify } from '../identify/layers.ts';
import type { Choices, Settings } from './choices.ts';
import type { CutJob } from './cut-job.ts';
import { FileList } from './file-list.ts';
import { inheritance } from './inheritance.ts';
import { byWeight, type Note, type NoteKind, summarise } from './notes.ts';
import { type Plan, planOf, type TilePlan } from './plan.ts';
import { type PlannedCut, planCut } from './plan-cut.ts';
import { planSegment } from './plan-segment.ts';
import type { Planning } from './plan-world-file.ts';

function unreadByGdal(tiles: readonly PlacedTile[]): Note[] {
  return tiles.flatMap(({ file, gdalTrouble }) => {
    const message = `${file} is read as it was meant, but QGIS will not read it so: ${gdalTrouble}. Save it as six plain lines.`;
    return gdalTrouble ? [{ kind: 'gdal-misreads-tile', message, files: [file] }] : [];
  });
}

function crsNotices({ tile, crs: own }: TileFacts, { crs, sidecars }: Choices): Note[] {
  const note = (kind: NoteKind, message: string): Note[] => [{ kind, message, files: [] }];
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

function planLayers(
  folder: Folder,
  planning: Planning,
  settings: Settings,
): Omit<PlannedCut, 'job'> & { job?: CutJob } {
  if (settings.cut) return planCut(folder, planning, settings, settings.cut);
  const { layers, notes } = identify(folder, planning.base, settings);
  return {
    layers: layers.map((layer) => ({ ...layer, cells: layer.cells.map((cell) => planSegment(planning, cell)) })),
    notes,
  };
}

/** Throws `InputError` if the tile cannot be planned. */
export function planTile(folder: Folder, choices: Choices): TilePlan {
  const facts = readTileFacts(folder.place(choices.base));
  const { tile } = facts;
  const crs = choices.crs ?? facts.crs;
  const typed = choices.pixelSize?.unit;
  if (typed && crs?.unit && typed !== crs.unit) {
    throw new InputError(
      `The pixel size is in ${typed}, but ${tile.file} is in ${crs.unit}. Give it in the map's own units.`,
    );
  }
  const tileSize = new TileSize(folder, { ...facts, crs });
  const [across, down] = [tileSize.settle('across', choices.across), tileSize.settle('down', choices.down)];
  const base: Base = { ...facts, crs, size: { width: across.pixels, height: down.pixels } };
  const files = new FileList(folder.dir, choices.keep, choices.faultsOnly);
  const planning: Planning = { files, base, origin: choices.origin, inherited: inheritance(facts, choices) };
  const { layers, notes, job } = planLayers(folder, planning, choices);

  const neighbours = [across, down].flatMap(({ source }) => (source === 'image' ? [] : [folder.place(source.tile)]));
  const named = (list: readonly Note[]): Note[] => list.map((note) => ({ ...note, tile: tile.name }));
  const first = named([
    ...unreadByGdal([tile, ...neighbours]),
    ...[across, down].flatMap(extentNotes),
    ...facts.notes,
    ...notes,
  ]);
  const findings = layers.flatMap(({ cells }) => cells.flatMap((cell) => cell.findings));
  const last = named(crsNotices(facts, choices));
  const weighed = byWeight([...first, ...named(summarise(findings, choices.keep)), ...last]);
  return { choices, base, across, down, layers, files: files.all, ownNotes: [...first, ...last], cut: job, ...weighed };
}

export function planOne(folder: Folder, choices: Choices): Plan {
  return planOf('grid', folder.dir.path, [planTile(folder, choices)]);
}
