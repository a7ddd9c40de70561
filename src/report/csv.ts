import { printable } from '../common/text.ts';
import { codeOf } from '../notes/notes.ts';
import type { CheckReport } from '../plan/check/faults.ts';
import { type Plan, plannedIn } from '../plan/plan.ts';

/** Escapes a CSV field. Text that starts like a formula gets an apostrophe, so that a spreadsheet does not run it. */
function csvField(value: string): string {
  const safe = printable(value).replace(/^\s*[-=+@]/, "'$&");
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** The CSV lines for a plan: a row for each segment, or a row for each file in a canvas, QGIS or undo plan. */
export function* planCsv(plan: Plan): Generator<string> {
  if (plan.kind === 'canvas' || plan.kind === 'qgis' || plan.kind === 'undo') {
    yield 'file,kind,action';
    for (const { name, kind, action } of plan.files) yield [csvField(name), kind, action].join();
    return;
  }
  yield 'base,layer,divisor,col,row,image,world_file,state,a,d,b,e,c,f,columns,rows';
  for (const { choices, layers } of plan.tiles) {
    for (const layer of layers) {
      const start = [csvField(choices.base.name), csvField(layer.name), layer.grid.columns];
      for (const { col, row, image, hasImage, worldFile, state, lines } of plannedIn(layer)) {
        yield [
          ...start,
          col,
          row,
          hasImage ? csvField(image) : '',
          csvField(worldFile),
          state,
          ...lines,
          layer.grid.columns,
          layer.grid.rows,
        ].join();
      }
    }
  }
}

/** The CSV lines for `check`: a row for each fault and each notice. */
export function* checkCsv({ faults, notices }: CheckReport): Generator<string> {
  yield 'level,code,tile,file,message,fix';
  for (const { kind, tile = '', file, message, fix = '' } of faults)
    yield ['fault', codeOf({ kind }), tile, file, message, fix].map(csvField).join();
  for (const { kind, tile = '', files, message } of notices)
    yield ['notice', codeOf({ kind }), tile, files[0] ?? '', message, ''].map(csvField).join();
}
