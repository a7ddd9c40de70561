import { expect, test } from 'vitest';
import {
  isRepeatable,
  isSetAside,
  leftOutDraft,
  leftOutEntries,
  setAsideNotice,
  withLeftOut,
  withOneSetAsideNotice,
} from '../../src/plan/update/set-aside.ts';
import { kinds, Scene } from '../support/scene.ts';

const part = (state, more = {}) => ({
  name: 'K.jpg',
  action: 'cut',
  included: false,
  plan: { doubts: [] },
  ...more,
  exports: { files: ['K.jpg'], state, ...more.exports },
});
const UNTICKED = { ticks: new Map([['K.jpg', false]]) };
const DOUBTFUL = { plan: { doubts: [{ kind: 'same-size' }] } };

test.each([
  ['a new export that is not included', part('new'), {}, true],
  ['one that is included', part('new', { included: true }), {}, false],
  ['one with nothing to do', part('new', { action: 'none' }), {}, false],
  ['a changed export that a doubt holds back', part('changed'), {}, false],
  ['a renamed one that a doubt holds back', part('new', { exports: { renamedFrom: 'J.jpg' } }), {}, false],
  ['a new one that waits for an answer', part('new', { question: {} }), {}, false],
  ['a changed export that was unticked', part('changed'), UNTICKED, true],
  ['a layer that is only to be fixed', part('cut'), UNTICKED, false],
])('after a review, %s', (_, each, settings, isLeftOut) => {
  const { folder } = new Scene().picture('K.jpg', 30, 20);
  const historyEntry = {
    did: 'left-out',
    file: 'K.jpg',
    width: 30,
    height: 20,
    identity: folder.dir.identity('K.jpg'),
  };
  const { remembers } = withLeftOut(
    folder,
    { parts: [each, part('new', { included: true })], remembers: ['other'] },
    settings,
  );
  expect(remembers).toEqual(['other', ...(isLeftOut ? [{ historyEntry, files: [] }] : [])]);
});

test('a picture that cannot be read is not remembered as left out', () => {
  expect(withLeftOut(new Scene().put('K.jpg').folder, { parts: [part('new')] }, {}).remembers).toEqual([]);
});

test('a part with no exports has no picture to remember as left out', () => {
  expect(leftOutEntries(new Scene().folder, [{ name: 'layers.qlr' }])).toEqual([]);
});

test('a new export that is left out is said to stay so', () => {
  const { plan } = leftOutDraft(new Scene().folder, { file: 'K.jpg', state: 'new' });
  expect(plan.notices[0].message).toMatch(/stays so until it changes/);
});

test('a changed export that is left out is said to be on the map as it was', () => {
  const { plan, idle } = leftOutDraft(new Scene().folder, { file: 'K.jpg', state: 'changed' });
  expect([idle, plan.files, plan.notices[0].message]).toEqual([
    'left-out',
    [],
    expect.stringMatching(/earlier picture/),
  ]);
});

test('pictures that are set aside take one line between them, and one alone keeps its own', () => {
  const [scan, out, other] = [
    { kind: 'unrecognised', files: ['scan.png'] },
    { kind: 'set-aside', files: ['K.jpg'] },
    { kind: 'by-name', files: ['L.jpg'] },
  ];
  expect(withOneSetAsideNotice([scan, other])).toEqual([scan, other]);
  const notices = withOneSetAsideNotice([scan, other, out]);
  expect([kinds(notices), notices[1].message]).toEqual([
    ['by-name', 'set-aside'],
    'Set aside: scan.png (not found on the tiles); K.jpg (left out).',
  ]);
});

test('that line names only what there is', () => {
  const [out, other] = [
    { kind: 'set-aside', files: ['K.jpg'] },
    { kind: 'by-name', files: ['L.jpg'] },
  ];
  expect(setAsideNotice([other])).toEqual([]);
  expect(setAsideNotice([other, out])).toMatchObject([{ message: 'Set aside: K.jpg (left out).', files: ['K.jpg'] }]);
});

test('what is left out or not found is set aside, and what has gone is not', () => {
  expect(['left-out', 'not-found', 'gone'].map((idle) => isSetAside({ idle }))).toEqual([true, true, false]);
});

const [IN, KEPT] = [{ included: true }, part('gone', { action: 'none', idle: 'gone' })];

test.each([
  ['all is included', [part('new', IN), KEPT], {}, true],
  ['an export is left out, which is remembered', [part('new')], {}, true],
  ['a doubt holds one back', [part('changed', DOUBTFUL)], {}, true],
  [
    'one doubt is accepted and another is not',
    [part('changed', DOUBTFUL), part('new', { ...DOUBTFUL, ...IN })],
    {},
    false,
  ],
  ['one layer is removed and another kept', [part('gone', { action: 'remove', ...IN }), KEPT], {}, false],
  ['one that was left out is taken in', [part('new', { ...IN, wasLeftOut: true })], {}, false],
  ['a doubt holds one back, and the rest have none', [part('changed', DOUBTFUL), part('new', IN)], {}, true],
  ['a doubt holds back a removal', [part('gone', { action: 'remove', ...DOUBTFUL }), KEPT], {}, true],
  ['one has nothing to do', [part('cut', { action: 'none' })], {}, true],
  ['one export waits for an answer', [part('new', IN), part('new', { ...DOUBTFUL, question: {} })], {}, false],
  ['a question was answered', [part('new', IN)], { update: { answers: new Map([['K.jpg', 'canvas Yard']]) } }, false],
  ['a fix is unticked', [part('cut')], {}, false],
  ["a picture's tiles were named", [part('new', IN)], { spans: new Map([['K.jpg', {}]]) }, false],
  ['one is placed rather than cut', [part('new', IN)], { update: { swapped: new Set(['K.jpg']) } }, false],
])('whether a command repeats a review in which %s', (_, parts, settings, repeats) => {
  expect(isRepeatable({ parts }, settings)).toBe(repeats);
});
