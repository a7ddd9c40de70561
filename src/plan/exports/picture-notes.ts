// Notes on problems in an exported picture's file, which do not depend on its position.

import { EDITOR_ADVICE } from '../../common/editor-advice.ts';
import { type FileIn, headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { auxOf, isGeoreferenced } from '../../folder/gdal-view.ts';
import { colourBands, extraBands, type ImageHeader } from '../../formats/headers/image-header.ts';
import { progressiveBytes } from '../../formats/headers/jpeg.ts';
import { isLinear } from '../../formats/headers/profile.ts';
import { holdsJpeg, PHOTOMETRIC } from '../../formats/headers/tiff-directory.ts';
import { tiffPages } from '../../formats/headers/tiff-pages.ts';
import type { Note } from '../../notes/notes.ts';

/** GDAL refuses a JPEG for which libjpeg would need more memory than this. It counts 1 MiB besides the picture. */
const GDAL_JPEG_BYTES = 499 * 1024 * 1024;
const FLAW_KINDS = ['undrawn-export', 'gimp-setting', 'picture-notice'] as const;

/**
 * A property of a picture that makes QGIS draw it differently from GIMP when it is placed whole. Cutting the picture
 * fixes it.
 */
export interface Flaw {
  readonly kind: (typeof FLAW_KINDS)[number];
  /** The flaw, as a clause whose subject is the picture, such as "is in linear light". */
  readonly cause: string;
  /** The result, as a clause whose subject is QGIS, such as "draws it far too dark". */
  readonly effect: string;
  /** A sentence that says what to change in GIMP. */
  readonly setting: string;
}

/** Whether the picture's colour profile says that its values are in linear light. */
export function hasLinearValues({ dir, name }: FileIn): boolean {
  return dir.inspect(name, (read) => isLinear(read, dir.header(name).format)) === true;
}

/** Whether the picture has alpha of more than 8 bits. QGIS treats 255 as opaque whatever the band's data type is. */
export function hasDeepAlpha({ alpha, dataType }: ImageHeader): boolean {
  return alpha === true && dataType !== 'Byte';
}

interface FlawRule extends Flaw {
  applies(header: ImageHeader, picture: FileIn): boolean;
}

/** The known flaws, in order of priority. Only the first one that applies is reported. */
const FLAW_RULES: readonly FlawRule[] = [
  {
    applies: ({ progressive }, { dir, name }) =>
      progressive === true && (dir.inspect(name, progressiveBytes) ?? 0) > GDAL_JPEG_BYTES,
    kind: 'undrawn-export',
    cause: 'is a very large progressive JPEG',
    effect: 'cannot draw it whole',
    setting: EDITOR_ADVICE.notProgressive,
  },
  {
    applies: (_, picture) => hasLinearValues(picture),
    kind: 'gimp-setting',
    cause: 'is in linear light',
    effect: 'draws it far too dark',
    setting: EDITOR_ADVICE.eightBits,
  },
  {
    applies: ({ tiff, palette, alpha }) => Boolean(tiff && palette && alpha),
    kind: 'gimp-setting',
    cause: 'is an indexed TIFF with transparency',
    effect: 'draws it all opaque',
    setting: EDITOR_ADVICE.rgbMode,
  },
  {
    applies: (header) => colourBands(header) === 1 && extraBands(header) > 0,
    kind: 'gimp-setting',
    cause: 'is grey with an extra channel',
    effect: 'draws it in false colours',
    setting: EDITOR_ADVICE.noExtraChannels,
  },
  {
    applies: (header) => holdsJpeg(header) && header.bands === 2,
    kind: 'gimp-setting',
    cause: 'is a grey TIFF with transparency and JPEG compression',
    effect: 'does not draw it when zoomed out',
    setting: EDITOR_ADVICE.otherCompression,
  },
  {
    applies: (header) => hasDeepAlpha(header) && header.dataType === 'UInt16',
    kind: 'picture-notice',
    cause: 'has transparency at more than 8 bits',
    effect: 'garbles it wherever it is partly transparent',
    setting: EDITOR_ADVICE.eightBits,
  },
  {
    applies: hasDeepAlpha,
    kind: 'gimp-setting',
    cause: 'has transparency at more than 8 bits',
    effect: 'does not draw it correctly',
    setting: EDITOR_ADVICE.eightBits,
  },
  {
    // Placing a WebP also writes its position to its .aux.xml sidecar, but earlier releases did not do that.
    applies: ({ format }, { dir, name }) =>
      format === 'webp' && isGeoreferenced(dir, name) && !auxOf(dir, name)?.transform,
    kind: 'picture-notice',
    cause: 'is a WebP with only a world file',
    effect: 'draws it at 0, 0, unless its GDAL is 3.12 or later',
    setting: EDITOR_ADVICE.png,
  },
  {
    applies: ({ tiff }) => tiff?.premultiplied === true,
    kind: 'picture-notice',
    cause: 'has its colours multiplied by its transparency',
    effect: 'draws it too dark wherever it is partly transparent',
    setting: EDITOR_ADVICE.notPremultiplied,
  },
];

/** The first flaw that would make QGIS draw the picture wrongly, or undefined if it has none. */
export function flawOf(picture: FileIn): Flaw | undefined {
  const header = picture.dir.header(picture.name);
  return FLAW_RULES.find(({ applies }) => applies(header, picture));
}

export function noteOnFlaw(name: string, { kind, cause, effect, setting }: Flaw): Note {
  return { kind, message: `${name} ${cause}, so QGIS ${effect}. ${setting}`, files: [name] };
}

/** Whether a note reports a `Flaw`. Such a note is irrelevant if the picture is also cut. */
export function isOnFlaw(note: Note): boolean {
  return FLAW_KINDS.some((kind) => kind === note.kind);
}

/**
 * A note if a TIFF has several pages. GIMP saves each layer as a page from the bottom up, and QGIS reads only the
 * first.
 */
function notesOnPages({ dir, name }: FileIn): Note[] {
  const pages = dir.header(name).tiff ? (dir.inspect(name, tiffPages) ?? 1) : 1;
  if (pages < 2) return [];
  const message = `${name} has ${pages} pages, and QGIS gets only the first, which is usually the bare canvas. ${EDITOR_ADVICE.noLayers}`;
  return [{ kind: 'layered', message, files: [name] }];
}

/**
 * Notices for multi-page TIFFs that are already on the map, because the user confirmed the doubt or an earlier release
 * did not check.
 */
export function layeredNotices({ dir, memory }: Folder): Note[] {
  return memory.present
    .filter(
      (history) =>
        history.historyEntries[0]?.fingerprint &&
        headerOf(dir, history.file)?.tiff &&
        memory.outdated(history).length === 0,
    )
    .flatMap(({ file }) => notesOnPages({ dir, name: file }))
    .map((note) => ({ ...note, kind: 'layered-on-map' }));
}

/** A notice if a TIFF is tagged as grey but is drawn in colour, because its extra bands were not recognised as selections. */
function notesOnGreyBands({ dir, name }: FileIn): Note[] {
  const header = dir.header(name);
  const isTaggedGrey = header.tiff !== undefined && header.tiff.photometric <= PHOTOMETRIC.minIsBlack;
  if (!isTaggedGrey || header.transform || colourBands(header) === 1) return [];
  const message = `${name} is tagged as grey but has ${header.bands} bands, and the first three are drawn as red, green and blue. If it should be grey, export it as a PNG.`;
  return [{ kind: 'uncertain-band', message, files: [name] }];
}

/**
 * All the notes on the file of a picture that is placed whole or cut. Throws `InputError` if its header cannot be read.
 */
export function notesOnPicture(picture: FileIn, use: 'placed' | 'cut'): Note[] {
  const flaw = use === 'placed' ? flawOf(picture) : undefined;
  return [...notesOnPages(picture), ...notesOnGreyBands(picture), ...(flaw ? [noteOnFlaw(picture.name, flaw)] : [])];
}
