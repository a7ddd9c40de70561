// Makes a run's nth change to the disk fail with an error code, or brings a signal there. "rename3" is the third rename.
// Preloaded into a process, it takes these from FAULT, as "N:SIGKILL".
const fs = require('node:fs');

const CHANGES = [
  'mkdirSync',
  'writeFileSync',
  'linkSync',
  'renameSync',
  'unlinkSync',
  'fsyncSync',
  'rmSync',
  'rmdirSync',
];

/** Returns what takes the fault away again. */
function plantFault(nth, kind, onFault) {
  const originals = Object.fromEntries(CHANGES.map((name) => [name, fs[name]]));
  let [changes, renames] = [0, 0];
  for (const [name, real] of Object.entries(originals)) {
    fs[name] = (...args) => {
      const due = ++changes === Number(nth) || (name === 'renameSync' && `rename${++renames}` === nth);
      if (!due) return real(...args);
      onFault(name);
      if (name === 'writeFileSync' && kind !== 'SIGINT') real(args[0], args[1].slice(0, 5));
      if (!kind.startsWith('SIG')) throw Object.assign(new Error(kind), { code: kind });
      process.kill(process.pid, kind);
      return real(...args);
    };
  }
  return () => Object.assign(fs, originals);
}

// The process that cuts images inherits the preload, and is left alone.
if (process.env.FAULT && !process.send)
  plantFault(...process.env.FAULT.split(':'), (name) => fs.writeSync(2, `FAULT in ${name}\n`));

module.exports = { plantFault };
