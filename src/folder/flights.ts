// Sorts downloads into flights: sets of tiles that were photographed together, and so do not cover one another.
//
// Providers mark the flight in many ways, so no fixed rule is used. Tiles that cover the same area must be from
// different flights, and whatever tells those tiles apart (a year, another word, the pixel size) then sorts the rest.

import { groupBy, unique } from '../common/collections.ts';
import { fold, naturalSort } from '../common/text.ts';
import { length } from '../geo/affine.ts';
import { type Overlap, overlapsAmong } from '../geo/overlaps.ts';
import { area, type Window, windowOf } from '../geo/window.ts';
import { originalNameOfCopy } from '../names/names.ts';
import { yearsIn } from '../names/years.ts';
import { byteCount } from './fingerprint.ts';
import { nameTemplateOf, ON_THE_MAP } from './footprints.ts';
import { type PlacedTile, tileHeader } from './tile.ts';

export interface Flight {
  /** What tells it from the other flights, such as `2020`. It may be empty. */
  readonly label: string;
  readonly tiles: readonly PlacedTile[];
}

/** Neighbours in one flight may share up to this part of the smaller tile: raw frames overlap by 60% or more. */
const MAX_OVERLAP_IN_FLIGHT = 0.9;
/** The same limit for tiles that also differ in year, pixel size or form of name. On shifted grids they share 25% or more. */
const MAX_OVERLAP_IF_UNLIKE = 0.2;

interface Download {
  readonly tile: PlacedTile;
  /** In map coordinates. */
  readonly window: Window;
  readonly words: readonly string[];
  readonly pixelSize: number;
  readonly form: string;
  readonly year?: number;
}

/** A property that may tell flights apart. */
interface Trait {
  valueFor(download: Download): unknown;
  /** The label for the flight that this download is in. */
  labelFor(download: Download): string;
}

const YEAR: Trait = { valueFor: ({ year }) => year, labelFor: ({ year }) => String(year ?? 'undated') };
const PIXEL_SIZE: Trait = { valueFor: ({ pixelSize }) => pixelSize, labelFor: ({ pixelSize }) => `at ${pixelSize}` };
const FORM_OF_NAME: Trait = { valueFor: ({ form }) => form, labelFor: ({ words }) => words[0] ?? '' };
const WHOLE_NAME: Trait = { valueFor: ({ tile }) => tile, labelFor: ({ tile }) => tile.stem };

/** The word at this index of the name. A negative index counts from the end. */
function wordTrait(index: number): Trait {
  return { valueFor: ({ words }) => fold(words.at(index) ?? ''), labelFor: ({ words }) => words.at(index) ?? '' };
}

function wordsOf({ stem }: PlacedTile): string[] {
  return stem.match(/[\p{L}\p{M}\d]+/gu) ?? [];
}

/**
 * Gives a year to downloads whose names have the same form. A sheet number may look like a year, so a word counts only
 * if it is a year in every name, and a word that differs between two downloads of one area is preferred.
 */
function withYears(sameForm: readonly Download[]): Download[] {
  const yearAt = ({ words }: Download, index: number): number | undefined => yearsIn(words[index] ?? '')[0];
  const indexes = [...(sameForm[0]?.words.keys() ?? [])].filter((index) =>
    sameForm.every((download) => yearAt(download, index) !== undefined),
  );
  const rivals = indexes.length > 1 ? rivalsAmong(sameForm) : [];
  const differs = (index: number): boolean =>
    rivals.some(({ first, second }) => yearAt(first, index) !== yearAt(second, index));
  const yearIndex = indexes.find(differs) ?? indexes[0];
  return sameForm.map((download) =>
    yearIndex === undefined ? download : { ...download, year: yearAt(download, yearIndex) },
  );
}

function describe(tiles: readonly PlacedTile[]): Download[] {
  const downloads = tiles.map((tile) => ({
    tile,
    window: windowOf(ON_THE_MAP, tile.affine, tileHeader(tile) ?? { width: 0, height: 0 }),
    words: wordsOf(tile),
    pixelSize: Number(length(tile.affine.across).toPrecision(2)),
    form: nameTemplateOf(tile),
  }));
  return [...groupBy(downloads, ({ form }) => form).values()].flatMap(withYears);
}

/** Whether `copy` is the same photo as `original`: in another format, or duplicated by a file manager. */
function isCopyOf(copy: PlacedTile, original: PlacedTile): boolean {
  const originalStem = fold(original.stem);
  if ([originalStem, `${originalStem}-copy`].includes(fold(copy.stem))) return true;
  const bytes = ({ imageDir, image }: PlacedTile): number | undefined => byteCount(imageDir, image ?? '');
  return fold(originalNameOfCopy(copy.stem) ?? '') === originalStem && bytes(copy) === bytes(original);
}

/** The pairs of downloads that cannot be from the same flight. */
function rivalsAmong(downloads: readonly Download[]): Overlap<Download>[] {
  return overlapsAmong(downloads).filter(({ first, second, sharedArea }) => {
    const areAlike = first.year === second.year && first.pixelSize === second.pixelSize && first.form === second.form;
    const limit = areAlike ? MAX_OVERLAP_IN_FLIGHT : MAX_OVERLAP_IF_UNLIKE;
    if (sharedArea <= limit * Math.min(area(first.window), area(second.window))) return false;
    return !isCopyOf(first.tile, second.tile) && !isCopyOf(second.tile, first.tile);
  });
}

/** The year, if it separates any rivals. Otherwise the trait that separates the most rivals for each flight that it makes. */
function bestTrait(downloads: readonly Download[], rivals: readonly Overlap<Download>[]): Trait {
  const separated = ({ valueFor }: Trait): number =>
    rivals.filter(({ first, second }) => valueFor(first) !== valueFor(second)).length;
  if (separated(YEAR) > 0) return YEAR;
  const mostWords = downloads.reduce((most, { words }) => Math.max(most, words.length), 0);
  const words = Array.from({ length: mostWords }, (_, index) => [wordTrait(index), wordTrait(-1 - index)]).flat();
  const scored = [...words, PIXEL_SIZE, FORM_OF_NAME].map((trait) => ({
    trait,
    score: separated(trait) / unique(downloads.map(trait.valueFor)).length,
  }));
  const best = scored.reduce((best, each) => (each.score > best.score ? each : best), { trait: WHOLE_NAME, score: 0 });
  return best.trait;
}

/** The newest first, then the finest, then the last by name. */
function inDrawingOrder(groups: readonly Download[][], trait: Trait): Download[][] {
  const byName = naturalSort(groups, ([first]) => (first ? trait.labelFor(first) : '')).reverse();
  const year = ([first]: Download[]): number => (trait === YEAR ? (first?.year ?? 0) : 0);
  const pixelSize = ([first]: Download[]): number => first?.pixelSize ?? 0;
  return byName.sort((a, b) => year(b) - year(a) || pixelSize(a) - pixelSize(b));
}

function split(downloads: readonly Download[], label: string): Flight[] {
  const rivals = rivalsAmong(downloads);
  if (rivals.length === 0) return [{ label, tiles: downloads.map(({ tile }) => tile) }];
  const trait = bestTrait(downloads, rivals);
  const groups = inDrawingOrder([...groupBy(downloads, trait.valueFor).values()], trait);
  return groups.flatMap((group) => split(group, `${label} ${trait.labelFor(group[0] as Download)}`.trim()));
}

/** The flights of these tiles, the one to draw on top first. Tiles that do not cover one another make a single flight. */
export function flightsOf(tiles: readonly PlacedTile[]): Flight[] {
  return split(describe(tiles), '');
}
