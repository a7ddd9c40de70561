// The menu of cutting options. Each item shows its current value.

import type { CutChoices, Settings } from '../../choices/choices.ts';
import { parseGrid, parseLayer, parseSize, parseWhole } from '../../commands/typed-values.ts';
import { LIMITS } from '../../common/limits.ts';
import { naturalSort } from '../../common/text.ts';
import { gridLabel, gridText } from '../../geo/layout.ts';
import { dimensions } from '../../geo/measure.ts';
import { defaultQuality } from '../../raster/encode/jpeg-quality.ts';
import { askToChoose, askToType } from '../screens/prompts.tsx';
import type { MenuItem, State } from '../state.ts';

type Change = Partial<CutChoices> & Partial<Pick<Settings, 'grid' | 'overlap'>>;

interface CutOption {
  readonly name: string;
  value(settings: Settings, cut: CutChoices): string;
  /** `done` takes the change, and opens the menu again. */
  ask(state: State, done: (state: State, change: Change) => State): State;
}

interface TypedOption extends Omit<CutOption, 'ask'> {
  readonly question: string;
  readonly advice: string;
  parse(text: string): Change;
}

interface MenuOption extends Omit<CutOption, 'ask'> {
  readonly question: string;
  choices(state: State): readonly (readonly [label: string, change: Change])[];
}

function typedOption({ name, value, question, advice, parse }: TypedOption): CutOption {
  const ask: CutOption['ask'] = (state, done) =>
    askToType(state, { title: name, question, advice, answer: (next, text) => done(next, parse(text)) });
  return { name, value, ask };
}

function menuOption({ name, value, question, choices }: MenuOption): CutOption {
  const ask: CutOption['ask'] = (state, done) => {
    const items = choices(state).map(([label, change]): MenuItem => ({ label, choose: (next) => done(next, change) }));
    return askToChoose(state, { title: name, question, items });
  };
  return { name, value, ask };
}

const FORMATS: [string, Change][] = [
  ['JPEG', { format: 'jpg', compression: undefined }],
  ['PNG', { format: 'png', compression: undefined }],
  ['TIFF', { format: 'tif', compression: undefined }],
  ['TIFF with JPEG compression', { format: 'tif', compression: 'jpeg' }],
];
const OWN_IMAGE = 'the tile’s own image';

function pictures({ job, base }: State): [string, Change][] {
  const folder = job.scanned;
  const eras = base ? folder.imagesOf(base).filter(({ role }) => role === 'era') : [];
  const files = naturalSort([...eras.map(({ file }) => file), ...folder.withRole('loose', 'source', 'export')], String);
  return [
    [OWN_IMAGE, { mosaic: undefined, span: undefined }],
    ...files.map((name): [string, Change] => [name, { mosaic: { dir: folder.dir, name }, span: undefined }]),
  ];
}

function formatName({ format, compression }: CutChoices): string {
  if (format === 'tif') return compression === 'jpeg' ? 'TIFF with JPEG compression' : 'TIFF';
  return format === 'png' ? 'PNG' : 'JPEG';
}

function divisorText({ grid }: Settings, { size }: CutChoices): string {
  if (size) return 'follows from the size';
  return grid ? gridText(grid) : 'like the other layers, or 4';
}

const OPTIONS: readonly CutOption[] = [
  menuOption({
    name: 'Picture',
    question: 'Which picture do you want to cut?',
    value: (_, { mosaic }) => mosaic?.name ?? OWN_IMAGE,
    choices: pictures,
  }),
  typedOption({
    name: 'Layer',
    question: 'What should the new names start with?',
    advice: 'For example K1977. Leave it empty to take it from the picture’s name.',
    value: (_, { layer }) => layer ?? 'from the picture’s name',
    parse: (text) => ({ layer: parseLayer(text) || undefined }),
  }),
  typedOption({
    name: 'Divisor',
    question: 'How many segments across and down each tile?',
    advice: 'For example 4, or 3x2 for 3 across and 2 down.',
    value: divisorText,
    parse: (text) => ({ grid: text ? parseGrid(text) : undefined, size: undefined }),
  }),
  menuOption({
    name: 'Format',
    question: 'Which format should the segments have?',
    value: (_, cut) => formatName(cut),
    choices: () => FORMATS,
  }),
  typedOption({
    name: 'Size',
    question: 'How many pixels should each piece have?',
    advice: 'For example 4096, or 4096x2048. This takes the place of the divisor. Leave it empty to use the divisor.',
    value: (_, { size }) => (size ? dimensions(size) : 'follows from the divisor'),
    parse: (text) => ({ size: text ? parseSize(text) : undefined }),
  }),
  typedOption({
    name: 'Overlap',
    question: 'How many pixels should neighbouring pieces share?',
    advice: 'Leave it empty for none.',
    value: ({ overlap }) => (overlap ? `${overlap} pixels` : 'none'),
    parse: (text) => ({ overlap: text ? parseWhole(text, LIMITS.side, 0) : undefined }),
  }),
  menuOption({
    name: 'Empty pieces',
    question: 'Keep pieces that are transparent or all one colour?',
    value: (_, { skipBlank }) => (skipBlank ? 'left out' : 'kept'),
    choices: () => [
      ['Keep them', { skipBlank: false }],
      ['Leave them out', { skipBlank: true }],
    ],
  }),
  typedOption({
    name: 'JPEG quality',
    question: 'Which JPEG quality, from 1 to 100?',
    advice: 'Leave it empty to cut without loss where that is possible.',
    value: (_, { quality, format }) => String(quality ?? `lossless if possible, or ${defaultQuality(format)}`),
    parse: (text) => ({ quality: text ? parseWhole(text, 100) : undefined }),
  }),
];

/** Offered only when a picture other than the tile's own image is cut. */
const SPAN_OPTION = typedOption({
  name: 'Tiles covered',
  question: 'How many tiles does the picture cover?',
  advice: 'Count from the base at its top left: 3x2 is 3 across and 2 down. Leave it empty to have that worked out.',
  value: (_, { span }) => (span ? gridLabel(span) : 'worked out'),
  parse: (text) => ({ span: text ? parseGrid(text) : undefined }),
});

type CutSettings = Settings & { readonly cut: CutChoices };

function withChange(settings: CutSettings, change: Change): CutSettings {
  const { grid, overlap, ...cut } = { grid: settings.grid, overlap: settings.overlap, ...change };
  return { ...settings, grid, overlap, cut: { ...settings.cut, ...cut } };
}

/** The settings take effect only when the user goes on to the review, which `openReview` opens. */
export function askHowToCut(
  state: State,
  settings: CutSettings,
  openReview: (state: State) => State,
  cursor = 0,
): State {
  const { page } = state;
  const options = settings.cut.mosaic ? [...OPTIONS, SPAN_OPTION] : OPTIONS;
  const items = options.map((option, index): MenuItem => {
    const showMenu = (next: State, change: Change = {}): State =>
      askHowToCut({ ...next, page }, withChange(settings, change), openReview, index + 1);
    return {
      label: option.name,
      detail: option.value(settings, settings.cut),
      // The question is opened over this menu, so that Esc comes back to it.
      choose: (next) => option.ask(showMenu(next), showMenu),
    };
  });
  const review: MenuItem = { label: 'Review the cut', choose: (next) => openReview({ ...next, settings }) };
  return askToChoose(state, { title: 'Cut', question: 'How should it be cut?', items: [review, ...items], cursor });
}
