// Builds dist/. As npm's `prepare` it also runs on a user's machine, where the build tools may not be installed yet.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import v8 from 'node:v8';
import { Script } from 'node:vm';

const root = fileURLToPath(new URL('..', import.meta.url));
const narrowText = path.join(root, 'src', 'wizard', 'narrow-text.ts');
const dist = path.join(root, 'dist');

const { devDependencies } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
if (!Object.keys(devDependencies).every((name) => fs.existsSync(path.join(root, 'node_modules', name)))) {
  // A global install passes its settings down, so they are undone here.
  const install = 'npm install --global=false --prefix . --include=dev --ignore-scripts --no-save --no-audit --no-fund';
  execSync(install, { cwd: root, stdio: ['ignore', 2, 2] });
}
const { build } = await import('esbuild');
const wabt = await (await import('wabt')).default();

const common = {
  absWorkingDir: root,
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
};

/** Node's own modules come through the `require` that the launcher passes in. */
const builtins = {
  name: 'builtins',
  setup(plugin) {
    plugin.onResolve({ filter: /^[\w:/]+$/ }, ({ path: name, kind }) =>
      kind !== 'require-call' && isBuiltin(name) ? { path: name, namespace: 'builtin' } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: 'builtin' }, ({ path: name }) => ({
      contents: `module.exports = require(${JSON.stringify(name)});`,
    }));
  },
};

/** What Ink loads as it starts, and need not. */
const leanInk = {
  name: 'lean-ink',
  setup(plugin) {
    plugin.onResolve({ filter: /^string-width$/ }, ({ importer }) =>
      importer === narrowText ? undefined : { path: narrowText },
    );
    plugin.onResolve({ filter: /^\.\/devtools\.js$/ }, () => ({ path: 'devtools', namespace: 'empty' }));
    plugin.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

/** A bundle for src/launch.ts: one async function (Ink awaits at its top level) that returns the entry's export. */
async function bundle(name, entry, exported) {
  const { outputFiles, metafile } = await build({
    ...common,
    stdin: { contents: `import { ${exported} } from './${entry}'; ENTRY = ${exported};`, resolveDir: root },
    format: 'esm',
    write: false,
    define: {
      'process.env.NODE_ENV': '"production"',
      'import.meta.url': '"file:///"',
      'Intl.Segmenter': 'LazySegmenter',
      // Yoga would load Node's whole HTTP client to fetch its own code from a data: URL.
      fetch: 'undefined',
    },
    inject: [narrowText],
    plugins: [builtins, leanInk],
  });
  // The launcher reads it as Latin-1, which V8 takes without conversion.
  const code = outputFiles[0].text.replace(
    /[\u0080-\uffff]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const source = `(async function(require,__dirname){"use strict";let ENTRY;${code};return ENTRY})`;
  fs.writeFileSync(path.join(dist, `${name}.js`), source);
  v8.setFlagsFromString('--no-lazy');
  const script = new Script(source);
  v8.setFlagsFromString('--lazy');
  fs.writeFileSync(path.join(dist, `${name}.bytecode`), script.createCachedData());
  return Object.keys(metafile.inputs);
}

function licences(inputs) {
  const packages = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  return [...packages].sort().map((dir) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(path.join(root, dir, 'package.json'), 'utf8'));
    const file = fs.readdirSync(path.join(root, dir)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? fs.readFileSync(path.join(root, dir, file), 'utf8') : ''}`;
  });
}

fs.mkdirSync(dist, { recursive: true });
const [cli, wizard] = await Promise.all([
  bundle('cli', 'src/cli/main.ts', 'main'),
  bundle('wizard', 'src/wizard/run.ts', 'runWizard'),
  build({
    ...common,
    entryPoints: { 'segments-tui': 'src/launch.ts', cutter: 'src/raster/cutter.ts' },
    format: 'cjs',
    external: ['sharp'],
    outdir: dist,
    outExtension: { '.js': '.cjs' },
  }),
]);
const loops = wabt.parseWat('loops.wat', fs.readFileSync(path.join(root, 'src', 'raster', 'loops.wat'), 'utf8'));
loops.validate();
fs.writeFileSync(path.join(dist, 'loops.wasm'), loops.toBinary({}).buffer);
fs.chmodSync(path.join(dist, 'segments-tui.cjs'), 0o755);
fs.writeFileSync(path.join(dist, 'THIRD-PARTY.txt'), licences([...cli, ...wizard]).join('\n\n'));
