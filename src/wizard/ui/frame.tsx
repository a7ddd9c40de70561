// What every screen has: a title at the top, its blocks, and the keys that work.

import os from 'node:os';
import path from 'node:path';
import { Box } from 'ink';
import { createElement, type ReactElement } from 'react';
import type { State } from '../state.ts';
import { hintLine } from './hints.ts';
import { type Block, type Content, essential, layOut } from './layout.ts';
import { Lines } from './lines.tsx';
import { type Line, leftAndRight, lineWidth, paragraph, shorten, spaces, wholeSentences } from './text.ts';
import { SYMBOL, theme } from './theme.ts';

/** A path that would have to be shorter than this is left out of the title. */
const SHORTEST_PATH = 12;

function withTilde(dir: string): string {
  const home = os.homedir();
  return dir === home || dir.startsWith(home + path.sep) ? `~${dir.slice(home.length)}` : dir;
}

/** The program's name and the screen's, with the folder at the right. */
export function titleLine({ job, size }: State, heading: string): Line {
  const withName = [theme.dim('segments-tui'), spaces(3), theme.plain(heading)];
  const left = lineWidth(withName) <= size.width ? withName : [theme.plain(shorten(heading, size.width))];
  const room = size.width - lineWidth(left) - 3;
  if (room < SHORTEST_PATH) return left;
  return leftAndRight(left, [theme.dim(shorten(withTilde(job.where.dir), room))], size.width);
}

function remarkBlock({ remark, size }: State): Block {
  const draw = (text: string): Line[] => paragraph(text, size.width, theme.doubt, theme.doubt(SYMBOL.notice));
  return {
    rank: 'essential',
    leastRows: remark ? 1 : 0,
    hasGap: true,
    draw: (rows) => (remark ? wholeSentences(remark, rows, draw) : []),
  };
}

function elementOf(content: Content): ReactElement | null {
  if ('element' in content) return content.element;
  return content.length > 0 ? <Lines lines={content} /> : null;
}

interface FrameProps {
  readonly state: State;
  /** The screen's name, or a whole line to stand in place of the usual title. */
  readonly title: string | Line;
  readonly blocks: readonly Block[];
  /** A review's closing question, which goes directly above the keys. */
  readonly closing?: Block;
}

export function Frame({ state, title, blocks, closing }: FrameProps): ReactElement {
  const { width, height } = state.size;
  const contents = layOut(
    [
      essential([typeof title === 'string' ? titleLine(state, title) : title]),
      ...blocks,
      remarkBlock(state),
      ...(closing ? [closing] : []),
      { ...essential([hintLine(state)]), hasGap: !closing },
    ],
    height,
  );
  // Every block has a place among the children even when it is empty, so a widget keeps its state as others come and go.
  return createElement(Box, { flexDirection: 'column', width }, ...contents.map(elementOf));
}
