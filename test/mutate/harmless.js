// The mutants that change no result, by file and then by reason. Each is named as the run prints it, without its line number.

const SAVES_WORK = 'The condition only skips work whose result would not be used.';
const ON_THE_LIMIT =
  'The result differs only for a value exactly on the limit of a tolerance, where either answer is acceptable.';

export const HARMLESS = {
  'identify/placement/known': {
    'The check is there for the type checker. Every valid entry has a geotransform.': [
      'positionsOn: without !entry.geoTransform ||',
    ],
    'The list has exactly one item at this point, so `some` and `every` agree.': [
      'isNameConclusive: every(isTrustedByName) => some',
    ],
    "A canvas's entry is always compared with an export's, so the two indices are never equal.": [
      'isNewer: ageOf(known.entry) < ageOf(than) => <=',
    ],
    'The previous export is the newest export of its name, so only a canvas in these lists can be newer.': [
      'withRememberedAnswer: without isOfCanvas(known) &&',
    ],
    'Comparing the sizes first only saves reading the file, since pictures of different sizes have different bytes.': [
      'positionByBytes: without !hasSameSize(entry, size) ||',
    ],
    'Both branches tell whether the bytes are the same. The first is only faster, as the memory caches its answers.': [
      'positionByBytes: dir === folder.dir => false',
    ],
    'The canvases are already at the start of the list, and repeated positions are dropped from it.': [
      "positionsBySize: without .filter(({ did }) => did !== 'canvas')",
    ],
  },
  'identify/placement/clues': {
    [ON_THE_LIMIT]: ['hasPixelSize: Math.abs(length(across) / pixelSize - 1) < PIXEL_SIZE_TOLERA => <='],
  },
  'identify/placement/canvases': {
    'The default is there for the type checker. The map has an entry for every canvas that is looked up.': [
      'canvasesSimilarTo: without ?? []',
    ],
  },
  'identify/placement/slices': {
    'The default is there for the type checker. The list is never empty, and the index is always within it.': [
      'startsOf: without ?? 0',
      'startsOf: edges.at(-1) ?? 0 => 1 for 0',
      'sliceLayoutOf: without ?? 0',
      'sliceLayoutOf: without ?? 0 #2',
      'sliceLayoutOf: without ?? 0 #3',
      'sliceLayoutOf: without ?? 0 #4',
      'sliceLayoutOf: columns[x - left] ?? 0 => 1 for 0',
      'sliceLayoutOf: rows[y - top] ?? 0 => 1 for 0',
      'sliceLayoutOf: columns.at(-1) ?? 0 => 1 for 0',
      'sliceLayoutOf: rows.at(-1) ?? 0 => 1 for 0',
    ],
    'The check is there for the type checker. A group is never empty.': ['findSlices: without !first ||'],
    'The slice is checked twice, first to save reading a header and then for the type checker. Either check is enough.':
      ['findSlices: without slice &&', 'findSlices: without slice && #2'],
  },
  'identify/placement/whole-tiles': {
    'The type requires these settings, but measuring a tile does not read them.': [
      'measureTile: all: false => true',
      'measureTile: keep: false => true',
      'measureTile: sidecars: true => false',
    ],
    [ON_THE_LIMIT]: [
      'tileWithCopiedPosition: offset(affine, position, size).pixels <= ROUNDING => <',
      'looksLikeCrop: length(affine.across) > length(tile.affine.across) * COARSER => >=',
    ],
    'The check is there for the type checker. Comparing undefined with a number gives false anyway.': [
      'mayBeCanvas: without step !== undefined &&',
    ],
    'The default is there for the type checker. Every tile that `tilesUnder` returns here has a header.': [
      'looksLikeCrop: without ?? picture',
    ],
  },
  'identify/placement/match-requests': {
    'The picture is checked twice, first to save reading its position and then for the type checker. Either check is enough.':
      ['asReferenceImage: without picture &&', 'asReferenceImage: without picture && #2'],
    "The filter is there for the type checker. A canvas's position always has an entry.": [
      'layersToSearch: without .filter(isDefined)',
    ],
    'The only other entries are cuts, which are in the list already, and repeated images are dropped from it.': [
      "layersToSearch: without entry.did === 'placed' &&",
    ],
    'This is reached only when the name gives exactly one position, so `some` and `every` agree.': [
      'hasGrownUnexplained: some(({ scale }) => scale > 1) => every',
    ],
  },
  'identify/placement/downloads': {
    'These are there for the type checker. Every tile that `tilesUnder` returns here has an image and a header.': [
      'uncertainTileUnder: without tile.image !== undefined &&',
      'whichIsExport: without ?? picture',
    ],
  },
  'geo/footprint': {
    [ON_THE_LIMIT]: ['footprintOverlap: shared > MOST * Math.max(...areas) => >='],
  },
  'plan/exports/removal': {
    'The checks are there for the type checker. Every cut has a geotransform.': [
      'cutsRedone: without !geoTransform || !entry.geoTransform ||',
      'cutsRedone: without || !entry.geoTransform',
      'cutsRedone: without !geoTransform ||',
    ],
  },
  'plan/update/renamed': {
    'The default is there for the type checker. The index is always within the list.': [
      "renameEarlierCut: without ?? ''",
    ],
  },
  'plan/update/set-aside': {
    'The default is there for the type checker. An undefined file name has no header, and so gets no entry.': [
      'leftOutEntries: without ?? []',
    ],
  },
  'folder/memory': {
    [SAVES_WORK]: ['findRenames: displaced.length === 0 => false'],
    'The condition only saves work. A copy of a picture that still has its name is dropped later, by `withoutCopies`.':
      ['findRenames: !isStillHere => true'],
  },
  'folder/fingerprint': {
    'The check is there for the type checker. Without `samples` the limit is NaN, and no size is greater than that.': [
      'hashIn: without samples &&',
    ],
    'The check is there for the type checker. A missing file has no size, so the comparison of sizes fails anyway.': [
      'isAsItWas: without file &&',
    ],
    'Samples that exactly fill the file hash the same bytes as reading all of it does.': [
      'hashIn: size > samples * SAMPLE_BYTES => >=',
    ],
    'One more read at the end of the file adds no bytes to the hash.': ['hashIn: at < size => <='],
    'The default size is never used. A file whose size cannot be read has no hash, and so gets no fingerprint.': [
      'fingerprintOfPicture: bytes = 0 => 1 for 0',
    ],
  },
  'disk/memory-store': {
    'Unlinking a real folder fails, and that failure is ignored.': ['addToMemory: !isRealFolder(folder) => true'],
  },
  'disk/write': {
    [SAVES_WORK]: [
      "hashOfNew: kind === 'world' => false",
      'stageBatch: without stats &&',
      'writePlan: without && options.historyEntries?.length',
    ],
    'The check is there for the type checker. A transaction always has a work folder.': ['writePlan: without work &&'],
    'The check is there for the type checker. Any other error has no remedy, so the result is undefined either way.': [
      'writePlan: error instanceof InputError => true #2',
    ],
    'Discarding a folder that does not exist does nothing.': ['writePlan: work => true', 'writePlan: undoes => true'],
  },
};
