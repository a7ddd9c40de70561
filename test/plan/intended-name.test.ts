import { expect, test } from 'vitest';
import { BASE, jpeg, segment, three } from '../support/sandbox.ts';

const RIGHT = `${segment(3, 2)}.jpg`;

async function adviceFor(name, others = {}) {
  const { faults } = await three({ [name]: jpeg(120, 180), ...others }).json('check');
  return faults.find(({ file }) => file === name).message.replace(/^.*segment's\. /, '');
}

test.each([
  ['K-92XJ7x4,3-92MKFx4.2.jpg', RIGHT],
  ['K-92XJ7x4,3-92MKFx4,2.JPG', `${segment(3, 2)}.JPG`],
  [`${segment(3, 2)} (1).jpg`, RIGHT],
  [`${segment(3, 2)} - Copy.jpg`, RIGHT],
  [`${segment(3, 2)}.jpg.jpg`, RIGHT],
  [`K-${BASE}_x4_c3_r2 final.jpg`, `K-${BASE}_x4_c3_r2.jpg`],
])('%s should be renamed %s', async (name, intended) => {
  expect(await adviceFor(name)).toBe(`Rename it ${intended}, or move it away.`);
});

test.each(['K-92XJ7x4,5-92MKFx4.2.jpg', 'K-ZZZZZx4,3-92MKFx4.2.jpg'])('no name is evident for %s', async (name) => {
  expect(await adviceFor(name)).toBe('Rename it, or move it away.');
});

test('a name that another image has is not advised', async () => {
  expect(await adviceFor(`${segment(3, 2)} (1).jpg`, { [RIGHT]: jpeg(120, 180) })).toContain(`already has ${RIGHT}`);
});
