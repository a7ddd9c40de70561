// The page behind `d`: everything about a plan, in full.

import { unique } from '../../common/collections.ts';
import { changes } from '../../disk/planned-file.ts';
import { holdsBackByPart, type Plan, partsOf } from '../../plan/plan.ts';
import { crsLine, identifiedLine, originLine } from '../../report/summary.ts';
import { fileLines } from '../../report/table.ts';
import { notesInFull } from '../notes/note-lines.ts';
import { separated, showText } from '../screens/text-page.tsx';
import type { State } from '../state.ts';
import { unusualPixelSize } from '../steps/pixel-preview.ts';
import { type Line, paragraph } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';
import { withBareNumbers } from '../ui/words.ts';

function section(heading: string, texts: readonly string[], width: number): Line[] {
  if (texts.length === 0) return [];
  return [...paragraph(heading, width, theme.strong), ...texts.flatMap((text) => paragraph(text, width))];
}

/** How the plan of one tile was worked out. */
function factsOnTile({ kind, tiles: [tile] }: Plan): string[] {
  if (kind !== 'grid' || !tile) return [];
  const layers = tile.layers.map((layer) => `${layer.name ? `${layer.name}: ` : ''}${identifiedLine(layer)}`);
  const warnings = tile.layers.flatMap((layer) => unusualPixelSize(tile, layer) ?? []);
  return [...layers, ...unique(warnings), crsLine(tile), withBareNumbers(originLine(tile, tile.layers[0]))];
}

/** The files that change come first. A review of many tiles lists none, since each tile has a page of its own. */
function fileTexts(plan: Plan): string[] {
  if (plan.kind === 'tiles') return [];
  const files = [...plan.files.filter(changes), ...plan.files.filter((file) => !changes(file))];
  return fileLines({ ...plan, files });
}

export function showDetails(state: State, plan: Plan): State {
  const parts = partsOf(plan).map(({ name, what, placementText = '' }) => `${name}: ${what}. ${placementText}`);
  return showText(state, 'Details', (width) => {
    const notes = notesInFull(plan, holdsBackByPart(plan), width);
    return separated([
      ...(notes.length > 0 ? notes : [paragraph('There are no doubts or notices.', width)]),
      section('What happens to each', parts, width),
      section('How it was worked out', factsOnTile(plan), width),
      section('Files', fileTexts(plan), width),
    ]);
  });
}
