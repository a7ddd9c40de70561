import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { errorMessage, InputError } from '../common/errors.ts';
import { grouped } from '../common/text.ts';

/** A parsed element takes some 300 bytes, so 16 MiB of `<a/>` would take over a gigabyte. */
const MAX_TAGS = 250_000;

function hasTooManyTags(text: string): boolean {
  let at = -1;
  for (let tags = 0; tags <= MAX_TAGS; tags++) {
    at = text.indexOf('<', at + 1);
    if (at < 0) return false;
  }
  return true;
}

export function parseRoot(name: string, text: string): XmlElement {
  try {
    if (hasTooManyTags(text)) throw new Error(`it has over ${grouped(MAX_TAGS)} tags, which is the limit`);
    // This parser never reads a DTD, so an entity it declares is an error and is not expanded.
    const { root } = parseXml(text, { includeOffsets: true });
    if (root) return root;
    throw new Error('it is empty');
  } catch (error) {
    const reason = error instanceof RangeError ? 'it is nested too deeply' : errorMessage(error).split('\n')[0];
    throw new InputError(`${name} is not readable XML: ${reason}. Mend it in a text editor, or delete it.`);
  }
}

export function elementsIn(parent: XmlElement | undefined): XmlElement[] {
  return (parent?.children ?? []).filter((node) => node instanceof XmlElement);
}

/** GDAL matches element names without case. */
export function children(parent: XmlElement | undefined, name: string): XmlElement[] {
  const wanted = name.toLowerCase();
  return elementsIn(parent).filter((element) => element.name.toLowerCase() === wanted);
}

export function descend(parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((element, name) => children(element, name)[0], parent);
}
