#!/usr/bin/env node
// Starts the program from its bundles. Each is run with the bytecode that the build saved, which on the Node version
// that built it skips parsing; any other version ignores that and compiles as usual.
import fs from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import type { main, Wizard } from './cli/main.ts';

async function load<T>(name: string): Promise<T> {
  const filename = path.join(__dirname, `${name}.js`);
  const cache = path.join(__dirname, `${name}.bytecode`);
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  return new Script(fs.readFileSync(filename, 'latin1'), { filename, cachedData }).runInThisContext()(
    require,
    __dirname,
  );
}

load<typeof main>('cli')
  .then((run) => run(() => load<Wizard>('wizard')))
  .then((code) => {
    process.exitCode ||= code;
  });
