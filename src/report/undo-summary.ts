// Says in plain words which write an undo takes back, and what that does to the map.

import { unique } from '../common/collections.ts';
import { errorCode, InputError } from '../common/errors.ts';
import { listNames, printable } from '../common/text.ts';
import { newestRecordIn, type PastWrite, readPastWrite } from '../disk/last-write.ts';
import type { Action } from '../disk/planned-file.ts';
import { stemOf } from '../formats/file-types.ts';
import type { MemoryEntry } from '../formats/memory-entry.ts';
import { isTilesVrtName } from '../formats/qlr.ts';
import type { UndoPlan } from '../plan/plan.ts';
import { countFiles, joinWithAnd } from './file-counts.ts';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** A day in local time, as `12 Nov`. The year is added unless it is the current one. */
export function localDay(date: Date, now = new Date()): string {
  const year = date.getFullYear() === now.getFullYear() ? '' : ` ${date.getFullYear()}`;
  return `${date.getDate()} ${MONTHS[date.getMonth()]}${year}`;
}

/** A moment in local time, as `12 Nov 14:10`. */
function localTime(date: Date, now: Date): string {
  const clock = [date.getHours(), date.getMinutes()].map((part) => String(part).padStart(2, '0')).join(':');
  return `${localDay(date, now)} ${clock}`;
}

function pictureNames({ pictures }: PastWrite, ...kinds: MemoryEntry['did'][]): string[] {
  return unique(pictures.filter(({ did }) => kinds.includes(did)).map(({ file }) => stemOf(file)));
}

/** The tile that a recorded command names with `-b`, without the shell's quotes. */
function baseTileIn(command: string): string | undefined {
  const [, singleQuoted, doubleQuoted, bare] = / -b (?:'([^']+)'(?!\S)|"([^"]+)"(?!\S)|([^\s'"]+))/.exec(command) ?? [];
  return singleQuoted ?? doubleQuoted ?? bare;
}

/** What a write was, as in `the update of Mt Eden 1961`. */
function subjectOf(write: PastWrite): string {
  const word = /^segments-tui (\w+)/.exec(write.command)?.[1];
  const pictures = listNames(pictureNames(write, 'placed', 'cut'));
  const tile = baseTileIn(write.command);
  const hasImages = write.files.some(({ kind }) => kind === 'image');
  switch (word) {
    case 'update':
      return `the update of ${pictures || 'the map'}`;
    case 'canvas':
      return `the canvas ${listNames(pictureNames(write, 'canvas'))}`.trim();
    case 'place':
      return `the placing of ${pictures || 'pictures'}`;
    case 'qgis':
    case 'vrt':
      return 'the files for QGIS';
    case 'batch':
      return hasImages ? 'the batch cut' : 'the batch of world files';
    case 'cut':
      return `the cut of ${pictures || tile || 'a tile'}`;
    default:
      return `the world files for ${tile ?? 'a tile'}`;
  }
}

function labelOf(write: PastWrite, now: Date): string {
  const date = new Date(write.time);
  const when = Number.isNaN(date.getTime()) ? '' : `, ${localTime(date, now)}`;
  return printable(subjectOf(write) + when);
}

/**
 * A short name for the write that `undo` would take back, such as `the update of Mt Eden 1961, 12 Nov 14:10`, or
 * undefined if there is none. It reads no image, so it is cheap enough for a menu.
 */
export function lastWriteLabel(dir: string, now = new Date()): string | undefined {
  try {
    const recordFolder = newestRecordIn(dir);
    return recordFolder === undefined ? undefined : labelOf(readPastWrite(dir, recordFolder), now);
  } catch (error) {
    if (!(error instanceof InputError) && !errorCode(error)) throw error;
    // The undo itself explains what is wrong with the record.
    return 'the last write';
  }
}

/** Something that the user knows by name, and what the undo does to it. */
interface NamedChange {
  readonly noun: 'layer' | 'canvas';
  readonly name: string;
  readonly action: Action | undefined;
}

/** The layers and canvases that the undo affects. The layer of tiles is left out, as it is made again at any time. */
function namedChanges({ files }: UndoPlan, { pictures }: PastWrite): NamedChange[] {
  const actions = new Map(files.map(({ name, action }) => [name, action]));
  const changes = new Map<string, NamedChange>();
  const add = (noun: NamedChange['noun'], name: string, action: Action | undefined): void => {
    if (!changes.has(`${noun} ${name}`)) changes.set(`${noun} ${name}`, { noun, name, action });
  };
  for (const { name, kind, action } of files) {
    const changesLayer = action === 'remove' || action === 'create' || action === 'replace';
    if (kind === 'vrt' && changesLayer && !isTilesVrtName(name)) add('layer', stemOf(name), action);
  }
  for (const { did, file, how, files: made } of pictures) {
    const actionsOn = (wanted: string): (Action | undefined)[] =>
      made.filter(({ kind }) => kind === wanted).map(({ name }) => actions.get(name));
    if (did === 'canvas') add('canvas', stemOf(file), actions.get(file));
    if (did === 'placed') add('layer', how?.layer || stemOf(file), actionsOn('world')[0]);
    // A picture that was cut again with the same footprint has new segments under an unchanged VRT.
    if (did === 'cut' && how?.layer && actionsOn('image').includes('replace')) add('layer', how.layer, 'replace');
  }
  return [...changes.values()];
}

/** Each action, with its verb phrase in the singular and in the plural. */
const VERBS: readonly (readonly [Action, string, string])[] = [
  ['create', 'comes back', 'come back'],
  ['replace', 'returns to its earlier version', 'return to their earlier versions'],
  ['remove', 'is removed', 'are removed'],
];

/** Clauses such as `the layer K1961 is removed`, one for each action on layers or canvases. */
function clausesOnNames(changes: readonly NamedChange[]): string[] {
  const clauses: string[] = [];
  for (const [action, singular, plural] of VERBS) {
    for (const [noun, nouns] of [
      ['layer', 'layers'],
      ['canvas', 'canvases'],
    ]) {
      const names = changes
        .filter((change) => change.noun === noun && change.action === action)
        .map(({ name }) => name);
      if (names.length === 1) clauses.push(`the ${noun} ${names[0]} ${singular}`);
      if (names.length > 1) clauses.push(`the ${nouns} ${listNames(names)} ${plural}`);
    }
  }
  return clauses;
}

/** Clauses such as `16 world files are removed`, one for each action. */
function clausesOnFiles({ files }: UndoPlan): string[] {
  const clauses: string[] = [];
  for (const [action, singular, plural] of VERBS) {
    const affected = files.filter((file) => file.action === action);
    if (affected.length > 0) clauses.push(`${countFiles(affected)} ${affected.length === 1 ? singular : plural}`);
  }
  return clauses;
}

/**
 * What an undo does, as in `This undoes the update of K1961, 12 Nov 14:10. The layer K1961 is removed.` It counts files
 * where no layer or canvas is affected.
 */
export function describeUndo(plan: UndoPlan, now = new Date()): string {
  const { write } = plan;
  if (!write) return 'There is no write to undo.';
  const onNames = clausesOnNames(namedChanges(plan, write));
  const clauses = onNames.length > 0 ? onNames : clausesOnFiles(plan);
  const effect = printable(joinWithAnd(clauses)) || 'no file changes';
  return `This undoes ${labelOf(write, now)}. ${effect.charAt(0).toUpperCase()}${effect.slice(1)}.`;
}
