// The pieces that screens are made of.

import { Box, Text, type TextProps } from 'ink';
import SelectInput from 'ink-select-input';
import TextInput from 'ink-text-input';
import { createElement, type ReactElement, type ReactNode } from 'react';
import { printable } from '../common/text.ts';
import { shorten, wrap } from './room.ts';
import type { Binding, Dispatch, Page, State } from './state.ts';

export type Style = Omit<TextProps, 'children' | 'wrap'>;

export interface Row extends Style {
  readonly text: string;
}

/** Lines that never wrap and never carry a control code. They have no state, so need no keys. */
export function Rows({ rows }: { rows: readonly (Row | string)[] }): ReactElement {
  const lines = rows.map((row) => {
    const { text, ...style } = typeof row === 'string' ? { text: row } : row;
    return createElement(Text, { wrap: 'truncate', ...style }, printable(text) || ' ');
  });
  return createElement(Box, { flexDirection: 'column', flexShrink: 0 }, ...lines);
}

export function paragraph(text: string, { size }: State, style: Style = {}): Row[] {
  return wrap(text, size.width).map((line) => ({ text: line, ...style }));
}

export function activeKeys(state: State): Binding<unknown>[] {
  const { screen, data } = state.page;
  return screen.keys.filter((binding) => binding.when?.(state, data) ?? true);
}

/** The hints of the keys that work. Lines break between keys, never within one. */
function keyRows(state: State): Row[] {
  const {
    size: { width },
    page: { screen, data },
  } = state;
  const hints = activeKeys(state).map(({ label, hint }) => {
    const text = hint?.(state, data);
    return text && `${label} ${text}`.trim();
  });
  const keys = [...hints, screen.about.length > 0 && '? help'];
  const lines: string[] = [];
  for (const key of keys) {
    if (!key) continue;
    const joined = `${lines.at(-1)}   ${key}`;
    if (lines.length > 0 && joined.length <= width) lines[lines.length - 1] = joined;
    else lines.push(key);
  }
  return lines.map((text) => ({ text, dimColor: true }));
}

interface FrameProps {
  readonly state: State;
  readonly title: string;
  readonly children: ReactNode;
  /** What will be written, and anything to go under it. It is never cut off. */
  readonly summary?: string;
  readonly footer?: ReactNode;
  /** For a screen that has its own place for the problem. */
  readonly quiet?: boolean;
}

/** The lines that a frame leaves for its body. */
export function bodyRows(state: State, summary = ''): number {
  return state.size.height - 1 - keyRows(state).length - (summary ? wrap(summary, state.size.width).length : 0);
}

/** The title at the top, and at the bottom what went wrong and the keys that work. The body gives way to both. */
export function Frame({ state, title, children, summary, footer, quiet }: FrameProps): ReactElement {
  const { size, problem } = state;
  const trouble = problem && !quiet ? paragraph(problem, state, { color: 'red' }) : [];
  return (
    <Box flexDirection="column" width={size.width} height={size.height}>
      <Rows rows={[{ text: title, bold: true }]} />
      <Box flexDirection="column" flexGrow={1} flexBasis={0} overflowY="hidden">
        <Box flexDirection="column" flexShrink={0}>
          {children}
        </Box>
      </Box>
      <Rows rows={summary ? paragraph(summary, state, { bold: true }) : []} />
      <Box flexShrink={0}>{footer}</Box>
      <Rows rows={[...trouble, ...keyRows(state)]} />
    </Box>
  );
}

export function titled({ job, size }: State, heading: string): string {
  const start = `segments-tui   ${heading}   `;
  return size.width - start.length < 10 ? heading : start + shorten(job.where.dir, size.width - start.length);
}

export function Input(props: { label: string; state: State; placeholder?: string; dispatch: Dispatch }): ReactElement {
  const { label, state, placeholder, dispatch } = props;
  const { field } = state.page;
  return (
    <Text wrap="truncate-start">
      <Text bold>{label} </Text>
      <TextInput
        key={`${label} ${field?.edition}`}
        value={field?.text ?? ''}
        placeholder={placeholder}
        onChange={(text) => dispatch({ type: 'text', text })}
      />
    </Text>
  );
}

function Pointer({ isSelected }: { isSelected?: boolean }): ReactElement {
  return (
    <Box flexShrink={0} width={2}>
      <Text bold>{isSelected ? '>' : ' '}</Text>
    </Box>
  );
}

function Item({ isSelected, label }: { isSelected?: boolean; label: string }): ReactElement {
  return (
    <Text wrap="truncate" {...highlighted(isSelected)}>
      {printable(label)}
    </Text>
  );
}

interface MenuProps {
  readonly labels: readonly string[];
  readonly index?: number;
  readonly limit?: number;
  readonly jump?: Page['jump'];
  readonly dispatch: Dispatch;
}

export function Menu({ labels, index, limit, jump, dispatch }: MenuProps): ReactElement {
  return (
    <SelectInput
      key={jump?.edition}
      items={labels.map((label, value) => ({ label, value }))}
      initialIndex={index ?? jump?.index}
      limit={limit}
      indicatorComponent={Pointer}
      itemComponent={Item}
      onHighlight={({ value }) => dispatch({ type: 'highlight', index: value })}
      onSelect={({ value }) => dispatch({ type: 'select', index: value })}
    />
  );
}

export function highlighted(isChosen: boolean | undefined): Style {
  // No colour stands out on both dark and light terminals as well as this does.
  return isChosen ? { inverse: true, bold: true } : {};
}
