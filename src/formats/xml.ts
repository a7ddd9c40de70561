import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { attempt, errorMessage, InputError, unlessError } from '../common/errors.ts';
import { grouped } from '../common/text.ts';

/** A parsed element takes about 300 bytes, so without a limit 16 MiB of `<a/>` would take over a gigabyte. */
const MAX_TAGS = 250_000;

function hasTooManyTags(text: string): boolean {
  let position = -1;
  for (let tags = 0; tags <= MAX_TAGS; tags++) {
    position = text.indexOf('<', position + 1);
    if (position < 0) return false;
  }
  return true;
}

/** The root element, with the offset of each element in `text`. Throws an `InputError` that names the file `name`. */
export function parseRoot(name: string, text: string): XmlElement {
  try {
    if (hasTooManyTags(text)) throw new Error(`it has over ${grouped(MAX_TAGS)} tags, which is the limit`);
    // This parser never reads a DTD, so an entity it declares is an error and is not expanded.
    const { root } = parseXml(text, { includeOffsets: true });
    if (root) return root;
    throw new Error('it is empty');
  } catch (error) {
    const reason = error instanceof RangeError ? 'it is nested too deeply' : errorMessage(error).split('\n')[0];
    throw new InputError(`${name} is not readable XML: ${reason}. Fix it in a text editor, or delete it.`);
  }
}

/** The root element, or undefined if the text is not readable XML. Its offsets must not be used. */
export function tryParseRoot(text: string): XmlElement | undefined {
  // The parser converts carriage returns too, but copies an element's whole text for each one.
  const withLineFeeds = text.replace(/\r\n?/g, '\n');
  return unlessError(attempt(() => parseRoot('', withLineFeeds)));
}

export function elementsIn(parent: XmlElement | undefined): XmlElement[] {
  return (parent?.children ?? []).filter((node) => node instanceof XmlElement);
}

/** The child elements with this name. Case is ignored, as GDAL ignores it. */
export function children(parent: XmlElement | undefined, name: string): XmlElement[] {
  const wanted = name.toLowerCase();
  return elementsIn(parent).filter((element) => element.name.toLowerCase() === wanted);
}

/** Follows a path of element names, taking the first match at each level. */
export function descend(parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((element, name) => children(element, name)[0], parent);
}
