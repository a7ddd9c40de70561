import { expect, test } from 'vitest';
import { findCommand } from '../../src/commands/list.ts';
import { goneNotices } from '../../src/plan/survey/folder-notices.ts';
import { updateReviewPage } from '../../src/wizard/review/update/update-review.tsx';
import { layOut } from '../../src/wizard/ui/layout.ts';
import { shown } from '../support/lines.ts';

const notice = (message) => ({ kind: 'no-crs', message, files: [] });

function partOf(name, more) {
  const plan = { tiles: [], errors: [], doubts: [], notices: [notice(`About ${name}`)] };
  return { name, plan, what: 'new', action: 'cut', included: true, exports: { state: 'new', files: [name] }, ...more };
}

/** The body of the review of a new export and a deleted one, with the cursor on one of the two. */
function reviewAt(cursor) {
  const gone = { action: 'none', idle: 'gone', included: false, exports: { state: 'gone', files: ['b.png'] } };
  const parts = [partOf('a.png'), partOf('b.png', gone)];
  const notices = [...parts.flatMap(({ plan }) => plan.notices), notice('About the folder'), ...goneNotices(['b.png'])];
  const plan = { kind: 'update', parts, tiles: [], files: [], errors: [], doubts: [], notices };
  const opened = {
    size: { width: 100, height: 30 },
    settings: {},
    review: { plan, chosen: plan, source: { command: findCommand('update') } },
  };
  const page = updateReviewPage(opened);
  const data = { ...page.data, cursor };
  const { blocks } = page.screen.View({ state: { ...opened, page: { ...page, data } }, data }).props;
  return shown(layOut(blocks, 30).flat());
}

test.each([
  [0, 'a.png'],
  [1, 'b.png'],
])("row %i of an update shows its own notices, then the folder's, and none for a deleted export", (cursor, name) => {
  expect(reviewAt(cursor).filter((line) => line.startsWith('•'))).toEqual([`• About ${name}`, '• About the folder']);
});

test('a deleted export has a row of its own, which says how to remove its layer', () => {
  expect(reviewAt(1).join('\n')).toMatch(/> \[ \] b\.png +deleted.*Tick it to remove the layer/s);
});
