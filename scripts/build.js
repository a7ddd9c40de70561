// Builds dist/. As npm's `prepare` it also runs on a user's machine, where the build tools may not be installed yet.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { FOR_INK, FOR_NODE } from './bundle-options.js';
import { CRS_SOURCES, crsTable } from './crs-table.js';
import { thirdPartyText } from './licences.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = path.join(root, 'dist');

const { devDependencies } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
if (!Object.keys(devDependencies).every((name) => fs.existsSync(path.join(root, 'node_modules', name)))) {
  // A global install passes its settings down, so they are undone here.
  const install = 'npm install --global=false --prefix . --include=dev --ignore-scripts --no-save --no-audit --no-fund';
  execSync(install, { cwd: root, stdio: ['ignore', 2, 2] });
}
const { build } = await import('esbuild');
const wabt = await (await import('wabt')).default();

/** Bundles that `common/dist.ts` loads only in the runs that need them. */
const onDemand = {
  'command-line': 'src/cli/main.ts',
  'crs-registry': 'src/formats/crs/crs-registry.ts',
  'tiff-reader': 'src/raster/decode/tiff-reader.ts',
};

const common = { ...FOR_NODE, absWorkingDir: root, outdir: dist, metafile: true };

fs.rmSync(dist, { recursive: true, force: true });
const bundles = await Promise.all([
  // CommonJS starts faster than a module does.
  build({
    ...common,
    entryPoints: { 'segments-tui': 'src/launch.ts', worker: 'src/raster/worker/worker.ts', ...onDemand },
    define: { DIST_DIR: '__dirname' },
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
  }),
  build({
    ...common,
    ...FOR_INK,
    entryPoints: { wizard: 'src/wizard/run.ts' },
    // If Ink's layout engine finds `fetch`, it loads Node's whole HTTP client to read its own embedded WebAssembly.
    define: { ...FOR_INK.define, fetch: 'undefined' },
  }),
]);
const loops = wabt.parseWat(
  'loops.wat',
  fs.readFileSync(path.join(root, 'src', 'raster', 'resample', 'loops.wat'), 'utf8'),
);
loops.validate();
fs.writeFileSync(path.join(dist, 'loops.wasm'), loops.toBinary({}).buffer);
fs.writeFileSync(path.join(dist, 'crs-table.gz'), crsTable());
fs.chmodSync(path.join(dist, 'segments-tui.cjs'), 0o755);
fs.writeFileSync(
  path.join(dist, 'THIRD-PARTY.txt'),
  thirdPartyText(root, [...bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs)), ...CRS_SOURCES]),
);
