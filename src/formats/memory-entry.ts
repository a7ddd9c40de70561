// One entry of a folder's memory. docs/development.md is its specification.

import { type Affine, determinant, fromGeoTransform, type Size, toGeoTransform } from '../geo/affine.ts';
import type { Grid } from '../geo/layout.ts';
import type { Origin, Window } from '../geo/window.ts';
import { parseStoredJson } from './stored-json.ts';
import { MAX_THUMBNAIL_SIDE, type Thumbnail } from './thumbnail.ts';

/** Each kind of entry has the version that brought it in, so that a release reads all that it can understand. */
const VERSIONS = { placed: 1, cut: 1, canvas: 1, searched: 1, 'left-out': 2 } as const;

export interface FileState {
  readonly bytes: number;
  readonly hash: string;
}

export interface Fingerprint extends FileState {
  /** While this is the same, so is the file, and it need not be read. If it differs, that says nothing. */
  readonly stamp?: string;
  /** The SHA-256 of the whole file, where `hash` is of samples. */
  readonly whole?: string;
}

/** A file that was made, removed or found right. */
export interface MadeFile {
  readonly name: string;
  readonly kind: string;
  readonly after?: FileState;
  readonly before?: FileState;
}

/** The choices that it takes to do the same again. */
export interface How {
  readonly origin?: Origin;
  readonly crs?: string;
  readonly sidecars?: boolean;
  /** The layer that it was cut into, or that it is one piece of. */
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
  /** `update` chose the cut, and so left out its transparent segments. */
  readonly skipClear?: boolean;
}

/** What a search was asked, as a hash, and what it said besides a ground. */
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
  /** Only a search that found nothing, or a picture that was left out, has none. */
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
  /** The time in the undo record of its write, if it had one. */
  readonly write?: string;
  /** A deed that is only planned has none. */
  readonly fingerprint?: Fingerprint;
  readonly files: readonly MadeFile[];
}

export function entryText({ geoTransform, ...entry }: MemoryEntry): string {
  // In the stored form, the geotransform is called `ground`.
  return `${JSON.stringify({ version: VERSIONS[entry.did], ...entry, ground: geoTransform && toGeoTransform(geoTransform) })}\n`;
}

type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === 'string';
const isFlag: Test = (value) => typeof value === 'boolean';
const isAmount: Test = (value) => Number.isFinite(value) && (value as number) >= 0;
const isName: Test = (value) => typeof value === 'string' && /^[^/\0]+$/.test(value);

function isWhole(most: number): Test {
  return (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= most;
}

function isOneOf(...words: unknown[]): Test {
  return (value) => words.includes(value);
}

function isListOf(test: Test): Test {
  return (value) => Array.isArray(value) && value.every(test);
}

function has(needed: Record<string, Test>, optional: Record<string, Test> = {}): Test {
  return (value) => {
    const fields = value as Record<string, unknown> | null;
    if (typeof fields !== 'object' || !fields) return false;
    return (
      Object.entries(needed).every(([key, test]) => test(fields[key])) &&
      Object.entries(optional).every(([key, test]) => fields[key] === undefined || test(fields[key]))
    );
  };
}

const SIZE = { width: isWhole(2 ** 31), height: isWhole(2 ** 31) };
const isWindow = has({ x: isAmount, y: isAmount, width: isAmount, height: isAmount });
const STATE = { bytes: isAmount, hash: isText };

const isEntry = has(
  {
    did: isOneOf(...Object.keys(VERSIONS)),
    file: isName,
    ...SIZE,
    fingerprint: has(STATE, { stamp: isText, whole: isText }),
    files: isListOf(has({ name: isName, kind: isText }, { after: has(STATE), before: has(STATE) })),
  },
  {
    write: isText,
    answered: isFlag,
    painted: isListOf(isWindow),
    thumbnail: has({
      width: isWhole(MAX_THUMBNAIL_SIDE),
      height: isWhole(MAX_THUMBNAIL_SIDE),
      window: isWindow,
      grey: isText,
    }),
    ground: (value) => isListOf(Number.isFinite)(value) && (value as number[]).length === 6,
    search: has({ key: isText }, { near: isAmount, showsTile: isFlag, turn: isAmount, repeats: isFlag }),
    how: has(
      {},
      {
        origin: isOneOf('exact', 'legacy'),
        crs: isText,
        sidecars: isFlag,
        layer: (value) => value === '' || isName(value),
        grid: has({ columns: isWhole(100), rows: isWhole(100) }),
        size: has(SIZE),
        overlap: isAmount,
        pixelSize: isAmount,
        format: isOneOf('jpg', 'png', 'tif'),
        resample: isOneOf('nearest', 'linear', 'cubic'),
        compression: isOneOf('deflate', 'jpeg'),
        quality: isWhole(100),
        skipBlank: isFlag,
        skipClear: isFlag,
      },
    ),
  },
);

/** Nothing if it is damaged, or of a later version: it may have come with the folder from anyone. */
export function parseEntry(text: string): MemoryEntry | undefined {
  const parsed = parseStoredJson(text) as Omit<MemoryEntry, 'geoTransform'> & { ground?: number[]; version?: unknown };
  if (!isEntry(parsed) || parsed.version !== VERSIONS[parsed.did]) return undefined;
  const { ground, ...entry } = parsed;
  const geoTransform = ground && fromGeoTransform(ground);
  const isSound = geoTransform ? determinant(geoTransform) !== 0 : entry.did === 'searched' || entry.did === 'left-out';
  return isSound ? { ...entry, geoTransform } : undefined;
}
