import assert from 'node:assert/strict';
import { ResourceListChangedNotificationSchema } from '@modelcontextprotocol/sdk/types.js';
import { connect } from '../support/mcp';
import { eventually, folder, write } from '../support/workspace';

describe('MCP resources', () => {
  it('come in pages, and each can be read', async () => {
    const many = Object.fromEntries(Array.from({ length: 250 }, (_, n) => [`n/${n}.md`, `# ${n}`]));
    const { client } = await connect(folder({ ...many, 'a #1 (x)%.md': '# Odd [name]\n' }));
    const first = await client.listResources();
    const second = await client.listResources({ cursor: first.nextCursor });
    assert.deepEqual([first.resources.length + second.resources.length, second.nextCursor], [252, undefined]);
    const read = async (uri: string) => (await client.readResource({ uri })).contents[0].text;
    assert.equal(await read(first.resources[1].uri), '# Odd [name]\n');
    assert.ok((await read('docs://index')).includes('- [Odd \\[name\\]](docs://a%20%231%20%28x%29%25.md)'));
    for (const uri of ['docs://missing.md', 'docs://../outside.md', 'file:///a.md'])
      await assert.rejects(read(uri), { code: -32002 });
  });

  it('complete their paths', async () => {
    const { client } = await connect(folder({ 'a/adr.md': '', 'adr/1.md': '', 'other.md': '' }));
    const [{ uriTemplate }] = (await client.listResourceTemplates()).resourceTemplates;
    assert.equal(uriTemplate, 'docs://{+path}');
    const { completion } = await client.complete({
      ref: { type: 'ref/resource', uri: uriTemplate },
      argument: { name: 'path', value: 'AD' },
    });
    assert.deepEqual(completion.values, ['adr/1.md', 'a/adr.md']);
  });

  it('announce a new doc', async () => {
    const dir = folder({ 'a.md': '' });
    const { client } = await connect(dir);
    let announced = false;
    await client.listResources();
    client.setNotificationHandler(ResourceListChangedNotificationSchema, () => void (announced = true));
    write(dir, { 'b.md': '' });
    await eventually(() => assert.equal(announced, true));
    assert.equal((await client.listResources()).resources.length, 3);
  });
});
