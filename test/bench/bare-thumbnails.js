// A 300-pixel thumbnail of every JPEG in the folder, by sharp alone.
import fs from 'node:fs';
import sharp from 'sharp';

const files = fs.readdirSync('.').filter((name) => name.endsWith('.jpg'));
await Promise.all(files.map((file) => sharp(file).resize(300).greyscale().raw().toBuffer()));
