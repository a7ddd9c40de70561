// Every notice, doubt, error and fault, and how serious each one is.
import { groupBy } from '../common/collections.ts';
import type { Message } from '../common/remedy.ts';
import { count } from '../common/text.ts';
import type { Offset } from '../geo/affine.ts';

export interface Rule {
  /** The code in JSON and CSV output, if it differs from the kind's name. A code never changes. */
  readonly code?: string;
  /** How serious the note is for a command that writes. `replace` is a doubt that `--keep` settles. */
  readonly write: 'error' | 'doubt' | 'replace' | 'notice' | 'none';
  /** How `check` reports the note. */
  readonly check: 'fault' | 'notice' | 'none';
  /** `force` marks a doubt that `--force` fixes; other doubts need a review. No command fixes a `by-hand` fault. */
  readonly fixedBy?: 'force' | 'by-hand';
  /** For a note about single files: the words that follow a count, as in "16 files with no world file". */
  readonly gist?: string;
  /** True if the note still matters after the write, so that the wizard's last screen repeats it. */
  readonly lasting?: boolean;
  /** True if all such notes are merged into one line for people to read. */
  readonly quiet?: boolean;
}

const NOTICE = { write: 'notice', check: 'notice' } as const;
const LASTING = { ...NOTICE, lasting: true } as const;
const DOUBT = { write: 'doubt', check: 'fault' } as const;
const ERROR = { write: 'error', check: 'fault' } as const;
const WRONG_FILE = { write: 'replace', check: 'fault' } as const;

export const RULES = {
  // Notes about one file of one segment.
  missing: { write: 'none', check: 'fault', gist: 'with no world file' },
  misfit: { ...DOUBT, gist: 'of the wrong size' },
  'wrong-cell': { ...DOUBT, fixedBy: 'by-hand', gist: 'in the wrong cell' },
  override: { ...DOUBT, fixedBy: 'force', gist: 'overriding a world file' },
  misplaced: { ...WRONG_FILE, gist: 'with another position' },
  'other-origin': { ...WRONG_FILE, gist: 'differing only by exact/legacy origin' },
  'near-fit': { write: 'replace', check: 'notice', gist: 'differing by a pixel at most' },
  unreadable: { ...WRONG_FILE, gist: 'that QGIS cannot read' },
  'other-crs': { ...WRONG_FILE, gist: 'with another CRS' },
  'unreadable-sidecar': { ...WRONG_FILE, gist: 'of broken XML' },
  'other-sidecar': { write: 'replace', check: 'none', gist: 'of other metadata' },
  'image-exists': { write: 'replace', check: 'none', gist: 'of existing imagery' },
  'lacks-crs': { code: 'no-crs', write: 'none', check: 'fault', gist: 'with no CRS' },
  progressive: { ...NOTICE, gist: 'that QGIS may not draw' },
  'unreadable-image': { ...NOTICE, gist: 'of unknown size' },
  'empty-image': { code: 'unreadable-image', write: 'notice', check: 'fault', fixedBy: 'by-hand', gist: 'of no bytes' },
  undecodable: {
    code: 'unreadable-image',
    write: 'notice',
    check: 'fault',
    fixedBy: 'by-hand',
    gist: 'that cannot be decoded',
  },
  'short-mask': { code: 'unreadable-image', write: 'none', check: 'fault', gist: 'with a mask that QGIS cannot read' },
  // Notes about existing files that a write would replace.
  replace: { write: 'doubt', check: 'none', fixedBy: 'force' },
  'shows-less': { code: 'replace', write: 'doubt', check: 'none' },
  'photo-dropped': { code: 'ground-dropped', write: 'doubt', check: 'none' },
  'ground-dropped': { write: 'notice', check: 'none', lasting: true },
  kept: { write: 'notice', check: 'none' },

  // Notes about the base tile.
  step: DOUBT,
  'size-unconfirmed': NOTICE,
  'mixed-origin': NOTICE,
  'legacy-map': { ...NOTICE, code: 'other-origin' },
  'fractional-step': NOTICE,
  'base-override': DOUBT,
  'base-disagrees': { ...NOTICE, code: 'base-override' },
  'base-control-points': NOTICE,
  'unreadable-base-sidecar': { ...NOTICE, code: 'unreadable-sidecar' },
  'gdal-misreads-tile': NOTICE,
  'no-crs': NOTICE,
  'crs-differs': NOTICE,
  'crs-contradicted': DOUBT,
  'unknown-crs': NOTICE,
  'mixed-crs': {
    code: 'other-crs',
    write: 'none',
    check: 'fault',
    gist: 'with another CRS than the rest of the layer',
  },
  unplanned: ERROR,

  // Notes about file names.
  namesake: DOUBT,
  'divisor-guessed': DOUBT,
  'divisor-counted': { ...NOTICE, code: 'divisor-guessed' },
  'other-divisor': NOTICE,
  'no-images': NOTICE,
  'no-image': { ...NOTICE, gist: 'with no image' },
  'no-tile': NOTICE,
  'bad-name': NOTICE,
  'unsure-layout': DOUBT,
  stretched: NOTICE,
  loose: NOTICE,
  'loose-namesakes': { code: 'loose', write: 'doubt', check: 'none' },
  'nearly-named': { code: 'loose', write: 'none', check: 'fault', gist: 'named nearly as a segment' },
  'named-for-tile': { code: 'loose', write: 'none', check: 'fault', gist: "with the tile's name but no sure place" },

  'not-compared': NOTICE,
  // Notes from `place`.
  'not-found': ERROR,
  'near-match': DOUBT,
  'same-size': DOUBT,
  'by-name': LASTING,
  'by-time': NOTICE,
  'cut-short': { ...LASTING, code: 'unreadable-image' },
  // Notes about exports.
  'stale-export': { write: 'notice', check: 'fault', gist: 'exported again', lasting: true },
  'changed-export': { ...NOTICE, code: 'stale-export' },
  'export-elsewhere': { code: 'misplaced', write: 'none', check: 'fault', gist: 'with another position' },
  'new-not-found': { ...LASTING, code: 'not-found' },
  unrecognised: { ...NOTICE, code: 'not-found', quiet: true },
  'set-aside': { ...NOTICE, quiet: true },
  'export-gone': NOTICE,
  'in-subfolder': LASTING,
  'clashing-export': { ...LASTING, code: 'stale-export' },
  'shared-name': { ...LASTING, code: 'stale-export' },
  layered: DOUBT,
  'layered-on-map': { ...NOTICE, code: 'layered' },
  'gimp-setting': DOUBT,
  'layer-offset': { ...DOUBT, code: 'gimp-setting' },
  'picture-notice': NOTICE,
  'unsupported-format': LASTING,
  'uncertain-band': LASTING,
  'undrawn-export': { code: 'unreadable-image', write: 'notice', check: 'fault', gist: 'that QGIS cannot draw' },
  // Notes from `cut`.
  'mosaic-position': DOUBT,
  'copied-position': NOTICE,
  'no-tile-there': NOTICE,
  'maybe-canvas': NOTICE,
  'bands-dropped': NOTICE,
  blank: NOTICE,
  'mosaic-shape': DOUBT,
  rounded: NOTICE,
  'alpha-lost': NOTICE,
  // Notes from `canvas`.
  'canvas-size': NOTICE,
  'canvas-use': LASTING,
  'canvas-enlarged': LASTING,
  'hidden-download': LASTING,
  // Notes from `vrt`.
  'edited-by-hand': { ...NOTICE, code: 'edited' },
  'left-out': LASTING,
  hidden: LASTING,
  'moved-in-vrt': { ...NOTICE, code: 'misplaced' },
  'no-vrt': ERROR,
  'stale-vrt': { write: 'none', check: 'fault', gist: 'out of date' },
  'stale-overviews': { write: 'none', check: 'fault', gist: 'of overviews out of date' },
  'no-overviews': LASTING,
  // Notes from `undo`.
  undoes: NOTICE,
  edited: LASTING,
  'backup-damaged': LASTING,
  'no-record': NOTICE,
  swept: NOTICE,
} as const satisfies Record<string, Rule>;

export type NoteKind = keyof typeof RULES;

export interface Note extends Message {
  readonly kind: NoteKind;
  readonly files: readonly string[];
  readonly tile?: string;
}

/** A problem with one file of one segment, as it is on disk now. */
export interface Finding extends Message {
  readonly kind: NoteKind;
  readonly file: string;
  readonly offset?: Offset;
}

export interface Notes {
  readonly errors: readonly Note[];
  readonly doubts: readonly Note[];
  readonly notices: readonly Note[];
}

/** Makes a note from an error that holds back only these files. */
export function noteOf(kind: NoteKind, { message, remedy }: Message, files: readonly string[]): Note {
  return { kind, message, remedy, files };
}

export function ruleOf({ kind }: { kind: NoteKind }): Rule {
  return RULES[kind];
}

/** The note's code in JSON and CSV output. */
export function codeOf(note: { kind: NoteKind }): string {
  return ruleOf(note).code ?? note.kind;
}

export function hasKind(notes: readonly { kind: NoteKind }[], ...kinds: NoteKind[]): boolean {
  return notes.some(({ kind }) => kinds.includes(kind));
}

/** Sorts notes into errors, doubts and notices, as a command that writes treats them. */
export function groupBySeverity(notes: readonly Note[]): Notes {
  const weighing = (weight: Rule['write']): Note[] => notes.filter((note) => ruleOf(note).write === weight);
  return { errors: weighing('error'), doubts: weighing('doubt'), notices: weighing('notice') };
}

/** Merges findings into one note for each kind, so that many similar ones do not fill the review. */
export function summarise(findings: readonly Finding[], keep: boolean): Note[] {
  return [...groupBy(findings, ({ kind }) => kind)].map(([kind, group]): Note => {
    const files = group.map(({ file }) => file);
    const { write, gist } = ruleOf({ kind });
    const mixing = kind === 'other-origin' ? ' Mixing the two origins offsets one era from another.' : '';
    const message = `${count(files.length, 'file')} ${gist}${files.length > 1 ? '. The first' : ''}: ${group[0]?.message}${mixing}`;
    const remedy = group[0]?.remedy;
    if (write === 'replace' && keep) return { kind: 'kept', message: `Keeps ${message}`, files };
    if (write === 'replace') return { kind: 'replace', message: `Would replace ${message}`, files };
    if (kind !== 'override') return { kind, message, files, remedy };
    const advice = keep ? 'An .aux.xml that is kept cannot be fixed.' : 'Accepting fixes the .aux.xml.';
    return { kind, message: `${message} ${advice}`, files };
  });
}
