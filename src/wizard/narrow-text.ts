// Short cuts that the build puts in front of Ink's text measuring. Unicode's segmenter and emoji tables take about as
// long to load as Node takes to start, and text in Latin letters needs neither.
import type stringWidth from 'string-width';

// biome-ignore lint/suspicious/noControlCharactersInRegex: colours are escape sequences
const COLOURS = /\x1b\[[\d;]*m/g;
/** Characters that stand alone and take one column. */
const NARROW = /^[ -~¡-¬®-ʯ–’…←↑→↓]*$/;

export default function width(text: string, options?: Parameters<typeof stringWidth>[1]): number {
  const plain = text.replace(COLOURS, '');
  return NARROW.test(plain) ? plain.length : (require('string-width').default as typeof stringWidth)(text, options);
}

export class LazySegmenter {
  private real?: Intl.Segmenter;

  segment(input: string): Iterable<Intl.SegmentData> & { containing(index: number): Intl.SegmentData | undefined } {
    if (NARROW.test(input.replace(COLOURS, ''))) {
      const segments = input.split('').map((segment, index) => ({ segment, index, input }));
      return Object.assign(segments, { containing: (index: number) => segments[index] });
    }
    // Spelled so that the build does not put this class in its place.
    const { Segmenter } = Intl;
    this.real ??= new Segmenter();
    return this.real.segment(input);
  }
}
