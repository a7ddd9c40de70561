// The files that are mutated, each with the quick tests that must notice. Those tests start no program.

const GROUND = ['identify/ground-rules', 'identify/ground-clues'];

export const TARGETS = {
  'identify/placement/placement': GROUND,
  'identify/placement/known': GROUND,
  'identify/placement/clues': GROUND,
  'identify/placement/canvases': GROUND,
  'identify/placement/slices': GROUND,
  'identify/placement/whole-tiles': GROUND,
  'identify/placement/match-requests': ['identify/ground-looks'],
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
