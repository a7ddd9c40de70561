import type { ReactElement } from 'react';
import { answerRows, stepTitle } from './answers.ts';
import { Frame, Input, type Props, paragraph, Rows, titled } from './parts.tsx';

const QUESTIONS = {
  divisor: { question: 'How many segments across, and down?', label: 'Divisor (1 to 100):' },
  pixel: { question: "How wide on the ground is a segment's pixel?", label: 'Pixel size:' },
};

export function NumberQuestion({ state, screen, dispatch }: Props<'divisor' | 'pixel'>): ReactElement {
  const { name, field, suggestion } = screen;
  const { question, label } = QUESTIONS[name];
  const keys = [
    field.text ? 'Enter accept' : `Enter accept ${suggestion.text}`,
    field.text ? 'Ctrl+U clear' : 'or type another',
    'Esc back',
    '? help',
  ];
  return (
    <Frame state={state} title={stepTitle(state, name)} keys={keys} quiet>
      <Rows rows={[...answerRows(state, name), '', { text: question, bold: true }]} />
      <Input label={label} field={field} placeholder={suggestion.text} dispatch={dispatch} />
      <Rows
        rows={[
          ...paragraph(state.problem ?? '', state, { color: 'red' }),
          ...paragraph(`Suggested: ${suggestion.text}, ${suggestion.why}.`, state),
        ]}
      />
    </Frame>
  );
}

export function CrsQuestion({ state, screen, dispatch }: Props<'crs'>): ReactElement {
  const hint =
    'For example 3857 (Web Mercator) or 2193 (NZTM). Coordinates are not converted, so give the CRS that the tiles were downloaded in. Leave it empty for none.';
  return (
    <Frame state={state} title={titled(state, 'CRS')} keys={['Enter accept', 'Esc back', '? help']} quiet>
      <Rows rows={['', { text: 'Which coordinate system are the tiles in?', bold: true }]} />
      <Input label="EPSG code:" field={screen.field} dispatch={dispatch} />
      <Rows rows={[...paragraph(state.problem ?? '', state, { color: 'red' }), ...paragraph(hint, state)]} />
    </Frame>
  );
}
