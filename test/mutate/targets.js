// The files that are mutated, each with the quick tests that must notice. Those tests start no program.

const GROUND = ['identify/ground-rules', 'identify/ground-clues'];

export const TARGETS = {
  'identify/ground/whereabouts': GROUND,
  'identify/ground/known': GROUND,
  'identify/ground/clues': GROUND,
  'identify/ground/canvases': GROUND,
  'identify/ground/slices': GROUND,
  'identify/ground/whole-tiles': GROUND,
  'identify/ground/looks': ['identify/ground-looks'],
  'identify/ground/downloads': ['identify/downloads'],
  'names/words': ['names/words'],
  'geo/cover': ['geo/cover'],
  'plan/exports/removal': ['plan/removal'],
  'plan/update/gone': ['plan/gone-and-renamed'],
  'plan/update/renamed': ['plan/gone-and-renamed'],
  'plan/update/set-aside': ['plan/set-aside'],
  'folder/memory': ['folder/remembered'],
  'folder/deeds-that-hold': ['folder/remembered'],
  'folder/fingerprint': ['folder/fingerprint'],
  'formats/memory-entry': ['disk/memory-entry'],
  'disk/memorise': ['disk/memory-store'],
  'disk/memory-store': ['disk/memory-store'],
  'disk/write': ['disk/transaction'],
};
