// The text field and the menu. Ink's widgets handle their keys, and report back to the reducer.

import { Box, Text } from 'ink';
import SelectInput from 'ink-select-input';
import TextInput from 'ink-text-input';
import { createContext, type ReactElement, useContext } from 'react';
import { type Dispatch, type MenuItem, menuOf, type State } from '../state.ts';
import type { Block } from './layout.ts';
import { LineText } from './lines.tsx';
import { firstVisible, rangeText } from './scrolling.ts';
import { type Line, lineWidth, padEnd, shorten, spaces, textWidth } from './text.ts';
import { SYMBOL, theme } from './theme.ts';

export const DispatchContext = createContext<Dispatch>(() => undefined);

interface FieldProps {
  readonly state: State;
  /** What stands before the text. The default is the pointer. */
  readonly prompt?: Line;
  /** Shown, dimmed, while nothing is typed. */
  readonly placeholder?: string;
  /** Shown at the right of the field if there is room, starting at this column. */
  readonly aside?: { readonly line: Line; readonly column: number };
}

function Field({ state, prompt = [theme.current(SYMBOL.pointer)], placeholder = '', aside }: FieldProps): ReactElement {
  const dispatch = useContext(DispatchContext);
  const { text = '', edition } = state.page.field ?? {};
  const start = [...prompt, spaces(1)];
  const shownPlaceholder = shorten(placeholder, state.size.width - lineWidth(start) - 1);
  const usedColumns = lineWidth(start) + textWidth(text || shownPlaceholder) + 2;
  const showsAside = aside !== undefined && usedColumns <= aside.column;
  return (
    <Box flexShrink={0}>
      <Box width={showsAside ? aside.column : state.size.width} flexShrink={0}>
        <Box flexShrink={0} width={lineWidth(start)}>
          <LineText line={start} />
        </Box>
        <Text wrap="truncate-start">
          <TextInput
            key={`${state.page.draftName} ${edition}`}
            value={text}
            placeholder={shownPlaceholder}
            onChange={(typed) => dispatch({ type: 'text', text: typed })}
          />
        </Text>
      </Box>
      {showsAside && <LineText line={aside.line} />}
    </Box>
  );
}

/** The text field of the open page. */
export function fieldBlock(props: FieldProps): Block {
  return { rank: 'essential', leastRows: 1, draw: () => ({ element: <Field {...props} />, length: 1 }) };
}

/** The lines of a menu, with the details of its items in a column of their own if that fits. */
function menuLines(items: readonly MenuItem[], cursor: number, width: number): Line[] {
  const withDetail = items.filter(({ detail }) => detail);
  const labelWidth = Math.max(0, ...withDetail.map(({ label }) => textWidth(label)));
  return items.map(({ label, detail = '' }, index) => {
    const isCurrent = index === cursor;
    const paint = isCurrent ? theme.current : theme.plain;
    const start = [paint(isCurrent ? `${SYMBOL.pointer} ` : '  '), paint(shorten(label, width - 2))];
    const end = [spaces(3), isCurrent ? theme.plain(detail) : theme.dim(detail)];
    const forms = detail
      ? [
          [...padEnd(start, labelWidth + 2), ...end],
          [...start, ...end],
        ]
      : [];
    return forms.find((line) => lineWidth(line) <= width) ?? start;
  });
}

/** The line of each item that is in view, by its index. The widget's own scrolling wraps round, so it is not used. */
const VisibleItems = createContext<ReadonlyMap<number, Line>>(new Map());

function Item({ value = 0 }: { label: string; value?: number }): ReactElement | null {
  const line = useContext(VisibleItems).get(value);
  return line ? <LineText line={line} /> : null;
}

function NoIndicator(): null {
  return null;
}

function Menu({ state, rows }: { state: State; rows: number }): ReactElement {
  const dispatch = useContext(DispatchContext);
  const items = menuOf(state);
  const { cursor, edition } = state.page.menu;
  const scrolls = items.length > rows;
  const shownRows = scrolls ? rows - 1 : rows;
  const top = firstVisible(cursor, items.length, shownRows);
  const lines = menuLines(items, cursor, state.size.width).slice(top, top + shownRows);
  return (
    <VisibleItems.Provider value={new Map(lines.map((line, row) => [top + row, line]))}>
      <SelectInput
        key={`${edition} ${items.map(({ label }) => label).join()}`}
        items={items.map(({ label }, value) => ({ label, value }))}
        initialIndex={cursor}
        indicatorComponent={NoIndicator}
        itemComponent={Item}
        onHighlight={({ value }) => dispatch({ type: 'highlight', index: value })}
        onSelect={({ value }) => dispatch({ type: 'select', index: value })}
      />
      {scrolls && <LineText line={[spaces(2), theme.dim(rangeText(top, shownRows, items.length))]} />}
    </VisibleItems.Provider>
  );
}

/** A menu of up to this many items is always shown whole. */
const SHORT_MENU = 7;

/** The menu of the open page. */
export function menuBlock(state: State): Block {
  const { length } = menuOf(state);
  return {
    rank: length > SHORT_MENU ? 'list' : 'essential',
    leastRows: Math.min(length, SHORT_MENU),
    draw(room) {
      const rows = Math.min(length, room);
      return { element: <Menu state={state} rows={rows} />, length: rows };
    },
  };
}
