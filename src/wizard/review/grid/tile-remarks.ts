// What the review of one tile says under its grid.

import { count, fold, grouped } from '../../../common/text.ts';
import type { Folder } from '../../../folder/folder.ts';
import type { Layer, Match } from '../../../identify/cell.ts';
import { hasKind, type Note, noteOf } from '../../../notes/notes.ts';
import type { LooseImage, Plan, Segment, TilePlan } from '../../../plan/plan.ts';
import { looseFault, looseNotes } from '../../../plan/segments/loose.ts';
import { orphanNotes } from '../../../plan/segments/plan-batch.ts';
import { cutLine, originGap } from '../../../report/summary.ts';
import { noteRemarks } from '../../notes/note-lines.ts';
import type { State } from '../../state.ts';
import { unusualPixelSize } from '../../steps/pixel-preview.ts';
import { doneLines, doubtLines, noticeLines } from '../../ui/blocks.ts';
import type { Remark } from '../../ui/remarks.ts';
import { paragraph, sentencesOf } from '../../ui/text.ts';
import { theme } from '../../ui/theme.ts';
import { distance } from '../../ui/words.ts';
import { UNKNOWN_MARK } from './grid-cells.ts';

/** The notices about images that seem to be meant as segments of this tile, but that get no world file. */
function noticesOnNearMisses(folder: Folder, { base }: TilePlan, loose: readonly LooseImage[]): Note[] {
  const notices = looseNotes(loose.filter(({ unsettled }) => unsettled?.tile.name === base.tile.name));
  for (const image of loose.filter(({ unsettled }) => !unsettled)) {
    const namedTiles = folder.names.borneBy(image.file);
    const isForOtherTile = namedTiles.length > 0 && namedTiles.every(({ name }) => name !== base.tile.name);
    const fault = isForOtherTile ? undefined : looseFault(folder, image);
    if (fault) notices.push(noteOf(fault.kind, fault, [image.file]));
  }
  return notices;
}

/** The notices about segments whose names fit no tile or cell, if they are in one of this tile's layers. */
function noticesOnMisnamedSegments(folder: Folder, { layers }: TilePlan): Note[] {
  const isInLayer = (file: string): boolean => layers.some(({ name }) => fold(file).startsWith(fold(name)));
  return orphanNotes(folder).filter(({ files }) => files.some(isInLayer));
}

/** The plan without its notices about other tiles and pictures, which belong on the folder screen. */
export function withNoticesOfTile(folder: Folder, plan: Plan): Plan {
  const [tile] = plan.tiles;
  if (plan.kind !== 'grid' || !tile) return plan;
  const isAboutTile = (note: Note): boolean =>
    note.kind === 'by-time'
      ? note.files.some((file) => file === tile.base.tile.image)
      : note.tile !== undefined || !hasKind([note], 'loose', 'stale-export', 'changed-export', 'no-tile');
  return {
    ...plan,
    notices: [
      ...noticesOnMisnamedSegments(folder, tile),
      ...noticesOnNearMisses(folder, tile, plan.loose),
      ...plan.notices.filter(isAboutTile),
    ],
  };
}

/** What the comparison of the segments with their tile has found. One in the wrong cell has a doubt of its own. */
export function comparisonRemarks({ task, size }: State, { layers }: TilePlan): Remark[] {
  if (task)
    return [{ full: paragraph('Comparing the segments with the tile.', size.width, theme.dim), isOptional: true }];
  const countOf = (wanted: Match): number =>
    layers.reduce((sum, { cells }) => sum + cells.filter(({ match }) => match === wanted).length, 0);
  const [matching, unknown, elsewhere] = [countOf('matches'), countOf('unknown'), countOf('elsewhere')];
  const compared = matching + unknown + elsewhere;
  if (compared === 0 || elsewhere > 0) return [];
  if (matching === 0) {
    const text = 'The segments do not resemble the tile, so their names alone place them.';
    return [{ full: noticeLines(text, size.width), isOptional: true }];
  }
  const allMatch =
    compared === 1
      ? 'The segment shows the part of the tile that it should.'
      : `All ${grouped(compared)} segments show the part of the tile that they should.`;
  const someMatch = `${grouped(matching)} of ${count(compared, 'segment')} match the tile.`;
  const rest = `Their names alone place the others (${UNKNOWN_MARK}).`;
  const short = doneLines(
    unknown > 0 ? someMatch : `${count(compared, 'segment')} checked against the tile.`,
    size.width,
  );
  const full = doneLines(unknown > 0 ? `${someMatch} ${rest}` : allMatch, size.width);
  return [{ full, short: full.length > 1 ? short : full, isOptional: true }];
}

/**
 * Tells of the `o` key, if it would move the segments. It switches between GDAL's exact origin and the legacy one, which
 * matches older maps whose world files were worked out in a spreadsheet.
 */
export function originRemarks({ size }: State, tile: TilePlan, layer: Layer<Segment>): Remark[] {
  const gap = originGap(tile, layer);
  if (gap === 0) return [];
  const apart = distance(gap, tile.base.crs?.unit, 3);
  if (tile.choices.origin === 'legacy') {
    const text = `Legacy origin, as in the spreadsheet. Press o for exact (${apart} apart).`;
    return [{ full: noticeLines(text, size.width), isOptional: true }];
  }
  const text = `Matching a map that was made with the spreadsheet? Press o (${apart} apart).`;
  return [{ full: paragraph(text, size.width, theme.dim), isOptional: true }];
}

export function tileRemarks(state: State, plan: Plan, tile: TilePlan, layer: Layer<Segment>): Remark[] {
  const { width } = state.size;
  const remarks: Remark[] = [];
  const warning = unusualPixelSize(tile, layer);
  if (warning) {
    const short = doubtLines(sentencesOf(warning)[0] ?? warning, width);
    remarks.push({ full: doubtLines(warning, width), short, isUrgent: true });
  }
  const notes = noteRemarks(state, plan);
  remarks.push(...notes.filter(({ isUrgent }) => isUrgent));
  if (tile.cut) remarks.push({ full: noticeLines(`Cuts ${cutLine(tile.cut)}.`, width), isOptional: true });
  return [...remarks, ...comparisonRemarks(state, tile), ...notes.filter(({ isUrgent }) => !isUrgent)];
}
