import type { Note, Notes } from '../../notes/notes.ts';
import { keysOnScreen } from '../remedies.ts';
import type { State } from '../state.ts';
import { paragraph, type Row, type Style } from '../widgets.tsx';
import { noteTexts } from './review.ts';

const MORE = '… (d for more)';

/** The problem, errors, doubts and notices in `room` lines. Each doubt gets a first line before any gets a second. */
export function noteRows(state: State, notes: Notes, room: number, lead?: Row[]): Row[] {
  const say = (label: string, list: readonly Note[], style: Style): Row[][] =>
    noteTexts(label, list.slice(0, room + 1), false, keysOnScreen(state)).map((text) => paragraph(text, state, style));
  const problem = state.problem ? paragraph(state.problem, state, { color: 'red' }).slice(0, room) : [];
  const grave = [...say('Error', notes.errors, { color: 'red' }), ...say('Doubt', notes.doubts, { color: 'magenta' })];
  const all = [...grave, ...(lead ? [lead] : []), ...say('Notice', notes.notices, {})];
  const free = room - problem.length;
  const shown = all.slice(0, Math.min(free, grave.length + Math.max(0, free - grave.flat().length)));
  let spare = free - shown.length;
  const rows = shown.flatMap((lines, index) => {
    const kept = lines.slice(0, 1 + spare);
    spare -= kept.length - 1;
    const whole = kept.length === lines.length && (index < shown.length - 1 || shown.length === all.length);
    const cut = (row: Row): Row => ({ ...row, text: row.text.slice(0, state.size.width - MORE.length) + MORE });
    return kept.map((row, i) => (whole || i < kept.length - 1 ? row : cut(row)));
  });
  return [...problem, ...rows];
}
