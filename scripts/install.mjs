// Installs the development packages, unless those of the current lockfile are already there.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

const readPackages = (file) => (fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')).packages : {});
const installed = readPackages('node_modules/.package-lock.json');
const missing = Object.entries(readPackages('package-lock.json')).some(
  ([folder, { version, optional }]) => folder && !optional && installed[folder]?.version !== version,
);

if (missing) {
  const command = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund';
  process.exit(spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] }).status ?? 1);
}
