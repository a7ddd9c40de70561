// A menu of everything that `cut` can be told, each item showing its value.

import type { CutChoices, Settings } from '../../choices/choices.ts';
import { parseGrid, parseLayer, parseSize, parseWhole } from '../../commands/typed-values.ts';
import { LIMITS } from '../../common/limits.ts';
import { naturalSort } from '../../common/text.ts';
import { gridLabel, gridText } from '../../geo/layout.ts';
import { dimensions } from '../../geo/measure.ts';
import { defaultQuality } from '../../raster/encode/jpeg-quality.ts';
import { askToChoose, askToType, type MenuItem } from '../screens/prompts.tsx';
import type { State } from '../state.ts';

type Change = Partial<CutChoices> & Partial<Pick<Settings, 'grid' | 'overlap'>>;

interface Setting {
  readonly name: string;
  value(settings: Settings, cut: CutChoices): string;
  /** `done` takes the change, and opens the menu again. */
  ask(state: State, done: (state: State, change: Change) => State): State;
}

function typed(name: string, question: string, value: Setting['value'], parse: (text: string) => Change): Setting {
  return {
    name,
    value,
    ask: (state, done) => askToType(state, name, question, '', (next, text) => done(next, parse(text))),
  };
}

function chosen(name: string, value: Setting['value'], choices: (state: State) => [string, Change][]): Setting {
  return {
    name,
    value,
    ask: (state, done) =>
      askToChoose(
        state,
        name,
        `${name}:`,
        choices(state).map(([label, change]) => ({ label, choose: (next) => done(next, change) })),
      ),
  };
}

const FORMATS: [string, Change][] = [
  ['JPEG', { format: 'jpg', compression: undefined }],
  ['PNG', { format: 'png', compression: undefined }],
  ['TIFF', { format: 'tif', compression: undefined }],
  ['TIFF with JPEG compression', { format: 'tif', compression: 'jpeg' }],
];
const OWN_IMAGE = "the tile's own image";

function pictures({ lookout: { folder }, base }: State): [string, Change][] {
  const eras = base ? folder.imagesOf(base).flatMap(({ role, file }) => (role === 'era' ? file : [])) : [];
  const files = naturalSort([...eras, ...folder.withRole('loose', 'source', 'export')], String);
  return [
    [OWN_IMAGE, { mosaic: undefined, span: undefined }],
    ...files.map((name): [string, Change] => [name, { mosaic: { dir: folder.dir, name }, span: undefined }]),
  ];
}

const SETTINGS: readonly Setting[] = [
  chosen('Picture', (_, { mosaic }) => mosaic?.name ?? OWN_IMAGE, pictures),
  typed(
    'Layer',
    'The prefix of the new names, such as K1977. Leave it empty to take it from the picture’s name.',
    (_, { layer }) => layer ?? 'from its name',
    (text) => ({ layer: parseLayer(text) || undefined }),
  ),
  typed(
    'Divisor',
    'Segments across and down each tile: 4, or 3x2 for 3 columns by 2 rows.',
    ({ grid }, { size }) => (size ? 'as the size gives' : ((grid && gridText(grid)) ?? 'as the other layers, else 4')),
    (text) => ({ grid: text ? parseGrid(text) : undefined, size: undefined }),
  ),
  chosen(
    'Format',
    (_, cut) =>
      FORMATS.findLast(
        ([, { format, compression }]) => format === cut.format && (!compression || compression === cut.compression),
      )?.[0] ?? '',
    () => FORMATS,
  ),
  typed(
    'Size',
    'Pieces of a fixed size in pixels, in place of a divisor: 4096, or 4096x2048. Leave it empty for none.',
    (_, { size }) => (size ? dimensions(size) : 'as the divisor gives'),
    (text) => ({ size: text ? parseSize(text) : undefined }),
  ),
  typed(
    'Overlap',
    'The pixels that neighbouring pieces share. Leave it empty for none.',
    ({ overlap }) => (overlap ? `${overlap} pixels` : 'none'),
    (text) => ({ overlap: text ? parseWhole(text, LIMITS.side, 0) : undefined }),
  ),
  chosen(
    'Empty pieces',
    (_, { skipBlank }) => (skipBlank ? 'left out' : 'kept, though they show nothing'),
    () => [
      ['keep those that are all clear or one colour', { skipBlank: false }],
      ['leave them out', { skipBlank: true }],
    ],
  ),
  typed(
    'JPEG quality',
    'From 1 to 100. Leave it empty to cut without loss where that can be done.',
    (_, { quality, format }) => String(quality ?? `without loss if it can be, else ${defaultQuality(format)}`),
    (text) => ({ quality: text ? parseWhole(text, 100) : undefined }),
  ),
  typed(
    'Tiles covered',
    'How many tiles the picture covers, from the base at its top left: 3x2. Leave it empty to have that found.',
    (_, { span }) => (span ? gridLabel(span) : 'as found'),
    (text) => ({ span: text ? parseGrid(text) : undefined }),
  ),
];

/** Nothing changes until the user goes on to the review, which `onward` opens. */
export function askHowToCut(
  state: State,
  settings: Settings & { cut: CutChoices },
  onward: (state: State) => State,
  index = 0,
): State {
  const { page } = state;
  const shown = SETTINGS.filter(({ name }) => name !== 'Tiles covered' || settings.cut.mosaic);
  const items = shown.map((setting, i): MenuItem => {
    const done = (next: State, change: Change): State => {
      const { grid, overlap, ...cut } = { grid: settings.grid, overlap: settings.overlap, ...change };
      return askHowToCut(
        { ...next, page },
        { ...settings, grid, overlap, cut: { ...settings.cut, ...cut } },
        onward,
        i + 1,
      );
    };
    return {
      label: `${`${setting.name}:`.padEnd(16)}${setting.value(settings, settings.cut)}`,
      // Esc from the question comes back to this menu.
      choose: (next) => setting.ask(askHowToCut(next, settings, onward, i + 1), done),
    };
  });
  const review: MenuItem = { label: 'Review the cut', choose: (next) => onward({ ...next, settings }) };
  return askToChoose(state, 'Cutting', 'Choose a line to change it.', [review, ...items], index);
}
