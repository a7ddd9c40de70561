import fc from 'fast-check';

fc.configureGlobal({ seed: 1977, numRuns: 300 });
for (const name of Object.keys(process.env)) if (name.startsWith('SEGMENTS_TUI_')) delete process.env[name];
// Node reads these as it starts, which slows every process that a test runs.
delete process.env.NODE_EXTRA_CA_CERTS;
