import fc from 'fast-check';

fc.configureGlobal({ seed: 1977, numRuns: 300 });
for (const name of Object.keys(process.env)) if (name.startsWith('SEGMENTS_TUI_')) delete process.env[name];
