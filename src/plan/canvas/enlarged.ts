// Advice for a canvas that contains an earlier one: how to make the painting fit the new canvas in GIMP.

import { fold } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { Affine, Size } from '../../geo/affine.ts';
import { area, intersection, onWholePixels, wholeOf, windowOf } from '../../geo/window.ts';
import { canvasesIn } from '../../identify/placement/canvases.ts';
import type { Note } from '../../notes/notes.ts';

/** A notice if the new canvas contains an earlier, smaller one. One of the same name is preferred, and then the newest. */
export function enlargedCanvasNotices(folder: Folder, name: string, affine: Affine, size: Size): Note[] {
  const contained = canvasesIn(folder).flatMap((canvas) => {
    if (!canvas.geoTransform) return [];
    const window = onWholePixels(windowOf(affine, canvas.geoTransform, canvas));
    const isInside = area(intersection(window, wholeOf(size))) === area(window);
    return isInside && area(window) < area(size) ? { canvas, window } : [];
  });
  const earlier = contained.find(({ canvas }) => fold(stemOf(canvas.file)) === fold(stemOf(name))) ?? contained[0];
  if (!earlier) return [];
  const { canvas, window } = earlier;
  const hasSameScale = window.width === canvas.width && window.height === canvas.height;
  const scaling = hasSameScale ? '' : `Image > Scale Image to ${window.width} × ${window.height}, and then `;
  const steps = `In GIMP, set ${scaling}Image > Canvas Size to ${size.width} × ${size.height}, offset ${window.x}, ${window.y}.`;
  const message = `${steps} That makes what you painted on the earlier ${stemOf(canvas.file)} fit this canvas.`;
  return [{ kind: 'canvas-enlarged', message, files: [name] }];
}
