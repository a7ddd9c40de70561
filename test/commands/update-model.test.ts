// Seeded random days of a mapper's work. MODELS=200 runs more of them.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { Mapper, tilesOf } from '../support/exports.ts';
import { ROOT, Sandbox } from '../support/sandbox.ts';
import { describeWith } from '../support/tools.ts';

const GROUNDS = [
  tilesOf(0, 0, 2, 1),
  tilesOf(0, 0, 1, 2),
  tilesOf(0, 0, 2, 2),
  tilesOf(0, 1, 1, 1),
  [100, 200, 400, 380],
];
const STEPS = 7;

async function day(seed) {
  const { pick, whole, chance } = randomFrom(seed);
  const mapper = await Mapper.with('A-1', 'A-2', 'B-2');
  /** What each export shows now, and the segments that have been edited and so may rightly differ. */
  const [exports, edited, log] = [new Map(), new Set(), []];
  let made = 0;
  const any = () => pick([...exports.keys()]);
  const segments = () => mapper.box.list('.jpg').filter((name) => /x\d\.\d/.test(name));
  const save = async (name, window) => {
    await mapper.export(name, window, { scale: pick([1, 2]), mark: (85 * ++made) % 256 });
    exports.set(name, window);
  };
  const update = async () => {
    const { code, doubts, errors } = await mapper.box.json('update -y');
    expect(errors).toEqual([]);
    // Only an edit may hold anything back.
    expect(doubts.flatMap(({ files }) => files).filter((file) => !edited.has(file))).toEqual([]);
    if (code !== 0) expect((await mapper.box.run('update -y -f')).code).toBe(0);
    for (const [name, window] of exports) await mapper.expectOnMap(name, window);
    await mapper.expectSettled();
  };
  const actions = {
    export: () => save(`E${made}.${pick(['jpg', 'png'])}`, pick(GROUNDS)),
    again: (name = any()) => name && save(name, exports.get(name)),
    grow: (name = any()) => name && save(name, pick(GROUNDS)),
    download: () => mapper.download('B-1'),
    rename(name = any()) {
      const other = name?.replace('.', 'r.');
      if (!name) return;
      fs.renameSync(mapper.box.path(name), mapper.box.path(other));
      exports.set(other, exports.get(name)).delete(name);
    },
    delete: (name = any()) => exports.delete(name) && mapper.box.remove(name),
    deleteSegment(name = pick(segments())) {
      if (name) mapper.box.remove(name);
    },
    // A mask ends its file, and would be lost.
    edit(name = pick(segments().filter((each) => fs.readFileSync(mapper.box.path(each)).at(-1) === 0xd9))) {
      edited.add(name);
      if (name) fs.appendFileSync(mapper.box.path(name), '!');
    },
    copy() {
      const copy = new Sandbox();
      fs.cpSync(mapper.box.dir, copy.dir, { recursive: true });
      mapper.box = copy;
    },
    undo: () => mapper.box.run('undo -y'),
    kill: () =>
      mapper.box.spawn('update -y', {
        NODE_OPTIONS: `--require ${JSON.stringify(`${ROOT}/test/support/fault.cjs`)}`,
        FAULT: `${whole(1, 120)}:SIGKILL`,
      }),
  };
  try {
    for (let step = 0; step < STEPS; step++) {
      log.push(step === 0 ? 'export' : pick([...Object.keys(actions), 'again', 'grow', 'undo']));
      await actions[log.at(-1)]();
      if (step === 0 || step === STEPS - 1 || chance(0.4)) await update(log.push('update'));
    }
  } catch (error) {
    error.message += ` after: ${log.join(', ')}`;
    throw error;
  }
}

describeWith(['gdalinfo'], 'whatever a mapper does', () => {
  // These two undo a cut that has been edited, and grow a canvas back over ground that it had left.
  const seeds = process.env.MODELS ? Array.from({ length: Number(process.env.MODELS) }, (_, i) => i + 1) : [5, 6];
  test.each(seeds)('each update leaves every export true on the map (seed %i)', day);
});
