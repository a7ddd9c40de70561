// One entry of a folder's memory. docs/development.md is its specification.

import { type Affine, determinant, fromGeoTransform, type Size, toGeoTransform } from '../geo/affine.ts';
import type { Grid } from '../geo/layout.ts';
import type { Origin, Window } from '../geo/window.ts';
import { parseStoredJson } from './stored-json.ts';
import { MAX_THUMBNAIL_SIDE, type Thumbnail } from './thumbnail.ts';

/**
 * The format version that introduced each kind of entry. An older release can then still read the kinds that it knows.
 */
const VERSIONS = { placed: 1, cut: 1, canvas: 1, searched: 1, 'left-out': 2 } as const;

export interface FileState {
  readonly bytes: number;
  readonly hash: string;
}

export interface Fingerprint extends FileState {
  /** The file's size and times. If they are unchanged, the file need not be read. A change does not prove an edit. */
  readonly stamp?: string;
  /** The SHA-256 of the whole file. Set only if `hash` covers just samples of it. */
  readonly whole?: string;
}

/** A file that a write created, replaced, removed or found to be correct already. */
export interface MadeFile {
  readonly name: string;
  readonly kind: string;
  readonly after?: FileState;
  readonly before?: FileState;
}

/** The settings that are needed to repeat a placing or a cut. */
export interface How {
  readonly origin?: Origin;
  readonly crs?: string;
  readonly sidecars?: boolean;
  /** The layer that the picture was cut into, or is one piece of. */
  readonly layer?: string;
  readonly grid?: Grid;
  readonly size?: Size;
  readonly overlap?: number;
  readonly pixelSize?: number;
  readonly format?: 'jpg' | 'png' | 'tif';
  readonly resample?: 'nearest' | 'linear' | 'cubic';
  readonly compression?: 'deflate' | 'jpeg';
  readonly quality?: number;
  readonly skipBlank?: boolean;
  /** Whether `update` chose the cut, and so left out its transparent segments. */
  readonly skipClear?: boolean;
}

/** A remembered search: a hash of its question (`key`), and its result apart from the geotransform. */
export interface SearchNote {
  readonly key: string;
  readonly near?: number;
  readonly showsTile?: boolean;
  readonly turn?: number;
  readonly repeats?: boolean;
}

/** What was done with one picture. */
export interface HistoryEntry extends Size {
  readonly did: keyof typeof VERSIONS;
  readonly file: string;
  /** The picture's position. Undefined only for a search that found nothing, or a picture that was left out. */
  readonly geoTransform?: Affine;
  readonly how?: How;
  readonly search?: SearchNote;
  readonly thumbnail?: Thumbnail;
  /** For a picture that was placed whole: the rectangles of it that were painted, in its own pixels. */
  readonly painted?: readonly Window[];
  /** The user chose this position from several that fitted, so later exports of this name take it too. */
  readonly answered?: boolean;
}

export interface MemoryEntry extends HistoryEntry {
  /** The time in the undo record of the write that made this entry, if there was one. */
  readonly write?: string;
  /** Identifies the picture's contents. Undefined for an entry that is only planned. */
  readonly fingerprint?: Fingerprint;
  readonly files: readonly MadeFile[];
}

/** An entry in its stored form: one line of JSON. */
export function entryText({ geoTransform, ...entry }: MemoryEntry): string {
  // In the stored form, the geotransform is called `ground`.
  return `${JSON.stringify({ version: VERSIONS[entry.did], ...entry, ground: geoTransform && toGeoTransform(geoTransform) })}\n`;
}

type Validator = (value: unknown) => boolean;

const isText: Validator = (value) => typeof value === 'string';
const isFlag: Validator = (value) => typeof value === 'boolean';
const isNonNegative: Validator = (value) => Number.isFinite(value) && (value as number) >= 0;
const isName: Validator = (value) => typeof value === 'string' && /^[^/\0]+$/.test(value);

function isIntegerUpTo(most: number): Validator {
  return (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= most;
}

function isOneOf(...words: unknown[]): Validator {
  return (value) => words.includes(value);
}

function isListOf(test: Validator): Validator {
  return (value) => Array.isArray(value) && value.every(test);
}

/** A validator for an object with these required and optional fields. Other fields are allowed. */
function isObjectWith(required: Record<string, Validator>, optional: Record<string, Validator> = {}): Validator {
  return (value) => {
    const fields = value as Record<string, unknown> | null;
    if (typeof fields !== 'object' || !fields) return false;
    return (
      Object.entries(required).every(([key, test]) => test(fields[key])) &&
      Object.entries(optional).every(([key, test]) => fields[key] === undefined || test(fields[key]))
    );
  };
}

const SIZE = { width: isIntegerUpTo(2 ** 31), height: isIntegerUpTo(2 ** 31) };
const isWindow = isObjectWith({ x: isNonNegative, y: isNonNegative, width: isNonNegative, height: isNonNegative });
const STATE = { bytes: isNonNegative, hash: isText };

const isEntry = isObjectWith(
  {
    did: isOneOf(...Object.keys(VERSIONS)),
    file: isName,
    ...SIZE,
    fingerprint: isObjectWith(STATE, { stamp: isText, whole: isText }),
    files: isListOf(
      isObjectWith({ name: isName, kind: isText }, { after: isObjectWith(STATE), before: isObjectWith(STATE) }),
    ),
  },
  {
    write: isText,
    answered: isFlag,
    painted: isListOf(isWindow),
    thumbnail: isObjectWith({
      width: isIntegerUpTo(MAX_THUMBNAIL_SIDE),
      height: isIntegerUpTo(MAX_THUMBNAIL_SIDE),
      window: isWindow,
      grey: isText,
    }),
    ground: (value) => isListOf(Number.isFinite)(value) && (value as number[]).length === 6,
    search: isObjectWith(
      { key: isText },
      { near: isNonNegative, showsTile: isFlag, turn: isNonNegative, repeats: isFlag },
    ),
    how: isObjectWith(
      {},
      {
        origin: isOneOf('exact', 'legacy'),
        crs: isText,
        sidecars: isFlag,
        layer: (value) => value === '' || isName(value),
        grid: isObjectWith({ columns: isIntegerUpTo(100), rows: isIntegerUpTo(100) }),
        size: isObjectWith(SIZE),
        overlap: isNonNegative,
        pixelSize: isNonNegative,
        format: isOneOf('jpg', 'png', 'tif'),
        resample: isOneOf('nearest', 'linear', 'cubic'),
        compression: isOneOf('deflate', 'jpeg'),
        quality: isIntegerUpTo(100),
        skipBlank: isFlag,
        skipClear: isFlag,
      },
    ),
  },
);

/**
 * Parses a stored entry. Undefined if it is damaged or of a later version. Every field is validated, because the folder
 * may have come from someone else.
 */
export function parseEntry(text: string): MemoryEntry | undefined {
  const parsed = parseStoredJson(text) as Omit<MemoryEntry, 'geoTransform'> & { ground?: number[]; version?: unknown };
  if (!isEntry(parsed) || parsed.version !== VERSIONS[parsed.did]) return undefined;
  const { ground, ...entry } = parsed;
  const geoTransform = ground && fromGeoTransform(ground);
  const hasValidPosition = geoTransform
    ? determinant(geoTransform) !== 0
    : entry.did === 'searched' || entry.did === 'left-out';
  return hasValidPosition ? { ...entry, geoTransform } : undefined;
}
