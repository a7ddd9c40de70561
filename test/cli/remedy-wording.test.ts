import { expect, test } from 'vitest';
import { commandLineMessage } from '../../src/cli/remedies.ts';

/** The advice that a command with only these options gives. */
function advice(to, value, spellings) {
  const command = { word: 'any', flags: spellings.map((spelling) => ({ spelling })) };
  return commandLineMessage({ message: '', remedy: { to, with: value } }, command).trim();
}

const PLACE = 'If it covers whole tiles, say which: segments-tui place K.jpg -b TILE --span COLUMNSxROWS';

test.each([
  ['say-tiles', 'K.jpg', '--span SIZE', expect.stringMatching(/with -b and their number with --span\.$/), PLACE],
  ['check-tile-count', 'K.jpg', '--span SIZE', 'Check --span.', PLACE],
  ['drop-pixel-size', 'K.jpg', '-p, --pixel-size N', `Try without -p. ${PLACE}`, PLACE],
  ['name-base', '', '-b, --base TILE', 'Say which with -b.', 'Say which: segments-tui -b TILE'],
  ['other-layer', '', '--layer NAME', 'Choose another --layer.', 'Rename it.'],
  ['use-origin', 'legacy', '--origin WHICH', 'To match them, use --origin legacy.', ''],
  [
    'prune',
    '',
    '--prune',
    'To remove what has gone, use --prune.',
    'To remove what has gone, use: segments-tui update --prune',
  ],
])(
  'the advice "%s" gives the bare option if the command takes it, and otherwise does without',
  (to, value, spelling, ifTaken, ifNot) => {
    expect([advice(to, value, [spelling]), advice(to, value, [])]).toEqual([ifTaken, ifNot]);
  },
);

test('advice with two options names another command unless this one takes both', () => {
  expect(advice('give-layout', '-c 2 -p 0.5', ['-c N', '-p N'])).toMatch(/with -c 2 -p 0\.5\.$/);
  expect(advice('give-layout', '-c 2 -p 0.5', ['-c N'])).toMatch(/with: segments-tui batch -c 2 -p 0\.5$/);
});
