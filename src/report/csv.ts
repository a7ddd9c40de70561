import { printable } from '../common/text.ts';
import type { CheckReport } from '../plan/check.ts';
import { type Plan, plannedIn } from '../plan/plan.ts';

/** A spreadsheet would run text that starts like a formula, so that gets an apostrophe. */
function text(value: string): string {
  const safe = printable(value).replace(/^\s*[-=+@]/, "'$&");
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export function* planCsv(plan: Plan): Generator<string> {
  if (plan.command === 'undo' || plan.command === 'vrt') {
    yield 'file,kind,action';
    for (const { name, kind, action } of plan.files) yield [text(name), kind, action].join();
    return;
  }
  yield 'base,layer,divisor,col,row,image,world_file,state,a,d,b,e,c,f';
  for (const { choices, sheets } of plan.tiles) {
    for (const sheet of sheets) {
      const start = [text(choices.base.name), text(sheet.layer), sheet.grid.divisor];
      for (const { col, row, image, hasImage, worldFile, state, lines } of plannedIn(sheet)) {
        yield [...start, col, row, hasImage ? text(image) : '', text(worldFile), state, ...lines].join();
      }
    }
  }
}

export function* checkCsv({ faults, notices }: CheckReport): Generator<string> {
  yield 'level,code,tile,file,message,fix';
  for (const { code, tile = '', file, message, fix = '' } of faults)
    yield ['fault', code, tile, file, message, fix].map(text).join();
  for (const { code, tile = '', files, message } of notices)
    yield ['notice', code, tile, files[0] ?? '', message, ''].map(text).join();
}
