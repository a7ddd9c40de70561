import type { Screen } from './state.ts';

const LIST = 'Type to filter the list. ↑ ↓, PgUp, PgDn, Home and End move; Enter chooses.';
const NEIGHBOUR = [
  'A world file says where a tile starts, but not how large it is. The step to the next tile gives that, and so does the size of the tile’s own image.',
  'Neighbours are found from their coordinates, never from their names. The tile to the left or above serves as well as the one to the right or below.',
];
const REVIEW = [
  'y  writes. Nothing is written before that, and Enter never writes.',
  'o  switches the origin. Exact is where GDAL puts a segment. Legacy is the spreadsheet’s formula, for matching maps made with it.',
  'a  also writes for cells that have no image yet.',
  'k  keeps existing files instead of replacing them.',
  'e  sets the CRS by its EPSG code, where none is known.',
  'd  shows every doubt, notice and file in full.',
  'A doubt is something that may put a segment in the wrong place, or replace a file. It takes a second, typed yes.',
];

const TOPICS: Partial<Record<Screen['name'], readonly string[]>> = {
  base: [
    'The base is the downloaded tile that you scaled up and cut into segments. Each row shows the X and Y in its world file, and how many of its segment images still have no world file.',
    LIST,
    'When several tiles are waiting, Tab reviews them all at once.',
  ],
  neighbour: NEIGHBOUR,
  other: [...NEIGHBOUR, LIST],
  divisor: [
    'The divisor is the number of segments across the tile, and down it: 4 for a 4×4 grid. A name such as 92XJ7x4.3-92MKFx4.2 is column 3, row 2 of 4.',
  ],
  pixel: [
    'The pixel size is the width on the ground of one pixel of a segment, in the map’s own units. A 0.4 m tile scaled up 4 times has 0.1 m pixels.',
  ],
  review: [
    'Each cell shows its column and row, and the X and Y that will be written: the centre of its top-left pixel. Arrows move, and Tab shows the next layer. A cell marked ! has a doubt.',
    ...REVIEW,
    'c  cuts the segment images from the base’s image, if there are none.',
  ],
  batch: [
    'Tiles marked [x] will be written. Space leaves one out or takes it in; one with a doubt starts left out. Enter opens its grid.',
    ...REVIEW,
  ],
  files: ['These are the files that will change. y goes ahead, and d shows every notice in full.'],
  crs: [
    'The CRS tells QGIS what the coordinates mean. It is shown where the tile was downloaded, and is a code such as 3857 or 2193. Coordinates are never converted.',
  ],
  confirm: ['Read each doubt. If you are sure, type yes and press Enter. "segments-tui undo" takes a write back.'],
  done: [
    'Undo removes what the last write made and restores what it replaced. The command repeats the write without questions.',
  ],
};

export function helpFor({ name }: Screen): string[] {
  const topic = (TOPICS[name] ?? []).flatMap((text) => (/^\w {2}/.test(text) ? [text] : ['', text, '']));
  const all = [...topic, '', 'Esc goes back a step and keeps your answers. Ctrl+C leaves at any time.'];
  return all.filter((text, i) => text !== '' || (all[i - 1] ?? '') !== '');
}
