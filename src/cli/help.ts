export const COMMANDS = ['batch', 'check', 'undo', 'vrt', 'cut'] as const;

export const DESCRIPTION = `Writes the world files for a map tile that was cut into an N×N grid.

Commands:
  (none)   the wizard; options answer its steps in advance
  batch    every tile that has segment images, in one plan
  check    report what is missing or wrong; writes nothing
  undo     take back the last write
  vrt      one LAYER.vrt for each layer, to open in QGIS as a single raster
  cut      make the segment images too`;

export const EPILOGUE = `
Examples:
  segments-tui
  segments-tui -b 92XJ7-92MKF -r 92XJ8-92MKF -d 92XJ7-92MKG -c 4 -p 0.1 --yes
  segments-tui batch --dry-run --format csv
  segments-tui cut -b 92XJ7-92MKF --image K1977.jpg

Standing choices (an option wins):
  SEGMENTS_TUI_ORIGIN, SEGMENTS_TUI_CRS, SEGMENTS_TUI_PATTERN,
  SEGMENTS_TUI_TILES, NO_COLOR

Exit codes:
  0 done, declined or nothing to do    2 wrong usage    130 Ctrl+C
  1 bad input, a refused doubt, a failed write, or check found a fault`;
