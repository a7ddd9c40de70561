// Exports that fit more than one position. Positions are [x, y, scale], in tile pixels from A-1's corner.
import { describe, expect, test } from 'vitest';
import { placementOf, questionBySize } from '../../src/identify/placement/placement.ts';
import { rivalNotices } from '../../src/identify/placement/recheck.ts';
import { at, cluesIn, InMemoryDirectory, kinds, Scene, where } from '../support/scene.ts';

const WEST = at(0, 0);
const MIDDLE = at(100, 0);
const EAST = at(200, 0);
const ABBREVIATED = 'Union Jct 1985.png';
const YARD = 'Yard 1985.png';

const unionCanvases = () => new Scene().canvas('Union', WEST).canvas('Union Junction', EAST);
const yardCanvases = () => new Scene().canvas('Yard', at(100, 100), 100).canvas('Yard big', WEST, 200);

/** Numbered pictures of one size, beside a canvas of 400×200. */
function numbered(names, width, height) {
  const scene = new Scene().canvas('Station', WEST, 400, 200);
  for (const name of names) scene.picture(name, width, height);
  return scene;
}
const QUARTERS = [1, 2, 3, 4].map((number) => `Station 1942_${number}.jpg`);

/** The parts of a picture's placement that these tests compare, or undefined if it has none. */
function placed(scene, name, hints?) {
  const placement = placementOf(cluesIn(scene, name, hints));
  return (
    placement && {
      at: where(placement.affine),
      notes: kinds(placement.notes),
      message: placement.notes[0]?.message,
      labels: placement.question?.candidates.map(({ label }) => label),
      question: placement.question,
      answered: placement.toRemember.answered,
    }
  );
}

/** The files that one list of a picture's known positions comes from. */
const knownFrom = (scene, name, list) => cluesIn(scene, name).known[list].map(({ from }) => from);

describe('a name that is closer to another canvas', () => {
  test.each(['Union Jct 1985', 'union_junc-1985', 'Union Juntcion 1985', 'Junction Union 1985', 'Union 1985 junction'])(
    '%s is a doubt that names both canvases',
    (stem) => {
      const result = placed(unionCanvases().picture(`${stem}.png`, 200), `${stem}.png`);
      expect(result).toMatchObject({ at: [200, 0, 1], notes: ['same-size'], labels: ['Union Junction', 'Union'] });
      expect(result.message).toMatch(/canvas Union Junction was made.*canvas Union was made/);
    },
  );

  test.each([
    [{ near: 4 }, ['same-size']],
    [{}, []],
  ])('after a match %j with a layer on the other canvas, the notes are %j', (how, notes) => {
    const scene = unionCanvases().picture(ABBREVIATED, 200).found(ABBREVIATED, WEST, how, 'onLayers');
    expect(placed(scene, ABBREVIATED).notes).toEqual(notes);
  });

  test.each([
    ['Union 1985', 0],
    ['Union 1985 final', 0],
    ['Union 1985 copy 2', 0],
    ['Union 1985 j', 0],
    ['Union Junction 1985', 200],
    ['Union Junction 1985 final', 200],
  ])('%s has no rival', (stem, x) => {
    const result = placed(unionCanvases().picture(`${stem}.png`, 200), `${stem}.png`);
    expect(result).toMatchObject({ at: [x, 0, 1], notes: [], question: undefined });
  });

  test('a canvas that the size does not fit is not a rival, and nor is one in the same place', () => {
    const withJunction = (...made) => new Scene().canvas('Union', WEST).canvas('Union Junction', ...made);
    for (const scene of [withJunction(EAST, 200, 100), withJunction(WEST)])
      expect(placed(scene.picture(ABBREVIATED, 200), ABBREVIATED)).toMatchObject({ at: [0, 0, 1], notes: [] });
  });

  test.each([0, 200])('tiles that show in the picture at %i settle it', (x) => {
    const scene = unionCanvases().picture(ABBREVIATED, 200).found(ABBREVIATED, at(x, 0));
    expect(placed(scene, ABBREVIATED)).toMatchObject({ at: [x, 0, 1], notes: [], question: undefined, answered: true });
  });

  test('slices have the same rivals, under the same ids', () => {
    const slices = ['Union Jct 1985-0-0.png', 'Union Jct 1985-1-0.png'];
    const scene = unionCanvases().picture(slices[0], 120, 200).picture(slices[1], 80, 200);
    const answer = placed(scene, slices[0]).question.candidates[1].id;
    expect(placed(scene, slices[1])).toMatchObject({ at: [320, 0, 1], notes: ['same-size'] });
    expect(placed(scene, slices[1], { answer })).toMatchObject({ at: [120, 0, 1], notes: [] });
  });
});

describe('a multiple of the named canvas', () => {
  test('that has exactly the size of a related canvas stays on the named one, with a notice that names both', () => {
    const result = placed(yardCanvases().picture(YARD, 200), YARD);
    expect(result).toMatchObject({ at: [100, 100, 2], notes: ['by-name'], answered: undefined });
    expect(result.message).toMatch(/canvas Yard was made.*canvas Yard big was made/);
    expect(result.question.candidates).toMatchObject([
      { label: 'Yard', scale: 2, tiles: ['B-2'], size: { width: 200, height: 200 } },
      { label: 'Yard big', scale: 1, geoTransform: WEST },
    ]);
  });

  test.each([
    [
      'has the size of an unrelated canvas',
      () => new Scene().canvas('Yard', at(100, 100), 100).canvas('Mill', WEST),
      200,
    ],
    ['is a multiple of the related canvas too', yardCanvases, 400],
    ['is the canvas at its own size', yardCanvases, 100],
  ])('that %s raises nothing', (_, scene, side) => {
    const result = placed(scene().picture(YARD, side), YARD);
    expect(result).toMatchObject({ at: [100, 100, side / 100], notes: [], question: undefined });
  });

  test('that has grown since the last export, with no pixels to show how, gets a notice', () => {
    const scene = new Scene().canvas('Yard', WEST, 100).picture(YARD, 100).placed(YARD, WEST).picture(YARD, 200);
    expect(placed(scene, YARD)).toMatchObject({ at: [0, 0, 2], notes: ['by-name'] });
  });

  test('that has both grown and the size of a related canvas gets a notice for each', () => {
    const scene = yardCanvases().picture(YARD, 100).placed(YARD, at(100, 100)).picture(YARD, 200);
    expect(placed(scene, YARD)).toMatchObject({ at: [100, 100, 2], notes: ['by-name', 'by-name'] });
  });

  test.each([
    ['it has the size of that canvas', yardCanvases, YARD, ['Yard big.jpg']],
    ['that canvas is already a closer one', yardCanvases, 'Yard bg 1985.png', []],
    ['both cover the same area', () => new Scene().canvas('Yard', WEST, 100).canvas('Yard big', at(0, 0, 2)), YARD, []],
    ['the named canvas has also been made at its size', () => yardCanvases().canvas('Yard', EAST), YARD, []],
    [
      'it is only a crop of the named canvas',
      () => new Scene().canvas('Yard', EAST, 300).canvas('Yard big', WEST),
      YARD,
      [],
    ],
  ])('whether a related canvas is a rival when %s', (_, scene, name, expected) => {
    expect(knownFrom(scene().picture(name, 200), name, 'byRelatedName')).toEqual(expected);
  });
});

describe('numbered pictures that together have the size of their canvas', () => {
  test('are each a doubt, in their own quarter, with advice to export the whole canvas', () => {
    const results = QUARTERS.map((name) => placed(numbered(QUARTERS, 200, 100), name));
    expect(results.map(({ at }) => at)).toEqual([
      [0, 0, 1],
      [200, 0, 1],
      [0, 100, 1],
      [200, 100, 1],
    ]);
    for (const result of results)
      expect(result).toMatchObject({ notes: ['same-size'], message: expect.stringContaining('whole canvas') });
    expect(results[1].labels).toEqual(['Station, row 1, column 2', 'Station, row 2, column 1', 'Station']);
  });

  test.each([
    ['count from 0', ['Station 1942 0.jpg', 'Station 1942 1.jpg'], 200, 200, [200, 0, 1]],
    ['have leading zeros', ['Station 1942_01.jpg', 'Station 1942_02.jpg'], 400, 100, [0, 100, 1]],
    ['are numbered in brackets', ['Station (1).jpg', 'Station (2).jpg'], 200, 200, [200, 0, 1]],
    ['have lost a pixel each', ['Station_1.jpg', 'Station_2.jpg', 'Station_3.jpg'], 133, 200, [266, 0, 1]],
    ['are pieces of an enlarged canvas', ['Station_1.jpg', 'Station_2.jpg'], 400, 400, [200, 0, 2]],
  ])('may %s', (_, names, width, height, expected) => {
    expect(placed(numbered(names, width, height), names.at(-1))).toMatchObject({ at: expected, notes: ['same-size'] });
  });

  test('are offered each position once, even if counting by rows and by columns both give it', () => {
    expect(placed(numbered(QUARTERS, 200, 100), QUARTERS[0]).labels).toEqual(['Station, row 1, column 1', 'Station']);
  });

  test('are pieces only in this folder, with no base tile, and at any pixel size that was given', () => {
    const scene = numbered(QUARTERS, 200, 100);
    const isPiece = (...rest) => cluesIn(scene, QUARTERS[0], ...rest).pieces.length > 0;
    expect([{ pixelSize: 2 }, { pixelSize: 4 }, { base: 'A-1' }].map((hints) => isPiece(hints))).toEqual([
      true,
      false,
      false,
    ]);
    expect(isPiece({}, new InMemoryDirectory(scene.files, '/other'))).toBe(false);
  });

  test('are versions instead if each has the size of the canvas', () => {
    expect(placed(numbered(QUARTERS, 400, 200), QUARTERS[3])).toMatchObject({ at: [0, 0, 1], notes: [] });
  });

  test.each([
    ['a number is missing', [1, 2, 3, 5]],
    ['they are too few', [1, 2, 3]],
    ['the numbers are years', [1941, 1942, 1943, 1944]],
  ])('are not pieces if %s', (_, numbers) => {
    const names = numbers.map((number) => `Station ${number}.jpg`);
    expect(placed(numbered(names, 200, 100), names[1])).toMatchObject({ at: [0, 0, 0.5], question: undefined });
  });
});

describe('an answer', () => {
  const idOf = (scene, name, label) => placed(scene, name).question.candidates.find((each) => each.label === label).id;

  test.each([
    ['Union', 0],
    ['Union Junction', 200],
  ])('of %s puts the export there with no note, and is to be remembered', (label, x) => {
    const scene = unionCanvases().picture(ABBREVIATED, 200);
    const answer = idOf(scene, ABBREVIATED, label);
    expect(placed(scene, ABBREVIATED, { answer })).toMatchObject({
      at: [x, 0, 1],
      notes: [],
      question: { answer },
      answered: true,
    });
  });

  test('still holds if the rival canvas got its name by a rename', () => {
    const scene = new Scene().canvas('Union', WEST).canvas('Mill', EAST).rename('Mill.jpg', 'Union Junction.jpg');
    scene.picture(ABBREVIATED, 200).placed(ABBREVIATED, WEST, { answered: true }).picture(ABBREVIATED, 200);
    expect(placed(scene, ABBREVIATED)).toMatchObject({ at: [0, 0, 1], notes: [], question: undefined });
  });

  test('is not assumed for a picture that merely stays where its world file has it', () => {
    const scene = unionCanvases().picture(ABBREVIATED, 200).placed(ABBREVIATED, WEST);
    expect(placed(scene, ABBREVIATED, { position: 'heed' })).toMatchObject({ at: [0, 0, 1], answered: undefined });
  });

  test('is asked for again when the export is given the exact name of the other canvas', () => {
    const scene = unionCanvases().picture(ABBREVIATED, 200).cut(ABBREVIATED, WEST, ['A-1']);
    scene.rename(ABBREVIATED, 'Union Junction 1985.png');
    expect(placed(scene, 'Union Junction 1985.png').labels).toEqual(['Union Junction', 'Union']);
  });

  test.each([ABBREVIATED, 'Union Junction 1985.png'])(
    'is not asked for when %s gets a name that points to no new canvas',
    (name) => {
      const scene = unionCanvases().picture(name, 200).cut(name, WEST, ['A-1']).rename(name, 'Union Jct 1986.png');
      expect(placed(scene, 'Union Jct 1986.png')).toMatchObject({ at: [0, 0, 1], question: undefined });
    },
  );

  test('is given by the tiles, if they show that the picture lies elsewhere than it was placed', () => {
    const scene = unionCanvases().picture(ABBREVIATED, 200).placed(ABBREVIATED, WEST).found(ABBREVIATED, EAST);
    expect(placed(scene, ABBREVIATED)).toMatchObject({ at: [200, 0, 1], answered: true });
  });

  test('that names no candidate leaves the question open', () => {
    const result = placed(unionCanvases().picture(ABBREVIATED, 200), ABBREVIATED, { answer: 'canvas Mill' });
    expect(result).toMatchObject({ notes: ['same-size'], question: { answer: undefined } });
  });

  test.each([0, 200])('at %i holds for the next export of that name, in any format and at any multiple', (x) => {
    const answered = () => unionCanvases().picture(ABBREVIATED, 200).placed(ABBREVIATED, at(x, 0), { answered: true });
    const expected = { at: [x, 0, 1], notes: [], question: undefined, answered: true };
    expect(placed(answered().picture(ABBREVIATED, 200), ABBREVIATED)).toMatchObject(expected);
    expect(placed(answered().picture('Union Jct 1985.jpg', 200), 'Union Jct 1985.jpg')).toMatchObject(expected);
    expect(placed(answered().picture(ABBREVIATED, 400), ABBREVIATED)).toMatchObject({
      at: [x, 0, 2],
      question: undefined,
    });
  });

  test('does not hold for another name, nor once a rival canvas has been made again elsewhere', () => {
    const answered = () => unionCanvases().picture(ABBREVIATED, 200).placed(ABBREVIATED, WEST, { answered: true });
    expect(placed(answered().picture('Union Jct 1961.png', 200), 'Union Jct 1961.png').notes).toEqual(['same-size']);
    expect(placed(answered().canvas('Union Junction', MIDDLE).picture(ABBREVIATED, 200), ABBREVIATED).notes).toEqual([
      'same-size',
    ]);
  });

  test('is known from the canvas that lies there, or else from the export itself', () => {
    const from = (geoTransform) => {
      const scene = unionCanvases().picture(ABBREVIATED, 200).placed(ABBREVIATED, geoTransform, { answered: true });
      return knownFrom(scene.picture(ABBREVIATED, 200), ABBREVIATED, 'byName');
    };
    expect([EAST, MIDDLE].map(from)).toEqual([['Union Junction.jpg'], [ABBREVIATED]]);
  });

  test('does not hold for a smaller export, and comes second to the named canvas once that is made again', () => {
    const answered = () => unionCanvases().picture(ABBREVIATED, 200).placed(ABBREVIATED, EAST, { answered: true });
    expect(knownFrom(answered().picture(ABBREVIATED, 100), ABBREVIATED, 'byName')).toEqual(['Union.jpg']);
    const remade = answered().canvas('Union', MIDDLE).picture(ABBREVIATED, 200);
    expect(knownFrom(remade, ABBREVIATED, 'byName')).toEqual(['Union.jpg', 'Union Junction.jpg']);
  });

  test.each([
    [200, []],
    [100, ['Yard big.jpg']],
  ])('that was given at %i pixels leaves the related canvases %j as rivals at 200', (side, expected) => {
    const scene = yardCanvases()
      .picture(YARD, side)
      .placed(YARD, at(100, 100, side / 100), { answered: true });
    expect(knownFrom(scene.picture(YARD, 200), YARD, 'byRelatedName')).toEqual(expected);
  });

  /** Pieces of unequal widths, which fit together in only one order. */
  function unequalQuarters() {
    const scene = numbered(QUARTERS, 100, 100);
    return scene.picture(QUARTERS[1], 300, 100).picture(QUARTERS[3], 300, 100);
  }

  test.each([
    ['a doubt about a closer name', () => unionCanvases().picture(ABBREVIATED, 200), ABBREVIATED],
    ['a doubt about a numbered piece', unequalQuarters, QUARTERS[0]],
    [
      'a match that rules out a related canvas',
      () =>
        yardCanvases()
          .picture(YARD, 200)
          .found(YARD, at(100, 100, 2)),
      YARD,
    ],
  ])('is implied by %s', (_, scene, name) => {
    expect(placed(scene(), name).answered).toBe(true);
  });

  test.each([
    ['a name with no rival', () => new Scene().canvas('Yard', WEST).picture(YARD, 200), YARD],
    [
      'a doubt about a canvas that was made again',
      () => new Scene().canvas('Yard', WEST).picture(YARD, 200).canvas('Yard', EAST),
      YARD,
    ],
    [
      'bytes that stay where they were',
      () => unionCanvases().picture(ABBREVIATED, 200).cut(ABBREVIATED, WEST, ['A-1']),
      ABBREVIATED,
    ],
  ])('is not implied by %s', (_, scene, name) => {
    expect(placed(scene(), name).answered).toBeUndefined();
  });

  test('can choose between canvases that only the size fits', () => {
    const scene = unionCanvases().picture('scan.png', 200);
    const { candidates } = questionBySize(cluesIn(scene, 'scan.png'));
    expect(candidates.map(({ label }) => label)).toEqual(['Union Junction', 'Union']);
    expect(placed(scene, 'scan.png')).toBeUndefined();
    expect(placed(scene, 'scan.png', { answer: candidates[1].id })).toMatchObject({ at: [0, 0, 1], notes: [] });
  });
});

describe('an export that is already on the map', () => {
  const notices = (scene, name) => rivalNotices(scene.folder, name).map(({ message }) => message);

  test('gets a notice if its name or size fits another position too', () => {
    expect(notices(unionCanvases().picture(ABBREVIATED, 200).placed(ABBREVIATED, WEST), ABBREVIATED)).toEqual([
      expect.stringContaining('could be where the canvas Union Junction was made'),
    ]);
    expect(
      notices(
        yardCanvases()
          .picture(YARD, 200)
          .cut(YARD, at(100, 100, 2), ['B-2']),
        YARD,
      ),
    ).toEqual([expect.stringContaining('could be where the canvas Yard big was made')]);
    const stretched = numbered(QUARTERS, 200, 100).placed(QUARTERS[0], at(0, 0, 0.5));
    expect(notices(stretched, QUARTERS[0])).toEqual([expect.stringContaining('could be in row 1, column 1')]);
  });

  test.each([
    [
      'the user chose its position',
      () => unionCanvases().picture(ABBREVIATED, 200).placed(ABBREVIATED, WEST, { answered: true }),
    ],
    [
      'it does not lie where its name puts it',
      () => unionCanvases().picture(ABBREVIATED, 200).placed(ABBREVIATED, EAST),
    ],
    [
      'it has changed since',
      () => unionCanvases().picture(ABBREVIATED, 200).placed(ABBREVIATED, WEST).picture(ABBREVIATED, 200),
    ],
    [
      'the rival canvas was made later',
      () =>
        new Scene()
          .canvas('Union', WEST)
          .picture(ABBREVIATED, 200)
          .placed(ABBREVIATED, WEST)
          .canvas('Union Junction', EAST),
    ],
  ])('gets none if %s', (_, scene) => {
    expect(notices(scene(), ABBREVIATED)).toEqual([]);
  });
});
