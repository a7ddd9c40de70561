// The terms of everything that is bundled. A package that ships none of its own has them in licences/.
import fs from 'node:fs';
import path from 'node:path';

function termsOf(root, dir) {
  const { name, version, license } = JSON.parse(fs.readFileSync(path.join(root, dir, 'package.json'), 'utf8'));
  const shipped = fs.readdirSync(path.join(root, dir)).find((entry) => /^licen[cs]e/i.test(entry));
  const ours = path.join('licences', `${path.basename(name)}.txt`);
  const file = path.join(root, shipped ? path.join(dir, shipped) : ours);
  const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8').trim() : '';
  if (!text) throw new Error(`${name} is bundled, but has no licence text. Put its terms in ${ours}.`);
  return `${name} ${version} (${license})\n\n${text}\n`;
}

/** `inputs` are the bundled files, from `root`. */
export function thirdPartyText(root, inputs) {
  const packages = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const terms = [...packages].sort().map((dir) => termsOf(root, dir));
  return [...terms, `EPSG Dataset\n\n${fs.readFileSync(path.join(root, 'licences', 'EPSG.txt'), 'utf8')}`].join('\n\n');
}
