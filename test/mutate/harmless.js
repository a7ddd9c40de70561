// The mutants that change nothing, by file and then by reason. Each is named as the run prints it, less its line number.

const SPEED = 'It only spares work whose result would not be used.';
const TWICE = 'The same thing is tested twice: once to spare work, and once for the types.';
const EDGE = 'It differs only at the very edge of a tolerance, where rounding already decides.';

export const HARMLESS = {
  'identify/placement/placement': {
    'Only for the types: what follows it is never so without it.': [
      'it was renamed after another canvas: without !byBytes ||',
      'a layer bears out a known ground: without !closest ||',
      'its name gives two grounds: without taken &&',
    ],
  },
  'identify/placement/known': {
    'Only for the types: every entry that holds has a ground.': ['groundAs: without !entry.ground ||'],
    'A canvas and an export are never one entry, so never of one age.': ['withOwn: age(canvas) < age(last) => <='],
    [TWICE]: ['justFound: without seen &&', 'justFound: without seen && #2'],
    'It only spares reading: the same bytes have the same size, and the memory keeps its answers.': [
      'knownGrounds: without hasSize(entry) &&',
      'knownGrounds: dir === folder.dir => false',
    ],
    'The canvases come first in the same list, which takes no ground twice.': [
      "knownGrounds: without .filter(({ did }) => did !== 'canvas')",
    ],
  },
  'identify/placement/clues': {
    [EDGE]: ['cluesAbout: Math.abs(length(across) / pixelSize - 1) < 1e-3 => <='],
  },
  'identify/placement/slices': {
    'Only for the types: the list is never empty, and the index is always in it.': [
      'startsOf: without ?? 0',
      'startsOf: edges.at(-1) ?? 0 => 1 for 0',
      'jigsawOf: without ?? 0',
      'jigsawOf: without ?? 0 #2',
      'jigsawOf: without ?? 0 #3',
      'jigsawOf: without ?? 0 #4',
      'jigsawOf: columns[x - left] ?? 0 => 1 for 0',
      'jigsawOf: rows[y - top] ?? 0 => 1 for 0',
      'jigsawOf: columns.at(-1) ?? 0 => 1 for 0',
      'jigsawOf: rows.at(-1) ?? 0 => 1 for 0',
      'findSlices: without !first ||',
    ],
    [TWICE]: ['findSlices: without slice &&', 'findSlices: without slice && #2'],
  },
  'identify/placement/whole-tiles': {
    'Measuring a tile reads none of these settings.': [
      'measured: all: false => true',
      'measured: keep: false => true',
      'measured: sidecars: true => false',
    ],
    [SPEED]: ['baseUnder: said.base => false'],
    [EDGE]: [
      'tileCopied: offset(affine, position, size).pixels <= ROUNDING => <',
      'looksLikeCrop: length(affine.across) > length(tile.affine.across) * 1.001 => >=',
    ],
    'Only for the types: undefined is less than no number.': ['mayBeCanvas: without step !== undefined &&'],
    'Only for the types: a tile that a picture is found to lie on has a header.': ['looksLikeCrop: without ?? picture'],
  },
  'identify/placement/match-requests': {
    [TWICE]: ['layersFor: without picture &&', 'layersFor: without picture && #2'],
  },
  'identify/placement/downloads': {
    'Only for the types: a tile that a picture is found to lie on has an image and a header.': [
      'unsureTileUnder: without tile.image !== undefined &&',
      'exportOfTheTwo: without ?? picture',
    ],
  },
  'geo/footprint': {
    [EDGE]: ['sharedGround: shared > MOST * Math.max(...areas) => >='],
  },
  'plan/exports/removal': {
    'Only for the types: every cut has a ground.': [
      'cutsRedone: without !ground || !deed.ground ||',
      'cutsRedone: without || !deed.ground',
      'cutsRedone: without !ground ||',
    ],
  },
  'plan/update/renamed': {
    'Only for the types: the index is always in the list.': ["carried: without ?? ''"],
  },
  'plan/update/set-aside': {
    'Only for the types: a header has both a width and a height.': [
      'withLeftOut: without || !height',
      'withLeftOut: without !width ||',
    ],
    'A `false` in the list of files has no header, and is passed over.': ['withLeftOut: without || []'],
  },
  'folder/memory': {
    [SPEED]: ['findRenamed: gone.length === 0 => false'],
  },
  'folder/fingerprint': {
    'Only for the types: no size is over NaN, and a file that is not here has no size.': [
      'hashIn: without samples &&',
      'isAsItWas: without file &&',
    ],
    'The same bytes are hashed: samples that just fill the file, or a last read of none.': [
      'hashIn: size > samples * SAMPLE_BYTES => >=',
      'hashIn: at < size => <=',
    ],
    'A file with no size has no hash, and so no fingerprint.': ['fingerprintOfPicture: bytes = 0 => 1 for 0'],
  },
  'disk/memory-store': {
    'A folder cannot be unlinked, and that failure is passed over.': ['addToMemory: !isRealFolder(folder) => true'],
  },
  'disk/write': {
    [SPEED]: [
      "hashOfNew: kind === 'world' => false",
      'stageBatch: without stats &&',
      'writePlan: without && options.deeds?.length',
    ],
    'Only for the types: a transaction has a work folder, and only an InputError has a remedy.': [
      'writePlan: without work &&',
      'writePlan: error instanceof InputError => true #2',
    ],
    'Discarding a folder that is not there does nothing.': ['writePlan: work => true', 'writePlan: undoes => true'],
  },
};
