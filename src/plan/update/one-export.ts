// The line of an update for one export: its work, its doubts and its ground in words.

import type { Settings } from '../../choices/choices.ts';
import { InputError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { some } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { readTileFacts } from '../../folder/tile-facts.ts';
import { length } from '../../geo/affine.ts';
import { sharedGround } from '../../geo/cover.ts';
import { roughly } from '../../geo/decimal.ts';
import { measure } from '../../geo/measure.ts';
import type { Whereabouts } from '../../identify/ground/whereabouts.ts';
import { tilesUnder } from '../../identify/span.ts';
import type { Note } from '../../notes/notes.ts';
import type { ExportStatus } from '../exports/export-states.ts';
import type { Answer } from '../exports/find-ground.ts';
import { isOnFlaw } from '../exports/picture-notes.ts';
import type { Part, TilesPlan } from '../plan.ts';
import { isOursToReplace } from '../removal.ts';
import { failed } from './export-failure.ts';
import { type Export, planWork } from './export-work.ts';
import { withOldLayerRenamed } from './renamed.ts';

/** A part, before it is decided whether it goes ahead. */
export type Draft = Omit<Part, 'included'>;

/** Replacing our own untouched files is no doubt here, nor is overruling a position that was overruled before. */
function doubtsThatStand(folder: Folder, file: string, doubt: Note): Note[] {
  const isKnown = folder.memory.isOnMap(file);
  if (doubt.kind === 'mosaic-position' && isKnown) return [];
  if (doubt.kind !== 'replace' && doubt.kind !== 'override') return [doubt];
  const edited = doubt.files.filter((name) => (name === file ? !isKnown : !isOursToReplace(folder, name, file)));
  if (edited.length === 0) return [];
  const message = `Would replace ${some(edited)}, edited since ${file} was put on the map.`;
  return [isKnown ? { ...doubt, kind: 'replace', message, files: edited } : doubt];
}

function asPartOfUpdate(folder: Folder, file: string, plan: TilesPlan): TilesPlan {
  const isCut = plan.tiles.some(({ cut }) => cut);
  const matters = (note: Note): boolean => !(isCut && isOnFlaw(note));
  const tiles = plan.tiles.map((tile) => ({
    ...tile,
    doubts: tile.doubts.filter(matters).flatMap((doubt) => doubtsThatStand(folder, file, doubt)),
  }));
  return {
    ...plan,
    tiles,
    doubts: tiles.flatMap(({ doubts }) => doubts),
    notices: plan.notices.filter(matters).filter(({ kind }) => kind !== 'loose' && kind !== 'by-time'),
  };
}

/** `Covers A-1 and 3 more, at 0.5 m a pixel (2× the tiles). Placed where the canvas Station is.` */
function groundText({ folder, file, where }: Export, { tiles: [first] }: TilesPlan): string | undefined {
  if (!first) return undefined;
  const { tile, crs } = first.base;
  const names = tilesUnder(folder, where.affine, folder.dir.header(file), first.base, file).map(({ name }) => name);
  const pixel = length(where.affine.across);
  const scale = `${measure(pixel, crs?.unit)} a pixel (${roughly(length(tile.affine.across) / pixel, 3)}× the tiles)`;
  return `Covers ${some(names) || 'no tile'}, at ${scale}. Placed ${where.basis}.`;
}

/** A CRS that had to be given for another era of this ground holds for this one too, where the tile has none. */
function withCrsOfFellows(folder: Folder, file: string, where: Whereabouts): Whereabouts {
  const own = { ...folder.dir.header(file), ground: where.affine };
  const crs = folder.memory.holding.find((deed) => deed.how?.crs && sharedGround(own, deed).isMostOfSmaller)?.how?.crs;
  if (where.crs || !crs) return where;
  const hasCrs = tilesUnder(folder, where.affine, own, undefined, file).some((tile) => readTileFacts(tile).crs);
  return hasCrs || gdalViewOf(folder.dir, file).crs ? where : { ...where, crs };
}

export async function planExport(
  folder: Folder,
  settings: Settings,
  status: ExportStatus,
  where: Answer,
  watch: Watch,
): Promise<Draft> {
  const { file, state, renamedFrom } = status;
  const part = {
    name: file,
    exports: { files: [file], state, renamedFrom },
    wasLeftOut: folder.memory.isLeftOut(file),
  };
  if (where instanceof InputError) return { ...part, ...failed(folder, status, where) };
  try {
    const picture = { folder, settings, file, where: withCrsOfFellows(folder, file, where), watch };
    const was = folder.memory.renamedFrom(file);
    const work = await planWork(picture, status, was);
    const own = asPartOfUpdate(folder, file, work.plan);
    const plan = was && own.tiles.length > 0 ? withOldLayerRenamed(folder, own, file, was) : own;
    return { ...part, ...work, ground: groundText(picture, own), plan };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...part, ...failed(folder, status, new InputError(error.message, error.remedy)) };
  }
}
