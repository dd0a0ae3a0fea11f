import assert from 'node:assert/strict';
import fs from 'node:fs';
import { eventually, write } from '../../support/workspace';
import { add, at, found, insert, invoke, open, root } from './workspace';

const expectFound = (query: string, paths: string[]) =>
  eventually(async () => assert.deepEqual(await found(query), paths));

describe('the index follows', () => {
  it('a doc that is created, edited, saved atomically and deleted', async () => {
    add({ 'docs/zoo.md': '# Zoo\n\nAardvark.\n' });
    await expectFound('aardvark', ['docs/zoo.md']);
    add({ 'docs/zoo.md': '# Zoo\n\nPangolin.\n' });
    await expectFound('pangolin', ['docs/zoo.md']);
    await expectFound('aardvark', []);
    add({ 'docs/zoo.tmp': '# Zoo\n\nWombat.\n' });
    fs.renameSync(at('docs/zoo.tmp'), at('docs/zoo.md'));
    await expectFound('wombat', ['docs/zoo.md']);
    fs.rmSync(at('docs/zoo.md'));
    await expectFound('wombat', []);
  });

  it('a doc that is saved in the editor', async () => {
    add({ 'docs/zoo.md': '# Zoo\n' });
    const document = await open('docs/zoo.md');
    await insert(document, 1, '\nCapybara.\n');
    await document.save();
    await expectFound('capybara', ['docs/zoo.md']);
  });

  it('a new nested folder, an edit in it, its renaming and its deletion', async () => {
    write(root, { 'a/b/c/zoo.md': '# Zoo\n\nOkapi.\n' });
    await expectFound('okapi', ['a/b/c/zoo.md']);
    write(root, { 'a/b/c/zoo.md': '# Zoo\n\nNarwhal.\n' });
    await expectFound('narwhal', ['a/b/c/zoo.md']);
    fs.renameSync(at('a'), at('z'));
    await expectFound('narwhal', ['z/b/c/zoo.md']);
    fs.rmSync(at('z'), { recursive: true });
    await expectFound('narwhal', []);
  });

  it('a changed ignore file and config', async () => {
    add({ 'docs/zoo.md': '# Zoo\n\nAxolotl.\n', 'docs/park.md': '# Park\n\nAxolotl.\n', 'build/x.md': '# Axolotl\n' });
    await eventually(async () => assert.deepEqual((await found('axolotl')).sort(), ['docs/park.md', 'docs/zoo.md']));
    add({ 'docs/.gitignore': 'zoo.md\n' });
    await expectFound('axolotl', ['docs/park.md']);
    add({ '.whydocs.json': '{ "exclude": ["docs/park.md"] }' });
    await expectFound('axolotl', []);
  });

  it('two thousand docs that come and go at once', async () => {
    const pages = Array.from({ length: 2000 }, (_, page) => [`bulk/${page % 40}/${page}.md`, `# Page ${page}\n`]);
    write(root, Object.fromEntries(pages));
    await eventually(async () => assert.match(await invoke('whydocs_search_docs', { query: 'page 1999' }), /1999\.md/));
    fs.rmSync(at('bulk'), { recursive: true });
    await expectFound('page 1999', []);
  });

  it('an agent that writes a doc and reads it at once', async () => {
    for (const animal of ['Quokka', 'Ibex']) {
      add({ 'docs/zoo.md': `# Zoo\n\n${animal}.\n` });
      assert.match(await invoke('whydocs_get_doc', { doc_path: 'docs/zoo.md' }), new RegExp(animal));
    }
  });
});
