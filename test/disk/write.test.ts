import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scan } from '../../src/disk/scan.ts';
import { writePlan } from '../../src/disk/write.ts';
import { planUndo } from '../../src/plan/plan-undo.ts';
import { planOne } from '../../src/plan/segments/plan-tile.ts';
import { plantFault } from '../support/fault.cjs';
import { BASE, CLI, demo, jpeg, NODE, POSIX, ROOT, Sandbox, segment, three, world } from '../support/sandbox.ts';

const WRITE = `-b ${BASE} -y -f -q`;
const OLD = `${segment(2, 1)}.jgw`;

/** A folder in which a write creates one file, replaces one, and creates another. */
const folder = () =>
  three({
    ...Object.fromEntries([1, 2, 3].map((col) => [`${segment(col, 1)}.jpg`, jpeg(4800, 7200)])),
    [OLD]: world(1, 1),
  });
const fault = (nth, kind) => ({
  FAULT: `${nth}:${kind}`,
  NODE_OPTIONS: `--require ${JSON.stringify(path.join(ROOT, 'test/support/fault.cjs'))}`,
});

function planned(box) {
  const found = scan({ dir: box.dir });
  return planOne(found, { base: found.tileNamed(BASE), origin: 'exact', sidecars: true });
}

/** Runs a command with a disk error at its `nth` change. Unlike a signal, that needs no separate process. */
async function runFailing(box, command, nth, kind) {
  let faultLine = '';
  const restore = plantFault(String(nth), kind, (name) => {
    faultLine = `FAULT in ${name}\n`;
  });
  const result = await box.runHere(command).finally(restore);
  return { ...result, err: faultLine + result.err };
}

/** Injects the fault at each change to the disk in turn, until a run finishes without reaching it. */
async function atEachStep(prepare, command, kind, verify) {
  const model = await prepare();
  const before = model.snapshot(false);
  await model.run(command);
  const after = model.snapshot(false);
  for (let nth = 1; ; nth++) {
    const box = await prepare();
    const fullSnapshot = box.snapshot();
    const result = kind.startsWith('SIG')
      ? box.spawn(command, fault(nth, kind))
      : await runFailing(box, command, nth, kind);
    if (!result.err.includes('FAULT')) return expect(nth).toBeGreaterThan(8);
    await verify({ box, result, before, after, fullSnapshot });
  }
}

async function written() {
  const box = folder();
  await box.run(WRITE);
  return box;
}

/** Expects every file to be wholly its old version or wholly its new one. */
function expectNoPartialFiles(box, before, after) {
  const now = box.snapshot(false);
  for (const name of new Set([before, after, now].flatMap(Object.keys)))
    expect([before[name], after[name]]).toContain(now[name]);
}

test.each([
  ['a write', 'ENOSPC', folder, WRITE, /disk is full/],
  ['a write', 'EROFS', folder, WRITE, /disk is read-only/],
  ['an undo', 'EIO', written, 'undo -y -q', /disk reported a fault/],
])('%s that meets %s at any step changes all or nothing', async (_, kind, prepare, command, message) => {
  let failures = 0;
  await atEachStep(prepare, command, kind, async ({ box, result, after, fullSnapshot }) => {
    if (result.code === 0) return expect(box.snapshot(false)).toEqual(after);
    failures++;
    expect(result).toMatchObject({ code: 1, err: expect.stringMatching(message) });
    expect(box.snapshot()).toEqual(fullSnapshot);
  });
  expect(failures).toBeGreaterThan(5);
});

test.runIf(POSIX)('Ctrl+C at any step leaves the folder as it was, or comes too late', async () => {
  let stopped = 0;
  await atEachStep(folder, WRITE, 'SIGINT', async ({ box, result, after, fullSnapshot }) => {
    if (result.code !== 130) return expect(box.snapshot(false)).toEqual(after);
    stopped++;
    expect(box.snapshot()).toEqual(fullSnapshot);
  });
  expect(stopped).toBeGreaterThan(10);
});

test.runIf(POSIX)(
  'after kill -9 at any step no file is half written, and one undo takes it all back, whether or not the command is run again',
  async () => {
    await atEachStep(folder, WRITE, 'SIGKILL', async ({ box, result, before, after, fullSnapshot }) => {
      expect(result.signal).toBe('SIGKILL');
      expectNoPartialFiles(box, before, after);
      const copy = new Sandbox();
      fs.cpSync(box.dir, copy.dir, { recursive: true });
      expect([(await copy.run('undo -y')).code, copy.snapshot(false)]).toEqual([0, before]);
      expect([(await box.run(WRITE)).code, box.snapshot(false)]).toEqual([0, after]);
      expect([(await box.run('undo -y')).code, box.snapshot()]).toEqual([0, fullSnapshot]);
    });
  },
);

test.runIf(POSIX)('undo straight after a killed undo restores what was replaced', async () => {
  await atEachStep(written, 'undo -y', 'SIGKILL', async ({ box, before, after }) => {
    expectNoPartialFiles(box, before, after);
    expect([(await box.run('undo -y')).code, box.snapshot(false)]).toEqual([0, after]);
  });
});

test.runIf(POSIX)('a killed cut is finished by the same command, with no doubt over its own images', async () => {
  const cut = `cut -b ${BASE} -c 2 --layer new -y`;
  const box = demo();
  box.spawn(cut, fault('rename3', 'SIGKILL'));
  const made = () => box.list('.jpg').filter((name) => name.startsWith('new-')).length;
  expect([1, 2, 3]).toContain(made());
  expect([(await box.run(cut)).code, made()]).toEqual([0, 4]);
});

test.runIf(process.platform === 'linux')('a killed run that is still a zombie process counts as dead', async () => {
  const box = folder();
  const before = box.snapshot();
  const env = { ...process.env, ...fault('rename3', 'SIGKILL') };
  const script = `"${NODE}" "${CLI}" ${WRITE} & echo $!; exec sleep 100`;
  const parent = spawn('sh', ['-c', script], { cwd: box.dir, env });
  onTestFinished(() => void parent.kill());
  const pid = Number(await once(parent.stdout, 'data'));
  await vi.waitFor(() => expect(fs.readFileSync(`/proc/${pid}/status`, 'utf8')).toMatch(/State:\s*Z/), {
    timeout: 30_000,
  });
  expect((await box.run(`-b ${BASE} -y -f`)).err).toContain('Finished a confirmed write');
  expect([(await box.run('undo -y')).code, box.snapshot()]).toEqual([0, before]);
});

test('two runs at once on different tiles both succeed, and can both be undone', async () => {
  for (let round = 0; round < 5; round++) {
    const box = demo();
    const before = box.snapshot();
    expect(await Promise.all([BASE, '92XJ8-92MKG'].map((base) => box.start(`-b ${base} --all -y`).exit))).toEqual([
      0, 0,
    ]);
    expect(box.list('.jgw')).toHaveLength(4 + 64);
    await box.run('undo -y');
    await box.run('undo -y');
    expect(box.snapshot()).toEqual(before);
  }
});

test.each([OLD, `${segment(3, 1)}.jgw`])('%s, saved while the review was open, is not overwritten', async (name) => {
  const box = folder();
  const plan = planned(box);
  const before = box.put({ [name]: 'saved meanwhile' }).snapshot();
  await expect(writePlan(plan, { command: '' })).rejects.toThrow(/has changed since the plan/);
  expect(box.snapshot()).toEqual(before);
});

test('a disk with no hard links gets copies', async () => {
  const box = folder();
  const before = box.snapshot();
  const spy = vi.spyOn(fs, 'linkSync').mockImplementation(() => {
    throw Object.assign(new Error(), { code: 'EPERM' });
  });
  await writePlan(planned(box), { command: '' });
  expect(box.read(OLD)).toBe(world(18835680.05, -5627520.05, 0.1));
  await writePlan(planUndo(box.dir), { command: '' });
  spy.mockRestore();
  expect(box.snapshot()).toEqual(before);
});

const fsError = (code) => Object.assign(new Error(code), { code });
const store = (box) => (box.has('.segments-tui') ? fs.readdirSync(box.path('.segments-tui')) : []);

/** Runs `instead` in place of each call whose arguments `when` picks out. */
function intercept(name, when, instead) {
  const real = fs[name];
  const spy = vi
    .spyOn(fs, name)
    .mockImplementation((...args) => (when(...args) ? instead(() => real(...args)) : real(...args)));
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test('an edit during the review is detected even if the size stays the same', async () => {
  const box = folder();
  const plan = planned(box);
  fs.utimesSync(box.put({ [OLD]: world(2, 2) }).path(OLD), new Date(), new Date(Date.now() + 5000));
  await expect(writePlan(plan, { command: '' })).rejects.toThrow(/has changed since the plan/);
  expect(box.read(OLD)).toBe(world(2, 2));
});

test.runIf(POSIX).each([OLD, `${segment(3, 1)}.jgw`])(
  '%s, edited after a kill, is kept when the write is resumed',
  async (name) => {
    const box = folder();
    box.spawn(WRITE, fault('rename2', 'SIGKILL'));
    const { err } = await box.put({ [name]: world(2, 2) }).run(`-b ${BASE} -y -k`);
    expect(err).toContain('Finished a confirmed write');
    expect([box.read(name), box.has(`${segment(1, 1)}.jgw`)]).toEqual([world(2, 2), true]);
  },
);

test.runIf(POSIX)('a staged file that was damaged after a kill is not put in place', async () => {
  const box = folder();
  box.spawn(WRITE, fault('rename2', 'SIGKILL'));
  await box.put({ [`.segments-tui/${store(box)[0]}/new/1`]: '' }).run(`-b ${BASE} -y -k`);
  expect(box.read(OLD)).toBe(world(1, 1));
});

test.runIf(POSIX)("undo stops at another computer's unfinished write, and takes it back when forced", async () => {
  const box = folder();
  await box.run(`-b ${BASE} -y -k`);
  const good = box.put({ [`${segment(4, 1)}.jpg`]: jpeg(4800, 7200) }).snapshot(false);
  box.spawn(WRITE, fault('rename3', 'SIGKILL'));
  const work = box.path(`.segments-tui/${store(box).find((name) => name.startsWith('work'))}`);
  fs.renameSync(work, work.replace(/\w+$/, '0badf00d'));
  const torn = box.snapshot();
  expect(await box.run('undo -y')).toMatchObject({ code: 1, err: expect.stringMatching(/Another computer.*--force/) });
  expect(box.snapshot()).toEqual(torn);
  expect([(await box.run('undo -y -f')).code, box.snapshot(false)]).toEqual([0, good]);
});

test.runIf(POSIX)("undo deletes a dead run's scratch files, and says so", async () => {
  const box = folder();
  const before = box.snapshot();
  box.spawn(WRITE, fault('rename1', 'SIGKILL'));
  expect([(await box.run('undo -n')).err, store(box).length]).toEqual([expect.stringContaining('temporary files'), 1]);
  expect([(await box.run('undo -y')).code, box.snapshot()]).toEqual([0, before]);
});

test('of two runs that race for the same files, one writes them all and the other takes none away', async () => {
  const box = folder();
  const [first, second] = [planned(box), planned(box)];
  // The first has its record saved, and yields just before it finishes; the second starts in that gap.
  const results = await Promise.allSettled([first, second].map((plan) => writePlan(plan, { command: '' })));
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
  expect([box.list('.jgw').length, store(box).length]).toEqual([6, 1]);
  expect(box.read(OLD)).toBe(world(18835680.05, -5627520.05, 0.1));
});

test('a rollback leaves a file that something else has written meanwhile', async () => {
  const box = folder();
  const first = `${segment(1, 1)}.jgw`;
  intercept(
    'renameSync',
    (_, to) => to === box.path(OLD),
    () => {
      box.put({ [first]: 'theirs' });
      throw fsError('EIO');
    },
  );
  await expect(writePlan(planned(box), { command: '' })).rejects.toThrow(/disk reported a fault/);
  expect(box.read(first)).toBe('theirs');
});

test.each(['EPERM', 'EBUSY', 'EACCES'])('a rename that meets %s for a moment is tried again', async (code) => {
  const box = folder();
  let refusals = 3;
  intercept(
    'renameSync',
    (_, to) => to === box.path(OLD) && refusals-- > 0,
    () => {
      throw fsError(code);
    },
  );
  await writePlan(planned(box), { command: '' });
  expect(box.read(OLD)).toBe(world(18835680.05, -5627520.05, 0.1));
});

test('a file that stays locked fails the write, and the next run clears what could not be deleted', async () => {
  const box = folder();
  const before = box.snapshot();
  const locked = () => {
    throw fsError('EACCES');
  };
  const spies = [
    intercept('renameSync', (_, to) => to === box.path(OLD), locked),
    intercept('rmSync', (at) => /work-[^/\\]*$/.test(at), locked),
    vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out'),
  ];
  await expect(writePlan(planned(box), { command: '' })).rejects.toThrow(/permission is denied.*Nothing was changed/);
  for (const spy of spies) spy.mockRestore();
  // This process is still alive, as the wizard would be.
  expect(store(box)).toHaveLength(1);
  expect([(await box.run('undo -y')).code, box.snapshot()]).toEqual([0, before]);
});

test('a rollback that fails leaves a write that undo takes back, and that no run finishes', async () => {
  const box = folder();
  const before = box.snapshot();
  const broken = () => {
    throw fsError('EIO');
  };
  const spies = [
    intercept('renameSync', (_, to) => to === box.path(OLD), broken),
    intercept('unlinkSync', (file) => file.endsWith('.jgw'), broken),
  ];
  await expect(writePlan(planned(box), { command: '' })).rejects.toMatchObject({ remedy: { to: 'undo' } });
  for (const spy of spies) spy.mockRestore();
  expect(store(box)).toEqual([expect.stringMatching(/^write-/)]);
  expect([(await box.run('undo -y')).code, box.snapshot()]).toEqual([0, before]);
});

test('a copied backup is flushed through a handle that Windows would accept', async () => {
  const box = folder();
  intercept(
    'linkSync',
    () => true,
    () => {
      throw fsError('EPERM');
    },
  );
  const opens = intercept('openSync', () => false);
  await writePlan(planned(box), { command: '' });
  expect(opens.mock.calls).toContainEqual([expect.stringMatching(/old.1$/), 'r+']);
});
