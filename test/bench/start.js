import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { FOR_INK, FOR_NODE } from '../../scripts/bundle-options.js';
import { makeTiles, restorer } from './folders.js';
import { CLI, here, median, NODE, race, ratio, run } from './measure.js';

async function onTerminal(dir, keys, program = CLI) {
  const { output } = await run(['python3', here('terminal.py'), JSON.stringify(keys), NODE, program], dir);
  const [first, ...strokes] = JSON.parse(output);
  return { seconds: keys.length > 0 ? median(strokes) : first, peak: 0 };
}

export default async function start(tmp) {
  const demo = path.join(tmp, 'demo');
  fs.cpSync(here('../../fixtures/demo'), demo, { recursive: true });
  const [few, many] = [makeTiles(path.join(tmp, 'few'), 10), makeTiles(path.join(tmp, 'many'), 10_000)];
  const flags = '-b 92XJ7-92MKF -r 92XJ8-92MKF -d 92XJ7-92MKG -c 4 -p 0.1 --yes'.split(' ');
  await build({ ...FOR_NODE, ...FOR_INK, entryPoints: [here('bare-list.js')], outdir: tmp });
  const [bare, scripted, bareList, list, longList] = await race(
    31,
    [
      () => run([NODE, '-e', '0']),
      () => run([NODE, CLI, ...flags], demo),
      () => onTerminal(demo, [], path.join(tmp, 'bare-list.mjs')),
      () => onTerminal(demo, []),
      () => onTerminal(many, []),
    ],
    restorer(demo),
  );
  ratio('Scripted run', scripted.seconds, 'node -e 0', bare.seconds, 7);
  ratio('Tile list on screen', list.seconds, 'the smallest Ink list', bareList.seconds, 1.5);
  ratio('Tile list on screen, 10,000 tiles', longList.seconds, 'the smallest Ink list', bareList.seconds);

  const repeat = (keys) => Array(8).fill(keys).flat();
  const strokes = {
    Typing: repeat(['c', '1', '\x7f', '\x7f']),
    Moving: repeat(['\x1b[B', '\x1b[F', '\x1b[A', '\x1b[H']),
  };
  for (const [what, keys] of Object.entries(strokes)) {
    const [small, large] = await race(5, [() => onTerminal(few, keys), () => onTerminal(many, keys)]);
    ratio(`${what} among 10,000 tiles`, large.seconds, 'among 10', small.seconds, 2);
  }
}
