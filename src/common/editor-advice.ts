// What to change in an image editor. Menus are GIMP 3's, followed by GIMP 2.10's where they differ.

export const EDITOR_ADVICE = {
  eightBits:
    'In GIMP, choose "8-bit integer" and "Non-Linear" under Image > Encoding, and export it again. (GIMP 2.10: "8 bit integer" and "Perceptual gamma" under Image > Precision.)',
  notProgressive:
    'In GIMP, export it again with "Progressive" unticked, under Options. (GIMP 2.10: under Advanced Options.)',
  rgbMode: 'In GIMP, choose Image > Mode > RGB, and export it again.',
  otherCompression: 'In GIMP, export it again with another compression.',
  png: 'In GIMP, export it as a PNG instead.',
  notPremultiplied: 'In GIMP, export it again with "Save color values from transparent pixels" ticked.',
  noLayers: 'In GIMP, export it again with "Save layers" unticked, or as a PNG.',
  noExtraChannels: 'Export it as a PNG, or delete the saved selections (the extra channels) and export it again.',
  layerToImageSize: 'In GIMP, choose Layer > Layer to Image Size and export it again, or export it as a PNG.',
} as const;
