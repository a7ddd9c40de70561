import fs from 'node:fs';
import fc from 'fast-check';
import sharp from 'sharp';

fc.configureGlobal({ seed: 1977, numRuns: 300 });
// sharp's cache keeps files open, and Windows cannot delete or replace an open file.
sharp.cache(false);
for (const name of Object.keys(process.env)) if (name.startsWith('SEGMENTS_TUI_')) delete process.env[name];
// Node reads these as it starts, which slows every process that a test runs.
delete process.env.NODE_EXTRA_CA_CERTS;

// Test folders are kept in memory where there is room, since every write waits for the disk to flush.
const memory = fs.existsSync('/dev/shm') && fs.statfsSync('/dev/shm');
if (memory && memory.bavail * memory.bsize > 2e9) process.env.TMPDIR ??= '/dev/shm';
