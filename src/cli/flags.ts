// Every option, as it is spelled, explained and read.
import { InputError } from '../common/errors.ts';
import { parsePattern } from '../plan/pattern.ts';
import type { Command as Name } from '../plan/plan.ts';
import { parseDivisor, parseLayer, parsePixelSize, parseWhole } from '../plan/values.ts';
import { parseEpsg } from '../sidecar/crs.ts';

export interface Flag {
  readonly flags: string;
  readonly help: string;
  /** The commands that it means something to. */
  readonly for: readonly Name[];
  readonly parse?: (text: string) => unknown;
  readonly aliases?: readonly string[];
  /** The variable that holds a standing choice. */
  readonly env?: string;
}

const ONE_TILE: Name[] = ['write', 'check', 'cut'];
const PLANNERS: Name[] = [...ONE_TILE, 'batch', 'vrt'];
const EVERY: Name[] = [...PLANNERS, 'undo'];

function oneOf(choices: readonly string[], synonyms: Record<string, string> = {}): (text: string) => string {
  return (text) => {
    const choice = Object.entries(synonyms).find(([word]) => word === text.toLowerCase())?.[1] ?? text.toLowerCase();
    if (choices.includes(choice)) return choice;
    throw new InputError(`"${text}" is not one of ${choices.join(', ')}.`);
  };
}

export const GROUPS: Record<string, Flag[]> = {
  'The tile (a name, with or without extension, or a path):': [
    { flags: '-b, --base <name>', help: 'the tile that was divided', for: ONE_TILE },
    { flags: '-r, --right <name>', help: 'the tile to its right (default: found from coordinates)', for: ONE_TILE },
    { flags: '-l, --left <name>', help: 'or the tile to its left', for: ONE_TILE },
    { flags: '-d, --down <name>', help: 'the tile below it (default: found from coordinates)', for: ONE_TILE },
    { flags: '-u, --up <name>', help: 'or the tile above it', for: ONE_TILE },
  ],
  'The grid:': [
    {
      flags: '-c, --counter <n>',
      help: "segments across and down, 1 to 100; also --count, --divisor (default: from the images' names, else 4)",
      for: PLANNERS,
      parse: parseDivisor,
      aliases: ['count', 'divisor'],
    },
    {
      flags: '-p, --pixelsize <size>',
      help: "ground width of a segment's pixel, in map units (metres as a rule); also --pixel-size (default: measured from the images)",
      for: PLANNERS,
      parse: parsePixelSize,
      aliases: ['pixel-size'],
    },
    {
      flags: '--origin <kind>',
      help: "exact, or the spreadsheet's legacy (default: exact)",
      for: PLANNERS,
      parse: oneOf(['exact', 'legacy']),
      env: 'SEGMENTS_TUI_ORIGIN',
    },
    { flags: '--all', help: 'also write for cells that have no image', for: ['write', 'batch', 'cut'] },
    {
      flags: '--pattern <pattern>',
      help: "another splitter's names, from {base} {n} {col} {row} {col0} {row0}",
      for: PLANNERS,
      parse: parsePattern,
      env: 'SEGMENTS_TUI_PATTERN',
    },
  ],
  'Folders and sidecars:': [
    { flags: '-C, --dir <dir>', help: 'the folder to work in (default: the current one)', for: EVERY },
    { flags: '--tiles <dir>', help: 'where the tiles are, if elsewhere', for: EVERY, env: 'SEGMENTS_TUI_TILES' },
    {
      flags: '--crs <EPSG:code>',
      help: "the segments' CRS (default: the base's)",
      for: PLANNERS,
      parse: parseEpsg,
      env: 'SEGMENTS_TUI_CRS',
    },
    { flags: '--no-sidecars', help: 'write no .aux.xml, .xml or .prj', for: PLANNERS },
  ],
  'Writing and output:': [
    { flags: '-y, --yes', help: 'write without asking', for: EVERY },
    { flags: '-n, --dry-run', help: 'print the plan and write nothing', for: EVERY },
    { flags: '-f, --force', help: "accept the plan's doubts", for: EVERY },
    {
      flags: '-k, --keep',
      help: 'leave existing files, write only missing ones',
      for: ['write', 'batch', 'vrt', 'cut'],
    },
    { flags: '--faults-only', help: 'change only the files that check finds fault with', for: ['write', 'batch'] },
    {
      flags: '--format <format>',
      help: 'table, json, csv or geojson (default: table)',
      for: EVERY,
      parse: oneOf(['table', 'json', 'csv', 'geojson']),
    },
    { flags: '-q, --quiet', help: 'print no table, notices or progress', for: EVERY },
  ],
  'For cut:': [
    {
      flags: '--image <file>',
      help: "a finished mosaic of the base's ground (default: scale the base's own image)",
      for: ['cut'],
    },
    {
      flags: '--layer <name>',
      help: "the prefix of the new names (default: from the image's name)",
      for: ['cut'],
      parse: parseLayer,
    },
    {
      flags: '--image-format <format>',
      help: 'jpg, png or tif (default: jpg)',
      for: ['cut'],
      parse: oneOf(['jpg', 'png', 'tif'], { jpeg: 'jpg', tiff: 'tif' }),
    },
    {
      flags: '--quality <n>',
      help: 'JPEG quality, 1 to 100 (default: 90)',
      for: ['cut'],
      parse: (text) => parseWhole(text, 100),
    },
    {
      flags: '--resample <method>',
      help: 'nearest, linear or cubic (default: cubic)',
      for: ['cut'],
      parse: oneOf(['nearest', 'linear', 'cubic'], { near: 'nearest', bilinear: 'linear' }),
    },
  ],
};
