// A first look: builds the .vsix, prints the docs that govern a file of the example, and opens it in VS Code.
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { packageExtension } from './package.mjs';

const FILE = 'src/services/payment/process.ts';

const vsix = path.basename(await packageExtension());
console.log(`\nThe docs that govern examples/${FILE}:\n`);
execFileSync(process.execPath, [path.resolve('dist/cli.js'), 'related', FILE, '--root', '.'], {
  cwd: 'examples',
  stdio: 'inherit',
});

// Through a shell, because on Windows `code` is a batch file. The folder goes in a variable, so it needs no escaping.
const here = process.platform === 'win32' ? '"%WHYDOCS_CHECKOUT%"' : '"$WHYDOCS_CHECKOUT"';
const opened = spawnSync(`code --new-window --extensionDevelopmentPath=${here} examples examples/${FILE}`, {
  shell: true,
  stdio: 'ignore',
  env: { ...process.env, WHYDOCS_CHECKOUT: process.cwd() },
});
console.log(
  opened.status === 0
    ? '\nThe example is opening in VS Code: click the WhyDocs icon in the activity bar.'
    : '\nTo see it in an editor, put `code` on the PATH and run this again, or run `npm run editor` (Linux).',
);
console.log(`To install the extension: code --install-extension ${vsix}`);
