// npm runs this before `npm pack`, and in its temporary clone when someone installs from a git URL.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

// The packages to build with belong in this folder, even where the install as a whole is global.
const env = { ...process.env, npm_config_global: 'false', npm_config_location: 'project' };
for (const script of ['scripts/install.mjs', 'esbuild.mjs']) {
  execFileSync(process.execPath, [script], { env, stdio: 'inherit' });
}

// For `npm install --global git+URL`, npm runs an inner install that is global too, and so links the temporary clone
// into the package's install folder. It would then unpack through that link, delete the clone, and report success.
// So once the inner install (which npm marks with a variable) is over, the link becomes the empty folder it replaced.
const { npm_config_global_prefix: prefix, npm_package_name: name, _PACOTE_NO_PREPARE_: inner } = process.env;
if (prefix && name && !inner && /[\\/]_cacache[\\/]tmp[\\/]git-clone\w+$/.test(process.cwd())) {
  const target = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (fs.existsSync(target) && fs.realpathSync(target) === fs.realpathSync('.')) {
    fs.unlinkSync(target);
    fs.mkdirSync(target);
  }
}
