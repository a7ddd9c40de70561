// A one-line form of each doubt and notice, for screens with no room for its whole message.

import { count, grouped } from '../../common/text.ts';
import { type Note, type NoteKind, ruleOf } from '../../notes/notes.ts';
import { sentencesOf, shorten, textWidth } from '../ui/text.ts';
import { withBareNumbers } from '../ui/words.ts';

/** The longest line that fits an 80-column window, beside its symbol. */
export const LONGEST_SHORT_FORM = 77;

/** `{}` stands for the note's files. The kinds that are found file by file have a `gist` in their rule instead. */
export const SHORT_FORMS: Partial<Record<NoteKind, string>> = {
  replace: 'Would replace or remove {}.',
  'shows-less': 'Would show less than the map does now: {}.',
  'ground-dropped': 'Some ground leaves the map with the new {}.',
  'photo-dropped': 'Some of the painted photo leaves the map with the new {}.',
  'shared-name': 'Would have the same layer as another export: {}.',
  'layer-offset': 'Is one layer, not the whole canvas: {}.',
  'unsupported-format': 'Must be exported as PNG, JPEG or TIFF: {}.',
  'uncertain-band': 'Its fourth band may not be transparency: {}.',
  kept: 'Left as it is: {}.',
  step: 'The distance to the neighbour may not be the tile’s size.',
  'size-unconfirmed': 'Only the neighbours give the tile’s size; no image confirms it.',
  'mixed-origin': 'Other segments here use the other origin.',
  'legacy-map': 'Most segments here use the other origin.',
  'fractional-step': 'The neighbour is not a whole number of pixels away.',
  'base-override': 'QGIS does not place the tile by its world file.',
  'base-disagrees': 'The tile has a second position, which differs from its world file’s.',
  'base-control-points': 'The tile has control points, but its world file is used.',
  'unreadable-base-sidecar': 'A sidecar of the tile cannot be read: {}.',
  'gdal-misreads-tile': 'QGIS misreads the tile’s own world file.',
  'no-crs': 'No CRS is known.',
  'crs-differs': 'The CRS that was given does not agree with the tile.',
  'crs-contradicted': 'The CRS may be the wrong one.',
  'unknown-crs': 'The CRS is not one that is known here.',
  unplanned: 'Cannot be planned: {}.',
  namesake: 'The names fit more than one tile: {}.',
  'divisor-guessed': 'The names give no divisor, so it is a guess.',
  'divisor-counted': 'The names give no divisor, so it was counted from the images.',
  'other-divisor': 'Segment images with another divisor are left out.',
  'no-images': 'There are no segment images, so every cell gets a world file.',
  'no-tile': 'Named after a tile that is not here: {}.',
  'bad-name': 'Not a valid name for a segment: {}.',
  'unsure-layout': 'It is not certain how these pieces were cut: {}.',
  stretched: 'Some segments differ in size by a pixel, and are stretched to fit.',
  loose: 'Gets no place on the map: {}.',
  'loose-namesakes': 'Named after the tile, but in no cell: {}.',
  'not-compared': 'The segments could not be compared with the tile.',
  'not-found': 'Not found on the tiles: {}.',
  'near-match': 'Only roughly found, so check it in QGIS: {}.',
  'same-size': 'Nothing shows for certain where it lies: {}.',
  'by-name': 'Placed by its name, so check it in QGIS: {}.',
  'by-time': 'Of two images of one tile, the older is taken to be the download.',
  'cut-short': 'Seems to be incomplete: {}.',
  'changed-export': 'May have changed since it was put on the map: {}.',
  'new-not-found': 'Not found on the tiles: {}.',
  unrecognised: 'Not found on the tiles: {}.',
  'set-aside': 'Left out: {}.',
  'export-gone': 'Deleted, but still on the map: {}.',
  'in-subfolder': 'In a subfolder, so not on the map: {}.',
  'clashing-export': 'Two exports would have the same layer: {}.',
  layered: 'Was saved with layers, of which QGIS gets only one: {}.',
  'layered-on-map': 'Was saved with layers, of which QGIS gets only one: {}.',
  'gimp-setting': 'QGIS would draw it wrongly, as it was exported: {}.',
  'picture-notice': 'QGIS may not draw it as your editor does: {}.',
  'mosaic-position': 'Its own position is not where its pixels are: {}.',
  'copied-position': 'Has a copy of the tile’s position: {}.',
  'no-tile-there': 'Partly where there is no tile: {}.',
  'maybe-canvas': 'Taken to cover just one tile: {}.',
  'bands-dropped': 'Only three bands are kept of {}.',
  blank: 'Blank, so left out: {}.',
  'mosaic-shape': 'Would be stretched to fit its tiles: {}.',
  rounded: 'Each cell is rounded to whole pixels.',
  'alpha-lost': 'JPEG has no transparency, so the segments get a mask.',
  'canvas-size': 'The canvas is very large.',
  'canvas-use': 'Start the name of each export with the name of its canvas.',
  'canvas-enlarged': 'Your painting must be scaled and moved to fit this canvas.',
  'hidden-download': 'One download hides another on this canvas.',
  'edited-by-hand': 'Changed by hand, so left as it is: {}.',
  'left-out': 'Left out of its layer: {}.',
  hidden: 'Hidden by other segments of its layer: {}.',
  'moved-in-vrt': 'Its layer draws it elsewhere than its own files say: {}.',
  'no-vrt': 'Cannot be written: {}.',
  'no-overviews': 'Gets no overviews, so QGIS draws it slowly: {}.',
  undoes: 'This takes back the last write.',
  edited: 'Edited since the write, so left as it is: {}.',
  'backup-damaged': 'Its backup is damaged, so it is left as it is: {}.',
  'no-record': 'No write is on record in this folder.',
  swept: 'The scratch files of a stopped run are removed too.',
};

/** A name that would have to be shorter than this is replaced by a count of the files. */
const SHORTEST_NAME = 16;

function filesText(files: readonly string[], width: number): string {
  const [first = 'a file'] = files;
  const others = files.length > 1 ? ` and ${grouped(files.length - 1)} more` : '';
  const nameWidth = width - others.length;
  const fits = nameWidth >= Math.min(SHORTEST_NAME, textWidth(first));
  return fits ? shorten(first, nameWidth) + others : count(files.length, 'file');
}

/** The first sentence of the note's message if that fits `width`, and otherwise a general sentence for its kind. */
export function shortForm(note: Note, width: number): string {
  const [firstSentence = ''] = sentencesOf(withBareNumbers(note.message));
  if (textWidth(firstSentence) <= width) return firstSentence;
  const { gist } = ruleOf(note);
  const template = SHORT_FORMS[note.kind] ?? (gist && `${count(note.files.length, 'file')} ${gist}: {}.`);
  if (!template) return firstSentence;
  return template.replace('{}', () => filesText(note.files, width - template.length + 2));
}
