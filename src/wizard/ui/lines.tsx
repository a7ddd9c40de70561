import { Box, Text } from 'ink';
import { createElement, type ReactElement } from 'react';
import type { Line } from './text.ts';
import type { Span } from './theme.ts';

// Spans and lines have no state, so they are passed as separate children and need no React keys.

function SpanText({ text, style }: Span): ReactElement | string {
  return Object.keys(style).length === 0 ? text : createElement(Text, style, text);
}

/** Ink's work grows with the number of spans, and a map has one for each tile. */
function withRunsJoined(line: Line): Span[] {
  const runs: Span[] = [];
  for (const span of line.filter(({ text }) => text !== '')) {
    const last = runs.at(-1);
    if (last?.style === span.style) runs[runs.length - 1] = { ...last, text: last.text + span.text };
    else runs.push(span);
  }
  return runs;
}

/** One line of styled text, which never wraps. */
export function LineText({ line }: { line: Line }): ReactElement {
  const spans = withRunsJoined(line);
  return createElement(Text, { wrap: 'truncate' }, ...(spans.length > 0 ? spans.map(SpanText) : [' ']));
}

export function Lines({ lines }: { lines: readonly Line[] }): ReactElement {
  const rows = lines.map((line) => createElement(LineText, { line }));
  return createElement(Box, { flexDirection: 'column', flexShrink: 0 }, ...rows);
}
