// A real folder for one test. Unlike a `Sandbox` it loads none of the product, so that the mutation run stays quick.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';

export const POSIX = process.platform !== 'win32';

export function scratch(files = {}) {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'segments-test-'));
  onTestFinished(() => fs.rmSync(dir, { recursive: true, force: true }));
  const at = (...names) => path.join(dir, ...names);
  const list = (...names) => (fs.existsSync(at(...names)) ? fs.readdirSync(at(...names)).sort() : []);
  const read = (...names) => fs.readFileSync(at(...names), 'utf8');
  const put = (name, text) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), text);
  };
  for (const [name, text] of Object.entries(files)) put(name, text);
  const visible = () =>
    Object.fromEntries(
      list()
        .filter((name) => !name.startsWith('.'))
        .map((name) => [name, read(name)]),
    );
  return { dir, at, list, read, put, visible };
}

/** Calls `before` with the arguments ahead of each call to a function of `fs`. It can throw to make that call fail. */
export function watchFs(name, before) {
  const real = fs[name];
  const spy = vi.spyOn(fs, name).mockImplementation((...args) => {
    before(...args);
    return real(...args);
  });
  onTestFinished(() => spy.mockRestore());
  return spy;
}

/** Throws a file system error with this code. */
export function fail(code) {
  throw Object.assign(new Error(code), { code });
}
