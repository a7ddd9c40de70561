// The built command in a real terminal.

import { expect, onTestFinished, test, vi } from 'vitest';
import { outputOf, runProgram } from '../support/programs.ts';
import { BASE, CLI, demo, NODE, Sandbox, three, world } from '../support/sandbox.ts';
import { describeWith, expectPlaced, gdalCell, info } from '../support/tools.ts';

function terminalRunning(box, script) {
  const socket = new Sandbox().path('socket');
  const tmux = (...words) => String(outputOf(['tmux', '-u', '-f', '/dev/null', '-S', socket, ...words]));
  onTestFinished(() => void runProgram(['tmux', '-S', socket, 'kill-server']));
  tmux('new-session', '-d', '-x', '80', '-y', '24', '-c', box.dir, 'sh', '-c', script);
  const see = async (marker, ...flags) => {
    const screen = () => tmux('capture-pane', '-p', ...flags);
    await vi.waitFor(() => expect(screen()).toMatch(marker), { interval: 60, timeout: 30_000 });
    return screen();
  };
  return { tmux, see, keys: (...keys) => tmux('send-keys', ...keys) };
}

/** Runs the command after filling the scrollback, and then says whether it restored the terminal's settings. */
function terminal(box, args = '', env = '') {
  const script = `seq 100; was=$(stty -g); ${env} "${NODE}" "${CLI}" ${args}; code=$?; [ "$was" = "$(stty -g)" ] && echo "exit $code, restored"; cat`;
  return terminalRunning(box, script);
}

describeWith(['tmux', 'gdalinfo'], 'from the keyboard to GDAL', () => {
  test('five Enters and y, typed ahead in one go, under CI=true', async () => {
    const box = demo();
    const { see, keys } = terminal(box, '', 'CI=true DEV=true');
    await see('Step 1');
    keys('C-F1');
    keys('Enter', 'Enter', 'Enter', 'Enter', 'Enter', 'y', 'q');
    await see(/Wrote 14 world files[\s\S]*segments-tui -b 92XJ7-92MKF.*\nexit 0, restored/);
    expectPlaced(info(box, 'K1942-92XJ7x4.3-92MKFx4.2.jpg'), gdalCell(box, `${BASE}.jpg`, 4, 3, 2, [48, 72]));
  });

  test('the review offers to cut a tile that has no segment images', async () => {
    const box = demo();
    const { see, keys } = terminal(box, '-b 92XJ8-92MKF');
    await see('Step 2');
    keys('Enter', 'Enter', 'Enter', 'Enter');
    await see(/Press c to cut/);
    keys('c', 'y');
    await see('Wrote 16 images, 16 world files and 32 sidecars');
    expectPlaced(info(box, '92XJ8x4.4-92MKFx4.2.jpg'), gdalCell(box, '92XJ8-92MKF.jpg', 4, 4, 2, [48, 72]));
  });
});

describeWith(['tmux'], 'in a real terminal', () => {
  test('it survives resizing; Ctrl+C restores the terminal, keeps the scrollback and exits 130', async () => {
    const box = three();
    const { tmux, see, keys } = terminal(box);
    await see('Step 1');
    keys('Enter', 'Enter', 'Enter', 'Enter', 'Enter');
    await see('4,4 new');
    tmux('resize-window', '-x', '30', '-y', '8');
    await see('Make the window');
    tmux('resize-window', '-x', '60', '-y', '20');
    await see(/^ *-5627520.05 \|>.*\? help/ms);
    tmux('resize-window', '-x', '80', '-y', '24');
    await see('4,4 new');
    keys('C-c');
    const history = await see('exit 130, restored', '-S', '-');
    expect(history).toContain(Array.from({ length: 100 }, (_, i) => i + 1).join('\n'));
    expect([tmux('display', '-p', '#{cursor_flag} #{alternate_on} #{wrap_flag}'), box.list().length]).toEqual([
      '1 0 1\n',
      3,
    ]);
  });

  test('Ctrl+Z gives the shell back, and fg draws the screen again', async () => {
    const { see, keys } = terminalRunning(three(), 'ENV= PS1=prompt: sh -i');
    await see('prompt:');
    keys(`"${NODE}" "${CLI}"`, 'Enter');
    await see('Step 1');
    keys('Enter');
    await see('Step 2');
    keys('C-z');
    expect(await see(/Stopped.*prompt:/s)).not.toContain('Step 2');
    keys('fg', 'Enter');
    await see('Step 2');
    keys('Enter');
    await see('Step 3');
  });

  test('cut with no -b offers the tiles, shows time left, and stops at Ctrl+C with nothing left behind', async () => {
    const box = demo();
    const before = box.snapshot();
    const { see, keys } = terminal(box, 'cut -c 30 -p 0.0002');
    await see('Which tile do you want to cut?');
    keys('Enter', 'y');
    await see(/Cutting\s+\[#*-+\]\s+\d+%, about \d+ (s|min) left/);
    keys('C-c');
    await see('exit 130, restored');
    expect(box.snapshot()).toEqual(before);
  });

  test('NO_COLOR is honoured; long, wide and hostile names are drawn as text', async () => {
    const names = ['地図-1', '😀-1', 'a\x1b[31m-1', 'x'.repeat(200)];
    const box = three({
      ...Object.fromEntries(names.map((name, i) => [`${name}.jgw`, world(i, i)])),
      'bad.jgw': 'y'.repeat(99).replace(/^/, '1\n'),
      '地図図-2.jgw': `1\n${'図'.repeat(50)}`,
    });
    const { see, keys } = terminal(box, '', 'NO_COLOR=1');
    const screen = (await see('? help', '-e')) + (keys('End') + (await see('> 😀-1', '-e')));
    for (const part of ['地図-1', '😀-1', 'a\\x1b[31m-1', 'x…x', '地図図-2']) expect(screen).toContain(part);
    expect(screen).not.toContain('\x1b');
  });

  test('a folder with no tiles says so without opening the wizard', async () => {
    expect(await terminal(new Sandbox()).see('exit 1, restored', '-J')).toMatch(
      /No tiles in .*looked for world files \(\.jgw/,
    );
  });
});
