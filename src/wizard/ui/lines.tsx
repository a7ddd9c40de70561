import { Box, Text } from 'ink';
import { createElement, type ReactElement } from 'react';
import type { Line } from './text.ts';
import type { Span } from './theme.ts';

// Spans and lines have no state, so they are passed as separate children and need no React keys.

function SpanText({ text, style }: Span): ReactElement | string {
  return Object.keys(style).length === 0 ? text : createElement(Text, style, text);
}

/** One line of styled text, which never wraps. */
export function LineText({ line }: { line: Line }): ReactElement {
  const spans = line.filter(({ text }) => text !== '');
  return createElement(Text, { wrap: 'truncate' }, ...(spans.length > 0 ? spans.map(SpanText) : [' ']));
}

export function Lines({ lines }: { lines: readonly Line[] }): ReactElement {
  const rows = lines.map((line) => createElement(LineText, { line }));
  return createElement(Box, { flexDirection: 'column', flexShrink: 0 }, ...rows);
}
