// The files that are mutated, each with the quick tests that must notice. Those tests start no program.

const PLACEMENT = ['identify/placement', 'identify/placement-clues', 'identify/rival-positions'];

export const TARGETS = {
  'identify/placement/placement': PLACEMENT,
  'identify/placement/known': PLACEMENT,
  'identify/placement/clues': PLACEMENT,
  'identify/placement/canvases': PLACEMENT,
  'identify/placement/slices': PLACEMENT,
  'identify/placement/whole-tiles': PLACEMENT,
  'identify/placement/match-requests': ['identify/match-requests'],
  'identify/placement/downloads': ['identify/downloads'],
  'names/words': ['names/words'],
  'geo/footprint': ['geo/cover'],
  'plan/exports/removal': ['plan/removal'],
  'plan/update/gone': ['plan/gone-and-renamed'],
  'plan/update/renamed': ['plan/gone-and-renamed'],
  'plan/update/set-aside': ['plan/set-aside'],
  'folder/memory': ['folder/remembered'],
  'folder/valid-entries': ['folder/remembered'],
  'folder/fingerprint': ['folder/fingerprint'],
  'formats/memory-entry': ['disk/memory-entry'],
  'disk/add-to-history': ['disk/memory-store'],
  'disk/memory-store': ['disk/memory-store'],
  'disk/write': ['disk/transaction'],
};
