// The smallest Ink app that shows a list. It is bundled as the wizard is, and is the peer for the wizard's start.
import { Box, render, Text } from 'ink';
import SelectInput from 'ink-select-input';
import { createElement } from 'react';

const items = ['one', 'two', 'three', 'four'].map((label) => ({ label, value: label }));
// The benchmark waits for the words "? help", which end the wizard's screens too.
render(
  createElement(
    Box,
    { flexDirection: 'column' },
    createElement(SelectInput, { items }),
    createElement(Text, null, '? help'),
  ),
);
