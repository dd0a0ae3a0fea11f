import assert from 'node:assert/strict';
import schema from '../../schema/whydocs.schema.json';
import { NO_CONFIG } from '../../src/workspace/config';
import { libraryOf } from '../support/library';
import { write } from '../support/workspace';

describe('.whydocs.json', () => {
  const bad: [string, RegExp][] = [
    ['{"exclud": []}', /"exclud" is no key; the keys are include, exclude/],
    ['{"exclude": "docs"}', /"exclude" must be a list of globs/],
    ['{"types": {"memo": [1]}}', /"types.memo" must be a list of globs/],
    ['{"siteUrls": {"https://example.com": 1}}', /"siteUrls.https:\/\/example.com" must be a folder/],
    [`{"include": ["${'*a'.repeat(20)}"]}`, /"include" has a glob that cannot be used/],
    ['{"include": [', /not valid JSON/],
    ['[]', /must hold an object/],
  ];
  for (const [text, message] of bad) {
    it(`refuses ${text}`, () => assert.rejects(libraryOf({ '.whydocs.json': text }).library.ready(), message));
  }

  it('goes on with the last good one, and warns once', async () => {
    const files = { 'a.md': '', 'b.md': '', '.whydocs.json': '{"exclude": ["b.md"]}' };
    const { dir, library, paths, warnings } = libraryOf(files, { freshness: 'notified', lenient: true });
    await library.ready();
    write(dir, { '.whydocs.json': '{"exclude": 1}' });
    await library.reconcile();
    await library.reconcile();
    assert.deepEqual(await paths(), ['a.md']);
    assert.equal(warnings().length, 1);
    assert.match(warnings()[0], /"exclude" must be/);
  });

  it('has a schema with the same keys, whose examples are accepted', async () => {
    const keys = Object.keys(schema.properties).filter((key) => key !== '$schema');
    assert.deepEqual(keys.toSorted(), Object.keys(NO_CONFIG).sort());
    const example = Object.fromEntries(keys.map((key) => [key, schema.properties[key].examples[0]]));
    assert.deepEqual(await libraryOf({ '.whydocs.json': JSON.stringify(example), 'docs/a.md': '' }).paths(), [
      'docs/a.md',
    ]);
  });
});
