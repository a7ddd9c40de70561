// Asks for a new canvas's name and pixel size, and opens its review.

import { type CanvasChoices, DEFAULT_CANVAS } from '../../choices/choices.ts';
import { canvasCommand } from '../../commands/canvas.ts';
import { parseCanvasName, parsePixelSize } from '../../commands/typed-values.ts';
import { fold } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import { length } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { footprintOverlap } from '../../geo/footprint.ts';
import { pixelsAt, placeWindow } from '../../geo/window.ts';
import { canvasesIn } from '../../identify/placement/canvases.ts';
import { planCanvas } from '../../plan/canvas/plan-canvas.ts';
import { JPEG_MAX_SIDE } from '../../plan/cut/cut-source.ts';
import { settingsForFolder } from '../answers.ts';
import { currentTile } from '../folder-changes.ts';
import { reviewFromHere } from '../review/sources.ts';
import { askToType } from '../screens/prompts.tsx';
import type { PlanSource, State } from '../state.ts';
import { distance } from '../ui/words.ts';
import { type SelectedArea, type Selection, selectedArea, spanOf } from './selection.ts';

/** The newest canvas that the area would replace. One that has been painted on is never suggested for that. */
function canvasToReplace(folder: Folder, { base, window }: SelectedArea): MemoryEntry | undefined {
  const { memory, dir } = folder;
  const selected = { ...window, geoTransform: placeWindow(base.tile.affine, window, window, 'exact') };
  const isPainted = (canvas: MemoryEntry): boolean =>
    Boolean(dir.find(canvas.file)) && !memory.isPictureOf(canvas, canvas.file);
  return canvasesIn(folder).find((canvas) => footprintOverlap(selected, canvas).isMostOfSmaller && !isPainted(canvas));
}

function suggestedName(folder: Folder, area: SelectedArea, { name, format }: CanvasChoices): string {
  const replaced = name === DEFAULT_CANVAS.name ? canvasToReplace(folder, area) : undefined;
  if (replaced) return stemOf(replaced.file);
  const names = [name, ...[...'BCDEFGHIJKLMNOPQRSTUVWXYZ'].map((letter) => `${name}-${letter}`)];
  return names.find((each) => !folder.dir.find(`${each}.${format}`)) ?? name;
}

/** The pixel size of the canvas with this name, or else of the last canvas, or else of the finest tile. */
function suggestedPixelSize(folder: Folder, name: string, ofTiles: number): { value: number; reason: string } {
  const canvases = canvasesIn(folder);
  const model = canvases.find(({ file }) => fold(stemOf(file)) === fold(name)) ?? canvases[0];
  if (!model?.geoTransform) return { value: ofTiles, reason: '' };
  return { value: length(model.geoTransform.across), reason: `Suggested by the canvas ${stemOf(model.file)}. ` };
}

function openCanvasReview(state: State, selection: Selection, name: string, typedPixelSize: string): State {
  const { base, window } = selectedArea(state, selection);
  const usual = state.job.settings(canvasCommand).canvas ?? DEFAULT_CANVAS;
  const pixelSize = parsePixelSize(typedPixelSize);
  const { width, height } = pixelsAt(base.tile.affine, window, pixelSize.value);
  const needsTiff = Math.max(width, height) > JPEG_MAX_SIDE || base.header?.dataType === 'UInt16';
  const format = needsTiff && usual.format === 'jpg' ? 'tif' : usual.format;
  const canvas = { ...usual, name, format, span: spanOf(selection) };
  const source: PlanSource = {
    command: canvasCommand,
    plan(current, watch) {
      const choices = { ...current.settings, base: currentTile(current, selection.tile) };
      return planCanvas(current.job.scanned, choices, current.settings.canvas ?? canvas, watch);
    },
  };
  return reviewFromHere(state, source, { ...settingsForFolder(state), pixelSize, canvas });
}

function askForPixelSize(state: State, selection: Selection, name: string): State {
  const { base, tiles } = selectedArea(state, selection);
  const ofTiles = Math.min(...tiles.map(({ affine }) => length(affine.across)));
  const given = state.job.settings(canvasCommand).pixelSize?.value;
  const { value, reason } = given ? { value: given, reason: '' } : suggestedPixelSize(state.job.scanned, name, ofTiles);
  return askToType(state, {
    title: 'Make a canvas',
    question: `What pixel size should ${name} have?`,
    suggestion: roughly(value, 10),
    advice: `${reason}The tiles have ${distance(ofTiles, base.crs?.unit)}. Half of that makes the canvas twice as large each way.`,
    answer: (_, text, atPrompt) => openCanvasReview(atPrompt, selection, name, text),
  });
}

export function askAboutCanvas(state: State, selection: Selection): State {
  const usual = state.job.settings(canvasCommand).canvas ?? DEFAULT_CANVAS;
  const suggestion = suggestedName(state.job.scanned, selectedArea(state, selection), usual);
  return askToType(state, {
    title: 'Make a canvas',
    question: 'What do you want to call the canvas?',
    suggestion,
    advice: `Start each export’s name with it, as in "${suggestion} 1942", so that the export lands in the right place.`,
    answer: (_, text, atPrompt) => askForPixelSize(atPrompt, selection, parseCanvasName(text)),
  });
}
