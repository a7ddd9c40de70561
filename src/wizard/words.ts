// Messages are written for the command line. On screen they name a key where one would do, and use a mapper's words.

const ON_SCREEN: readonly (readonly [RegExp, string])[] = [
  [/give its top-left tile with -b and their number with --span/, 'press t to say which'],
  [/Name the tile that it is on with -b/, 'If it covers whole tiles, press t to say which'],
  [/ If you know its pixel size, give that with -p\.| Try without -p\./, ''],
  [/give --span if it is whole tiles/, 'say which tiles it covers, if it is whole ones'],
  [/add --span, as in --span 2x2|say how many with --span/, 'press x and choose "Tiles covered"'],
  [/([Ss])ay what it covers with --span(, as in --span 1)?/, '$1ay which tiles it covers'],
  [/ Those are options of .*$/, ''],
  [/Check --span/, 'Check how many tiles it covers'],
  [/Set one with --crs EPSG:CODE(, or e on the review)?/, 'Press e to set one'],
  [/use --origin \w+, or o on the review/, 'press o'],
  [/--image-format png or tif keeps/, 'PNG or TIFF keeps'],
  [/Choose another --layer/, 'Choose another layer name'],
  [/Use a larger --size/, 'Use a larger size'],
  [/Give it with -c to be sure/, 'Go back and type it, to be sure'],
  [/ The wizard asks; or add .*$/, ' Choose their tile on the first screen to say it.'],
  [/ If it is exactly one tile, and no canvas or crop, add -c 1\./, ''],
  [/"segments-tui place" looks for them on the tiles/, 'The first screen offers to look for them'],
  [/([Rr])un "segments-tui (?:update|place|batch)"/, '$1eturn to the first screen, and bring everything up to date'],
  [/"segments-tui update" makes sure/, 'Bringing everything up to date makes sure'],
  [/Run "segments-tui check"/, 'Check the folder, from the first screen'],
  [/(\d) loose image(s?), neither tile nor segment, with no place/, '$1 other picture$2 with no place on the map'],
  [/(\d|No) loose image/, '$1 other picture'],
  [/(\d) sidecar/, '$1 helper file'],
];

export function onScreen(message: string): string {
  return ON_SCREEN.reduce((text, [words, instead]) => text.replace(words, instead), message);
}
