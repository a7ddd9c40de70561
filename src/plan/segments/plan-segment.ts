import { worldLines } from '../../formats/world-write.ts';
import { placeWindow } from '../../geo/window.ts';
import { type Cell, NO_FINDINGS } from '../../identify/cell.ts';
import type { Finding } from '../../notes/notes.ts';
import type { Segment } from '../plan.ts';
import { planSidecars } from './plan-sidecars.ts';
import { type Planning, planWorldFile, worldFileName } from './plan-world-file.ts';
import { shortMaskFinding, withWholeMask } from './short-mask.ts';

/** Plans the repair of a JPEG segment whose transparency mask is too short for GDAL, and returns the finding. */
function planMask({ files }: Planning, { image, header }: Cell): Finding | undefined {
  const finding = header && !files.makes(image) ? shortMaskFinding(files.dir, image, header) : undefined;
  if (header && finding) files.addRepair(image, () => withWholeMask(files.dir, image, header));
  return finding;
}

/** Works out a cell's position, and adds its world file and sidecars to `planning.files`. */
export function planSegment(planning: Planning, cell: Cell): Segment {
  const { col, row, window, pixels, image, hasImage, header, wanted } = cell;
  const affine = placeWindow(planning.base.tile.affine, window, pixels, planning.origin);
  const lines = worldLines(affine, pixels);
  const world = wanted ? planWorldFile(planning, cell, affine, lines) : undefined;
  const sidecars =
    world &&
    planSidecars(planning, {
      image,
      header,
      pixels,
      affine: world.affine,
      isExternallyPlaced: cell.isExternallyPlaced,
      isMade: planning.files.makes(image),
      isNew: world.state === 'new' && !world.placesItself,
    });
  const findings = cell.findings.concat(world?.finding ?? [], sidecars?.findings ?? [], planMask(planning, cell) ?? []);
  // The fields are listed one by one, because a spread would double the time and memory of a large batch.
  return {
    col,
    row,
    window,
    pixels,
    image,
    hasImage,
    header,
    wanted,
    affine,
    lines,
    worldFile: world?.worldFile ?? worldFileName(image),
    state: world?.state ?? 'no-image',
    placesItself: world?.placesItself ?? false,
    match: cell.match,
    mayBeThumbnail: cell.mayBeThumbnail,
    crs: sidecars?.crs,
    findings: findings.length > 0 ? findings : NO_FINDINGS,
  };
}
