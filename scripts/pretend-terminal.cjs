// Preloaded with `node --require`, this makes a program whose input and output are pipes take them for an 80×24 terminal.
Object.assign(process.stdin, { isTTY: true, setRawMode: () => process.stdin });
Object.assign(process.stdout, { isTTY: true, columns: 80, rows: 24, hasColors: () => true });
