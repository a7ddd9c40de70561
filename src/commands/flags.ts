// The options that several commands share: how each is spelled, explained and read.

import { UsageError } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import { parseTypedCrs } from '../formats/crs/crs.ts';
import { parsePattern } from '../names/schemes/pattern.ts';
import type { Options } from './options.ts';
import { oneOf, parseGrid, parsePixelSize, parseSignedGrid, parseWhole } from './typed-values.ts';

export interface Flag {
  /** The option in Commander's syntax, such as `-b, --base <name>`. */
  readonly spelling: string;
  readonly help: string;
  /** The heading under which `--help` lists the option. */
  readonly group: string;
  readonly parse?: (text: string) => unknown;
  readonly aliases?: readonly string[];
  /** The environment variable that gives the option's default. */
  readonly env?: string;
}

/** Puts these options under one heading of `--help`. */
export function flagGroup<K extends string>(group: string, flags: Record<K, Omit<Flag, 'group'>>): Record<K, Flag> {
  const entries = Object.entries<Omit<Flag, 'group'>>(flags).map(([key, flag]) => [key, { ...flag, group }]);
  return Object.fromEntries(entries);
}

export const FLAG = {
  ...flagGroup('The tile (a name, with or without extension, or a path):', {
    base: { spelling: '-b, --base <name>', help: 'the tile to work from' },
    right: { spelling: '-r, --right <name>', help: 'the tile to its right (default: found from coordinates)' },
    left: { spelling: '-l, --left <name>', help: 'or the tile to its left' },
    down: { spelling: '-d, --down <name>', help: 'the tile below it (default: found from coordinates)' },
    up: { spelling: '-u, --up <name>', help: 'or the tile above it' },
  }),
  ...flagGroup('The grid:', {
    counter: {
      spelling: '-c, --counter <n>',
      help: "segments across and down, 1 to 100, or columns by rows as 3x2; also --count, --divisor (default: from the images' names, else 4)",
      parse: parseGrid,
      aliases: ['count', 'divisor'],
    },
    pixelsize: {
      spelling: '-p, --pixelsize <size>',
      help: "ground width of a segment's pixel, in map units (usually metres); also --pixel-size (default: measured from the images)",
      parse: parsePixelSize,
      aliases: ['pixel-size'],
    },
    overlap: {
      spelling: '--overlap <px>',
      help: 'the pixels that neighbouring pieces share',
      parse: (text) => parseWhole(text, LIMITS.side, 0),
    },
    origin: {
      spelling: '--origin <kind>',
      help: 'exact, or legacy to match a map made with the old spreadsheet (default: exact)',
      parse: oneOf(['exact', 'legacy']),
      env: 'SEGMENTS_TUI_ORIGIN',
    },
    pattern: {
      spelling: '--pattern <pattern>',
      help: "another splitter's names, from {base} {n} {col} {row} {rowup} {i}; {col0} and the like count from 0",
      parse: parsePattern,
      env: 'SEGMENTS_TUI_PATTERN',
    },
    verify: { spelling: '--verify', help: "compare each segment's pixels with its cell of the tile" },
    span: {
      spelling: '--span <n>',
      help: 'the image covers this many tiles, as 3x2, with -b at its top left',
      parse: parseSignedGrid,
    },
    all: { spelling: '--all', help: 'also write for cells that have no image' },
  }),
  ...flagGroup('Folders and sidecars:', {
    dir: { spelling: '-C, --dir <dir>', help: 'the folder to work in (default: the current one)' },
    tiles: { spelling: '--tiles <dir>', help: 'where the tiles are, if elsewhere', env: 'SEGMENTS_TUI_TILES' },
    crs: {
      spelling: '--crs <crs>',
      help: "the segments' CRS: an EPSG code, WKT, PROJ text or a .prj file (default: the base's)",
      // The path of a .prj file is passed on as text, and `Job` reads the file later.
      parse: (text) => (/\.prj$/i.test(text) ? text : parseTypedCrs(text)),
      env: 'SEGMENTS_TUI_CRS',
    },
    sidecars: { spelling: '--no-sidecars', help: 'write no .aux.xml, .xml or .prj' },
  }),
  ...flagGroup('Writing and output:', {
    yes: { spelling: '-y, --yes', help: 'write without asking' },
    dryRun: { spelling: '-n, --dry-run', help: 'print the plan and write nothing' },
    force: { spelling: '-f, --force', help: "accept the plan's doubts" },
    keep: { spelling: '-k, --keep', help: 'leave existing files, write only missing ones' },
    prune: { spelling: '--prune', help: 'remove the layers of exports that have been deleted or moved away' },
    faultsOnly: { spelling: '--faults-only', help: 'change only the files that check reports as faulty' },
    format: {
      spelling: '--format <format>',
      help: 'table, json, csv or geojson (default: table)',
      parse: oneOf(['table', 'json', 'csv', 'geojson']),
    },
    quiet: { spelling: '-q, --quiet', help: 'print no table, notices or progress' },
  }),
};

export const TILE_FLAGS = [FLAG.base, FLAG.right, FLAG.left, FLAG.down, FLAG.up];
export const COMMON_FLAGS = [FLAG.dir, FLAG.tiles, FLAG.yes, FLAG.dryRun, FLAG.force, FLAG.format, FLAG.quiet];
/** The options of every command that works out where segments lie. */
export const PLANNING_FLAGS = [
  FLAG.counter,
  FLAG.pixelsize,
  FLAG.overlap,
  FLAG.origin,
  FLAG.pattern,
  ...COMMON_FLAGS,
  FLAG.crs,
  FLAG.sidecars,
];

/** Throws `UsageError` if `--span` is given without `-b`, or with a negative number. */
export function requireBaseForSpan({ span, base }: Options): void {
  if (span && base === undefined) throw new UsageError('--span counts from the top-left tile: add -b NAME.');
  if (span && Math.min(span.columns, span.rows) < 0)
    throw new UsageError('--span counts right and down from -b, as in 3x2.');
}
