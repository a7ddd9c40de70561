// Talks to gdal-server.py through a pair of named pipes, so that a test can call it without waiting on a promise.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Debian's own Python, which has its GDAL and QGIS. */
export const PYTHON = '/usr/bin/python3';

function start() {
  if (spawnSync(PYTHON, ['-c', 'from osgeo import gdal']).status !== 0) return undefined;
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'segments-gdal-'));
  const pipes = ['requests', 'replies'].map((name) => path.join(dir, name));
  execFileSync('mkfifo', pipes);
  spawn(PYTHON, [path.join(import.meta.dirname, 'gdal-server.py'), ...pipes], { stdio: 'ignore' }).unref();
  const [requests, replies] = [fs.openSync(pipes[0], 'w'), fs.openSync(pipes[1], 'r')];
  fs.rmSync(dir, { recursive: true });
  const chunk = Buffer.alloc(1 << 16);
  return (request) => {
    fs.writeFileSync(requests, `${JSON.stringify(request)}\n`);
    const parts = [''];
    while (!parts.at(-1).endsWith('\n')) {
      const got = fs.readSync(replies, chunk);
      if (got === 0) throw new Error('GDAL has stopped');
      parts.push(chunk.toString('latin1', 0, got));
    }
    const { out, error } = JSON.parse(parts.join(''));
    if (error) throw new Error(`${request.words.join(' ')}: ${error}`);
    return out;
  };
}

let server: { ask? } | undefined;

/** What the program would print; nothing if it has to be run as a program after all. */
export function askGdal(dir, words, env) {
  if (!['gdalinfo', 'gdal_translate', 'drawn', 'complaints', 'beside_ground', 'lonlat', 'wkt'].includes(words[0]))
    return undefined;
  server ??= { ask: start() };
  return server.ask?.({ dir, words, env });
}
