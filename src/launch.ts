#!/usr/bin/env node
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { main, type Wizard } from './cli/main.ts';

async function loadWizard(): Promise<Wizard> {
  return (await import(pathToFileURL(path.join(__dirname, 'wizard.mjs')).href)).runWizard;
}

main(loadWizard).then((code) => {
  process.exitCode ||= code;
});
