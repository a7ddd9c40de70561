import fs from 'node:fs';
import { globbySync } from 'globby';
import { expect, test } from 'vitest';
import { commandLineMessage } from '../../src/cli/remedies.ts';
import { COMMANDS, findCommand } from '../../src/commands/list.ts';
import { REMEDIES } from '../../src/common/remedy.ts';
import { wizardMessage } from '../../src/wizard/remedies.ts';
import { ROOT } from '../support/sandbox.ts';

const FLAG = /(?<=^|[\s("'`])--?[a-zA-Z][a-z-]*(?![\w(.[]*\()/g;
const VALUES = {
  'give-order': "-c 2 --pattern '{base}-{i}'",
  'give-layout': '-c 2 -p 0.5 --overlap 4',
  'name-neighbour': '--right TILE',
  'use-origin': 'legacy',
};
const messages = REMEDIES.map((to) => ({ message: '', remedy: { to, with: VALUES[to] ?? 'K.jpg' } }));

test('every option that a remedy advises is one that its command takes', () => {
  for (const ran of COMMANDS) {
    for (const message of messages) {
      const [own, ...others] = commandLineMessage(message, ran).split(/segments-tui ?/);
      const advised = [[ran, own], ...others.map((line) => [findCommand(/^[a-z]+/.exec(line)?.[0]), line])];
      for (const [command, text] of advised) {
        const taken = command.flags.flatMap(({ spelling }) => spelling.split(/[ ,]+/));
        expect(taken, `${message.remedy.to} in ${ran.word}`).toEqual(expect.arrayContaining(text.match(FLAG) ?? []));
      }
    }
  }
});

test('no remedy of the wizard names a flag, or a key that the screen lacks', () => {
  const keys = [...'abcdefghijklmnopqrstuvwxyz ', 'enter'];
  for (const message of messages) {
    expect(wizardMessage(message, keys)).not.toMatch(FLAG);
    expect(wizardMessage(message, [])).not.toMatch(/[Pp]ress|Space|Enter/);
  }
});

test('no message that the wizard can show mentions a command-line option', () => {
  const ours = new Set(COMMANDS.flatMap(({ flags }) => flags.flatMap(({ spelling }) => spelling.match(FLAG))));
  const files = globbySync(['src/**/*.{ts,tsx}', '!src/{cli,commands}', '!src/report/check-table.ts'], { cwd: ROOT });
  const found = files.flatMap((file) => {
    const code = fs.readFileSync(`${ROOT}/${file}`, 'utf8').replace(/\/\*.*?\*\/|^\s*\/\/[^\n]*/gms, '');
    // Only strings of several words are messages. Command lines are built from single words.
    const sentences = (code.match(/'[^'\n]*'|`[^`]*`/g) ?? []).filter((text) => /\w+ \w+ \w+/.test(text));
    return sentences
      .filter((text) => text.match(FLAG)?.some((flag) => ours.has(flag)))
      .map((text) => `${file}: ${text}`);
  });
  expect(found).toEqual([]);
});
