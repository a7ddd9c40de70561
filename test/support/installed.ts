// Finds other programs on the PATH, with no shell.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const FOLDERS = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
const ENDING = process.platform === 'win32' ? '.exe' : '';

const copiesOf = (programs, folders) =>
  folders.flatMap((folder) => programs.map((name) => path.join(folder, name + ENDING))).filter(fs.existsSync);

export const onPath = (program) => copiesOf([program], FOLDERS)[0];

/** The first Python that can import `modules`. One beside the program `owner` comes first, as it is of the same release. */
function pythonWith(modules, owner?) {
  let found: { python? } | undefined;
  return () => {
    if (found) return found.python;
    const program = owner && onPath(owner);
    const folders = program ? [path.dirname(fs.realpathSync(program)), ...FOLDERS] : FOLDERS;
    const canImport = (python) => spawnSync(python, ['-c', `import ${modules}`]).status === 0;
    found = { python: copiesOf(['python3', 'python'], [...new Set(folders)]).find(canImport) };
    return found.python;
  };
}

export const anyPython = pythonWith('subprocess');
export const gdalPython = pythonWith('numpy, osgeo.gdal, osgeo_utils', 'gdalinfo');
export const qgisPython = pythonWith('qgis.core', 'qgis');
