// Recognises an export that is one layer of a canvas, without the transparent margin that gave it its position.

import { EDITOR_ADVICE } from '../../common/editor-advice.ts';
import type { FileIn } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { stemOf } from '../../formats/file-types.ts';
import { tiffLayerOffset } from '../../formats/headers/tiff-pages.ts';
import type { Vec } from '../../geo/affine.ts';
import { dimensions } from '../../geo/measure.ts';
import { hasWordsOf } from '../../names/words.ts';
import type { Note } from '../../notes/notes.ts';
import { canvasesIn } from './canvases.ts';

function layerOffsetOf({ dir, name }: FileIn): Vec | undefined {
  return dir.header(name).tiff ? dir.inspect(name, tiffLayerOffset) : undefined;
}

function describeLayer({ name }: FileIn, { x, y }: Vec): string {
  return `${name} is a single layer that began ${x} pixels across and ${y} down its canvas`;
}

/** Why a picture with a canvas's name has another size, and how to export it. Undefined if it has no canvas's name. */
export function trimmedLayerAdvice(folder: Folder, picture: FileIn): string | undefined {
  const size = picture.dir.header(picture.name);
  const named = canvasesIn(folder).filter(({ file }) => hasWordsOf(stemOf(picture.name), stemOf(file)));
  const [canvas] = named.toSorted((a, b) => stemOf(b.file).length - stemOf(a.file).length);
  if (!canvas || dimensions(canvas) === dimensions(size)) return undefined;
  const sizes = `It is ${dimensions(size)} pixels, but the canvas ${stemOf(canvas.file)} is ${dimensions(canvas)}`;
  const offset = layerOffsetOf(picture);
  if (offset) return `${sizes}. ${describeLayer(picture, offset)}. ${EDITOR_ADVICE.layerToImageSize}`;
  const inGimp = size.tiff ? ` ${EDITOR_ADVICE.layerToImageSize}` : '';
  return `${sizes}. If it is a layer or a crop, export the whole canvas, at its full size and with the transparent margin not trimmed.${inGimp}`;
}

/**
 * For a picture that is placed by its name or size alone: a doubt if it is a TIFF of one layer that did not start at the
 * canvas's corner. Such a layer can have the canvas's shape by chance, or because the canvas's own layer was moved.
 */
export function layerOffsetDoubts(picture: FileIn): Note[] {
  const offset = layerOffsetOf(picture);
  if (!offset) return [];
  const message = `${describeLayer(picture, offset)}, so it would be in the wrong place. ${EDITOR_ADVICE.layerToImageSize}`;
  return [{ kind: 'layer-offset', message, files: [picture.name] }];
}
