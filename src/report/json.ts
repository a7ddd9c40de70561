// The JSON that scripts rely on: fields may be added, never changed or removed. docs/output.md describes it.
import { escapeControls, hex } from '../common/text.ts';
import type { CheckReport } from '../plan/check.ts';
import { type Note, type Plan, plannedIn, type Step, type TilePlan } from '../plan/plan.ts';

const VERSION = 1;

/** JSON escapes only the C0 controls itself. */
export function stringify(value: unknown): string {
  return escapeControls(JSON.stringify(value), (code) => `\\u${hex(code, 4)}`);
}

/** An object whose arrays have an item to a line, so that a large plan is never one string. */
export function* jsonLines(
  fields: Record<string, unknown>,
  lists: Record<string, Iterable<unknown>>,
): Generator<string> {
  yield `${stringify(fields).slice(0, -1)},`;
  const entries = Object.entries(lists);
  for (const [index, [name, items]] of entries.entries()) {
    let held = `"${name}":[`;
    let first = true;
    for (const item of items) {
      yield first ? held : `${held},`;
      [held, first] = [`  ${stringify(item)}`, false];
    }
    yield `${held}]${index < entries.length - 1 ? ',' : '}'}`;
  }
}

function* mapped<T>(items: readonly T[], convert: (item: T) => unknown): Generator<unknown> {
  for (const item of items) yield convert(item);
}

function note({ code, tile, message, files }: Note): object {
  return { code, tile: tile ?? null, message, files };
}

function step({ source, distance }: Step): object {
  const from = source === 'image' ? { from: source, tile: null } : { from: source.side, tile: source.tile.name };
  return { ...from, distance: Number(distance.toPrecision(14)) };
}

function tile(plan: TilePlan, included: boolean): object {
  const { choices, across, down, crs, sheets } = plan;
  const segments = sheets.flatMap((sheet) =>
    plannedIn(sheet).map(({ col, row, image, hasImage, header, worldFile, state, lines }) => ({
      layer: sheet.layer,
      divisor: sheet.grid.divisor,
      col,
      row,
      image: hasImage ? image : null,
      width: header?.width ?? null,
      height: header?.height ?? null,
      worldFile,
      state,
      world: lines.map(Number),
    })),
  );
  return {
    base: choices.base.name,
    heldBack: !included,
    origin: choices.origin,
    across: step(across),
    down: step(down),
    crs: crs ? { name: crs.name, epsg: crs.epsg ?? null } : null,
    segments,
  };
}

/** `accepted` is the part of the plan that goes ahead. */
export function planJson(plan: Plan, accepted: Plan, written: boolean): Iterable<string> {
  const included = new Set(accepted.tiles);
  return jsonLines(
    { version: VERSION, command: plan.command, folder: plan.dir, written },
    {
      tiles: mapped(plan.tiles, (each) => tile(each, included.has(each))),
      files: mapped(accepted.files, ({ name, kind, action }) => ({ name, kind, action })),
      doubts: mapped(plan.doubts, note),
      notices: mapped(plan.notices, note),
      errors: mapped(plan.errors, note),
    },
  );
}

export function checkJson({ plan, images, faults, notices }: CheckReport): Iterable<string> {
  return jsonLines(
    { version: VERSION, command: 'check', folder: plan.dir, ok: faults.length === 0, images },
    {
      faults: mapped(faults, ({ code, tile, file, message, offset, fix }) => ({
        code,
        tile: tile ?? null,
        file,
        message,
        offset: offset ?? null,
        fix: fix ?? null,
      })),
      notices: mapped(notices, note),
    },
  );
}
