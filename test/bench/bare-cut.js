// The tile scaled ×4 into 16 JPEGs by sharp alone, two at a time, with no care for the seams.
import sharp from 'sharp';

const { data, info } = await sharp('A-1.jpg').raw().toBuffer({ resolveWithObject: true });
const cut = async (cells) => {
  for (const i of cells) {
    await sharp(data, { raw: info })
      .extract({ left: 1200 * (i % 4), top: 1800 * (i >> 2), width: 1200, height: 1800 })
      .resize(4800, 7200, { kernel: 'cubic' })
      .jpeg({ quality: 90, optimiseCoding: false })
      .toFile(`s${i % 4}${i >> 2}.jpg`);
  }
};
await Promise.all([0, 8].map((first) => cut(Array.from({ length: 8 }, (_, i) => first + i))));
