// The rows of an update's review: one for each export, and one for each other thing that the update does.

import { count } from '../../../common/text.ts';
import { awaitsAnswer, type Part, partsOf } from '../../../plan/plan.ts';
import { isSetAside, withOneSetAsideNotice } from '../../../plan/update/set-aside.ts';
import { destinationLabel, lossLabel } from '../../../report/destination.ts';
import { NO_NOTES } from '../../notes/note-lines.ts';
import type { State } from '../../state.ts';
import type { Cell } from '../../ui/table.ts';
import { currentReview } from '../review.ts';
import type { TickRow } from '../tick-list.ts';

export interface PartRow extends TickRow {
  /** Undefined for the row that stands for all the pictures that are set aside. */
  readonly part?: Part;
}

function boxOf(part: Part): TickRow['box'] {
  const { action, idle, included } = part;
  if (awaitsAnswer(part)) return 'question';
  if (idle === 'gone' || idle === 'left-out') return 'optional';
  if (action === 'none') return 'failed';
  return included ? 'ticked' : 'unticked';
}

function destinationText(part: Part): string {
  const { question, destination, action, plan } = part;
  if (question && awaitsAnswer(part)) {
    const [first, second, ...others] = question.candidates.map(({ label }) => label);
    const canNameBoth = others.length === 0 && first !== second;
    return canNameBoth ? `${first}, or ${second}?` : `${question.candidates.length} places fit`;
  }
  if (destination) return destinationLabel(destination);
  return action === 'segments' ? destinationLabel({ scale: 1, tiles: plan.tiles.map(({ name }) => name) }) : '';
}

function changeText(part: Part): string {
  const { action, exports, loss, what, plan } = part;
  if (awaitsAnswer(part)) return 'Enter to choose';
  if (exports?.state === 'gone') return action === 'remove' ? 'remove its layer' : 'deleted';
  if (action === 'none') return what;
  if (loss) return lossLabel(loss);
  const doubts = plan.doubts.length > 0 ? `, ${count(plan.doubts.length, 'doubt')}` : '';
  if (action === 'qgis') return `update${doubts}`;
  if (action === 'segments') return `place segments${doubts}`;
  if (exports?.renamedFrom) return `renamed${doubts}`;
  const isUnchanged = exports?.state !== 'new' && exports?.state !== 'changed';
  return `${isUnchanged ? 'cut again' : exports.state}${doubts}`;
}

function rowOf(part: Part): PartRow {
  const cells = (): Cell[] => [{ text: destinationText(part) }, { text: changeText(part) }];
  const name = part.action === 'qgis' ? 'Files for QGIS' : part.name;
  return { part, name: part.name, label: name, box: boxOf(part), notes: part.plan, cells };
}

function foldedRow(parts: readonly Part[]): PartRow {
  const notices = withOneSetAsideNotice(parts.flatMap(({ plan }) => plan.notices));
  const name = `${count(parts.length, 'picture')} set aside`;
  return { name, box: 'folded', notes: { ...NO_NOTES, notices }, cells: () => [] };
}

/** The pictures that are set aside follow the other exports. They share one row until `isUnfolded`. */
export function updateRows(state: State, isUnfolded = false): PartRow[] {
  const parts = partsOf(currentReview(state).plan);
  const setAside = parts.filter(isSetAside);
  return [
    ...parts.filter((part) => part.exports && !isSetAside(part)).map(rowOf),
    ...(setAside.length > 1 && !isUnfolded ? [foldedRow(setAside)] : setAside.map(rowOf)),
    ...parts.filter((part) => !part.exports).map(rowOf),
  ];
}
