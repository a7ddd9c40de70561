// Preloaded into a run, to make its nth change to the disk fail. FAULT is "N:ENOSPC", or "N:SIGKILL" to be killed there.
// "rename3" in place of N is the third rename.
const fs = require('node:fs');

const [nth, kind] = process.env.FAULT.split(':');
let [changes, renames] = [0, 0];
for (const name of [
  'mkdirSync',
  'writeFileSync',
  'linkSync',
  'renameSync',
  'unlinkSync',
  'fsyncSync',
  'rmSync',
  'rmdirSync',
]) {
  const real = fs[name];
  fs[name] = (...args) => {
    const due = ++changes === Number(nth) || (name === 'renameSync' && `rename${++renames}` === nth);
    if (process.send || !due) return real(...args);
    fs.writeSync(2, `FAULT in ${name}\n`);
    if (name === 'writeFileSync' && kind !== 'SIGINT') real(args[0], args[1].slice(0, 5));
    if (!kind.startsWith('SIG')) throw Object.assign(new Error(kind), { code: kind });
    process.kill(process.pid, kind);
    return real(...args);
  };
}
