// The JSON that scripts rely on: fields may be added, never changed or removed. docs/reference/output.md describes it.

import { escapeControls, hex } from '../common/text.ts';
import type { Extent } from '../folder/tile-size.ts';
import { codeOf, type Note } from '../notes/notes.ts';
import type { CheckReport } from '../plan/check/faults.ts';
import { type Part, type Plan, plannedIn, segmentsOf, type TilePlan } from '../plan/plan.ts';

const VERSION = 1;

/** `JSON.stringify` with all control characters escaped. By itself it escapes only the C0 range. */
export function stringify(value: unknown): string {
  return escapeControls(JSON.stringify(value), (code) => `\\u${hex(code, 4)}`);
}

/** Yields one JSON object line by line, with one array item on each line, so that a large plan is never one string. */
export function* jsonLines(
  fields: Record<string, unknown>,
  lists: Record<string, Iterable<unknown>>,
): Generator<string> {
  yield `${stringify(fields).slice(0, -1)},`;
  const entries = Object.entries(lists);
  for (const [index, [name, items]] of entries.entries()) {
    // Each line is held back until it is known whether a comma must follow it.
    let pendingLine = `"${name}":[`;
    let isFirstItem = true;
    for (const item of items) {
      yield isFirstItem ? pendingLine : `${pendingLine},`;
      pendingLine = `  ${stringify(item)}`;
      isFirstItem = false;
    }
    yield `${pendingLine}]${index < entries.length - 1 ? ',' : '}'}`;
  }
}

/** Like `Array.map`, but converts each item only when it is needed. */
function* lazyMap<T>(items: readonly T[], convert: (item: T) => unknown): Generator<unknown> {
  for (const item of items) yield convert(item);
}

function noteJson({ kind, tile, message, files }: Note): object {
  return { code: codeOf({ kind }), tile: tile ?? null, message, files };
}

function extentJson({ source, distance }: Extent): object {
  return { from: source.from, tile: source.tile?.name ?? null, distance: Number(distance.toPrecision(14)) };
}

function tile(plan: TilePlan, included: boolean): object {
  const { choices, across, down, layers } = plan;
  const { crs } = plan.base;
  const segments = layers.flatMap((layer) =>
    plannedIn(layer).map(({ col, row, image, hasImage, header, worldFile, state, lines, match }) => ({
      layer: layer.name,
      divisor: layer.grid.columns,
      ...layer.grid,
      col,
      row,
      image: hasImage ? image : null,
      width: header?.width ?? null,
      height: header?.height ?? null,
      worldFile,
      state,
      world: lines.map(Number),
      match: choices.verify ? (match ?? 'unknown') : undefined,
    })),
  );
  return {
    base: choices.base.name,
    heldBack: !included,
    origin: choices.origin,
    across: extentJson(across),
    down: extentJson(down),
    crs: crs ? { name: crs.name, epsg: crs.epsg ?? null } : null,
    segments,
  };
}

/** The JSON entries for the exported files in one part of an update. */
function exportsOf({ exports, action, idle, included }: Part): object[] {
  if (!exports || idle === 'gone') return [];
  const { files, state, renamedFrom } = exports;
  return files.map((file) => ({ file, state, renamedFrom, action, heldBack: action !== 'none' && !included }));
}

/** The JSON lines for a plan. `accepted` is the part of the plan that is not held back. */
export function planJson(command: string, plan: Plan, accepted: Plan, written: boolean): Iterable<string> {
  const included = new Set(accepted.tiles);
  return jsonLines(
    { version: VERSION, command, folder: plan.dir, written },
    {
      tiles: lazyMap(plan.tiles, (each) => tile(each, included.has(each))),
      ...(plan.kind === 'update' && { exports: plan.parts.flatMap(exportsOf) }),
      files: lazyMap(accepted.files, ({ name, kind, action }) => ({ name, kind, action })),
      doubts: lazyMap(plan.doubts, noteJson),
      notices: lazyMap(plan.notices, noteJson),
      errors: lazyMap(plan.errors, noteJson),
    },
  );
}

/** For each segment image, the result of comparing its pixels with its tile. */
function* matches({ tiles }: Plan): Generator<object> {
  for (const plan of tiles) {
    for (const { image, hasImage, match = 'unknown' } of segmentsOf(plan))
      if (hasImage) yield { tile: plan.name, image, match };
  }
}

export function checkJson({ plan, images, faults, notices }: CheckReport): Iterable<string> {
  const verified = plan.tiles[0]?.choices.verify;
  return jsonLines(
    { version: VERSION, command: 'check', folder: plan.dir, ok: faults.length === 0, images },
    {
      faults: lazyMap(faults, ({ kind, tile, file, message, offset, fix }) => ({
        code: codeOf({ kind }),
        tile: tile ?? null,
        file,
        message,
        offset: offset ?? null,
        fix: fix ?? null,
      })),
      notices: lazyMap(notices, noteJson),
      ...(verified && { segments: matches(plan) }),
    },
  );
}
