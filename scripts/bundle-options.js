// The esbuild options that the build and the benchmark share.

/** Ink imports its debugger, which is not installed, only when DEV is set. */
const withoutDevtools = {
  name: 'without-devtools',
  setup(plugin) {
    plugin.onResolve({ filter: /^\.\/devtools\.js$/ }, () => ({ path: 'devtools', namespace: 'empty' }));
    plugin.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

export const FOR_NODE = {
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  external: ['sharp'],
  legalComments: 'none',
  logLevel: 'warning',
};

/** Ink awaits at its top level, so its bundle must be an ES module. */
export const FOR_INK = {
  format: 'esm',
  outExtension: { '.js': '.mjs' },
  define: { 'process.env.NODE_ENV': '"production"', DIST_DIR: 'import.meta.dirname' },
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module';const require = requireFrom(import.meta.url);",
  },
  plugins: [withoutDevtools],
};
