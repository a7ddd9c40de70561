// One layer of one tile, cell by cell.
import { majority } from '../common/collections.ts';
import { InputError, orNothing } from '../common/errors.ts';
import { length, type Size } from '../geo/affine.ts';
import { type Grid, pixelsAt, placeCell } from '../geo/grid.ts';
import { worldLines } from '../geo/world-print.ts';
import type { Unit } from '../sidecar/crs.ts';
import { tryHeader } from './base.ts';
import type { ImageHeader } from './directory.ts';
import type { Draft } from './draft.ts';
import { misfit } from './fit.ts';
import { cellIndex, type Layer } from './layers.ts';
import { layerOf, segmentStem } from './names.ts';
import type { Pattern } from './pattern.ts';
import type { Finding, Segment, Settings, Sheet } from './plan.ts';
import { type Inheritance, planSidecars } from './sidecars.ts';
import { dimensions } from './wording.ts';
import { planWorldFile, worldFileName } from './world.ts';

export interface SheetContext {
  readonly draft: Draft;
  readonly settings: Settings;
  readonly inherited: Inheritance;
  readonly pattern?: Pattern;
  readonly unit?: Unit;
  /** For a cut: what each new image will be. */
  readonly made?: ImageHeader;
}

/** To draw any part of a progressive JPEG, libjpeg holds 2 bytes for every sample of the whole. */
const LARGE_PROGRESSIVE_BYTES = 100 * 1024 * 1024;

const NOTHING: readonly Finding[] = [];

function imageFindings(file: string, header: ImageHeader | InputError): Finding[] {
  if (header instanceof InputError) return [{ code: 'unreadable-image', file, message: header.message }];
  if (!header.progressive || header.width * header.height * header.bands * 2 < LARGE_PROGRESSIVE_BYTES) return [];
  const message = `${file} is a large progressive JPEG (${dimensions(header)}), which QGIS may fail to draw. Export it with "Progressive" off.`;
  return [{ code: 'progressive', file, message }];
}

export function planSheet(context: SheetContext, grid: Grid, layer: Layer): Sheet {
  const { draft, settings, inherited, pattern, unit, made } = context;
  const { origin } = settings;
  const { divisor } = grid;
  const headers = new Map([...layer.images].map(([index, file]) => [index, tryHeader(draft.dir, file)]));
  const readable = [...headers.values()].flatMap((header) => orNothing(header) ?? []);
  const pixelSize = made ? undefined : settings.pixelSize?.value;
  const usual: Size =
    made ??
    majority(readable, ({ width, height }) => width * 2 ** 20 + height)[0] ??
    pixelsAt(grid, length(grid.base.across) / layer.scale);

  const planCell = (col: number, row: number): Segment => {
    const index = cellIndex(divisor, col, row);
    const existing = layer.images.get(index);
    const image = existing ?? `${segmentStem(layer.spelling, divisor, col, row, pattern)}.${layer.extension}`;
    const remade = made && !(existing && draft.keep);
    const read = remade ? made : headers.get(index);
    const header = orNothing(read);
    const pixels = pixelSize === undefined ? (header ?? usual) : pixelsAt(grid, pixelSize);
    const affine = placeCell(grid, col, row, pixels, origin);
    const lines = worldLines(affine, pixels);
    const hasImage = existing !== undefined || made !== undefined;
    if (!existing && !layer.fill) {
      const worldFile = worldFileName(image);
      return { col, row, image, hasImage, pixels, affine, lines, worldFile, state: 'no-image', findings: NOTHING };
    }

    const findings = read ? imageFindings(image, read) : [];
    if (made) draft.add(image, 'image', existing ? 'replace' : 'create');
    if (made && existing) findings.push({ code: 'image-exists', file: image, message: `${image} is already here.` });
    const unfit = header && !remade && misfit(header, usual, grid, pixelSize, unit);
    if (unfit) findings.push({ code: 'misfit', file: image, message: `${image} ${unfit}` });
    const world = planWorldFile(draft, { grid, col, row, image, pixels, origin, affine, lines, unit });
    if (world.finding) findings.push(world.finding);
    planSidecars(
      draft,
      inherited,
      { image, header, affine: world.affine, pixels, unit, isNew: world.state === 'new' },
      findings,
    );
    const state = remade && existing ? 'replace' : remade && world.state === 'unchanged' ? 'new' : world.state;
    const { worldFile } = world;
    return {
      col,
      row,
      image,
      hasImage,
      header,
      pixels,
      affine,
      lines,
      worldFile,
      state,
      findings: findings[0] ? findings : NOTHING,
    };
  };

  const segments = Array.from({ length: divisor ** 2 }, (_, i) =>
    planCell((i % divisor) + 1, Math.floor(i / divisor) + 1),
  );
  return { layer: layerOf(layer.spelling), grid, segments };
}
