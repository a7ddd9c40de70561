// The least that a batch could do: read each segment's header, then stage and rename its files.
const fs = require('node:fs');

const aux = fs.existsSync('C0-R0.jpg.aux.xml') && fs.readFileSync('C0-R0.jpg.aux.xml');
const header = Buffer.alloc(4096);
const names = [];
fs.mkdirSync('.stage');
for (const image of fs.readdirSync('.').filter((name) => name.endsWith('.jpg'))) {
  const fd = fs.openSync(image, 'r');
  fs.readSync(fd, header, 0, header.length, 0);
  fs.closeSync(fd);
  fs.writeFileSync(`.stage/${names.push(`${image.slice(0, -3)}jgw`)}`, '0.1\n0\n0\n-0.1\n18835200.05\n-5627520.05\n');
  if (aux) fs.writeFileSync(`.stage/${names.push(`${image}.aux.xml`)}`, aux);
}
for (const [index, name] of names.entries()) fs.renameSync(`.stage/${index + 1}`, name);
fs.rmdirSync('.stage');
