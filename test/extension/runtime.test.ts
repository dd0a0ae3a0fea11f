import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { installCommand } from '../../src/extension/features/agents/runtime';
import { cliPath } from '../support/cli';
import { folder } from '../support/workspace';

describe('the copy of the command that outside agents run', () => {
  it("has every built file but the editor's own", async () => {
    const [built, home] = [path.dirname(cliPath), folder()];
    await installCommand(built, home);
    const missing = fs
      .readdirSync(built)
      .filter((name) => !/\.map$/.test(name) && !fs.existsSync(path.join(home, name)));
    assert.deepEqual(missing, ['extension.cjs', 'worker.mjs']);
  });
});
