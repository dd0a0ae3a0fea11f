// Tries a built checkout from outside, and lists what a user could rely on: one line for each name, field or answer.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { rpc } from '../support/http';
import { launch, listening, WRITE_KEY } from '../support/server';
import { commit, folder, write } from '../support/workspace';

const CONFIG = {
  $schema: './schema.json',
  include: ['docs', 'src'],
  exclude: ['docs/old', '!docs/old/kept.md'],
  types: { postmortem: ['docs/incidents'] },
  siteUrls: { 'https://docs.example.com/': 'docs' },
};
const FILES = {
  '.whydocs.json': JSON.stringify(CONFIG),
  'outside.md': '# Not included\n',
  'docs/old/dropped.md': '# Excluded\n',
  'docs/old/kept.md': '# Kept\n\n[Gone](gone.md)\n',
  'docs/incidents/outage.md': '---\nseverity: high\n---\n# Outage\n',
  'docs/adr/0001-files.md': '# Refunds in files\n\nStatus: superseded by ADR-2\n',
  'docs/adr/0002-queue.md':
    '---\nstatus: accepted\ndate: 2024-01-15\ntags: [money]\nrelatedCode: [src/**]\n---\n# Refund queue\n\n## Retries\n\nRetry each refund.\n\n```ts\nretry(refund);\n```\n',
  'src/pay.ts': '// See https://docs.example.com/incidents/outage\n',
};

function project() {
  const dir = folder();
  commit(dir, 'Start', FILES);
  write(dir, { 'docs/incidents/outage.md': `${FILES['docs/incidents/outage.md']}\nMore.\n`, 'src/new.ts': '' });
  return dir;
}

/** Every field of a JSON value, with its type. */
function fieldsOf(value: unknown, at: string): string[] {
  if (Array.isArray(value)) return [`${at}: list`, ...value.flatMap((item) => fieldsOf(item, `${at}[]`))];
  if (typeof value !== 'object' || value === null) return [`${at}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, `${at}.${key}`));
}

/** The arguments that a JSON Schema accepts. */
function argumentsOf(name: string, { properties = {}, required = [] }) {
  const each = Object.entries<{ type: string; enum?: string[] }>(properties).flatMap(
    ([key, { type, enum: choices = [] }]) => [
      `${name}(${key}: ${type})`,
      ...choices.map((choice) => `${name}(${key} = ${choice})`),
    ],
  );
  return [`${name} requires ${required.toSorted().join(', ') || 'nothing'}`, ...each];
}

const cliOf = (checkout: string) => path.resolve(checkout, 'dist/cli.js');

function run(checkout: string, cwd: string, line: string, env = {}) {
  return new Promise<{ status: unknown; stdout: string }>((resolve) => {
    const options = { cwd, env: { ...process.env, ...env } };
    execFile(process.execPath, [cliOf(checkout), ...line.split(' ')], options, (error, stdout) =>
      resolve({ status: error?.code ?? 0, stdout }),
    );
  });
}

export function serveWith(checkout: string, ...args: string[]) {
  const command = [process.execPath, cliOf(checkout), 'serve', '--port', '0', '--rate-limit', '0', ...args];
  return listening(launch(command, { WHYDOCS_WRITE_KEY: WRITE_KEY }));
}

async function flags(checkout: string) {
  const lines = [];
  for (const command of 'search related show list check history new llms mcp serve push'.split(' ')) {
    const { stdout } = await run(checkout, folder(), `${command} --help`);
    for (const [, flag, value = ''] of stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)(?: ([<[]))?/gm))
      lines.push(`${command} ${flag}${{ '<': ' VALUE', '[': ' [VALUE]', '': '' }[value]}`);
  }
  return lines;
}

async function commands(checkout: string) {
  const dir = project();
  const lines = [];
  const asked = [
    ...['build', 'validate', 'info', 'clear'].map((action) => `index ${action}`),
    'search retry refnud --type adr --tag money --category docs --status accepted --limit 3',
    'related src/pay.ts --limit 5 --suggestions 1',
    'related --changed',
    'show ADR-2 --section Retries',
    'show ADR-1 --revision HEAD',
    'list',
    'list --since HEAD',
    'check',
    'check docs/adr --strict',
    'history ADR-2',
    'new adr Next --related-code src/**',
  ];
  for (const line of asked) {
    const { status, stdout } = await run(checkout, dir, `${line} --json`);
    lines.push(`${line} exits ${status}`, ...fieldsOf(JSON.parse(stdout), `${line} → `));
  }
  for (const line of ['llms --full', 'show nothing', 'search'])
    lines.push(`${line} exits ${(await run(checkout, dir, line)).status}`);
  return lines;
}

async function config(checkout: string) {
  const dir = project();
  const ask = async (line: string) => JSON.parse((await run(checkout, dir, `${line} --json`)).stdout);
  const [{ docs }, { files }] = [await ask('list'), await ask('related src/pay.ts --suggestions 1')];
  const linked = files[0].docs.filter(({ basis }) => basis !== 'inferred');
  return [
    `lists ${docs.map((doc) => `${doc.path} (${doc.type})`).join(', ')}`,
    ...linked.map((doc) => `src/pay.ts: ${doc.basis} ${doc.path}`),
  ];
}

async function mcp(checkout: string) {
  const client = new Client({ name: 'test', version: '1' });
  const args = [cliOf(checkout), 'mcp', '--root', project(), '--allow-write'];
  const env = { WHYDOCS_CACHE_DIR: process.env.WHYDOCS_CACHE_DIR };
  await client.connect(new StdioClientTransport({ command: process.execPath, args, env, stderr: 'ignore' }));
  try {
    const calls = {
      search_docs: { query: 'refund' },
      get_doc: { doc_path: 'ADR-2' },
      get_doc_structure: { doc_path: 'ADR-2' },
      get_doc_history: { doc_path: 'ADR-2' },
      find_related_docs: { code_path: 'src/pay.ts' },
      find_examples: { query: 'retry' },
      list_docs: {},
      check_docs: {},
      create_doc: { type: 'adr', title: 'Next' },
    };
    const lines = (await client.listTools()).tools.flatMap(({ name, inputSchema }) => argumentsOf(name, inputSchema));
    for (const [name, input] of Object.entries(calls))
      lines.push(`${name} ${(await client.callTool({ name, arguments: input })).isError ? 'fails' : 'answers'}`);
    for (const { name, arguments: own = [] } of (await client.listPrompts()).prompts)
      lines.push(`prompt ${name}`, ...own.map((argument) => `prompt ${name}(${argument.name})`));
    const { resources } = await client.listResources();
    return [...lines, ...resources.map(({ uri }) => `resource ${uri}`)];
  } finally {
    await client.close();
  }
}

async function routes(checkout: string) {
  const dir = project();
  const server = await serveWith(checkout, '--data', folder());
  const pushed = await run(checkout, dir, `push --url ${server.url} --project shop --prune --json`, {
    WHYDOCS_WRITE_KEY: WRITE_KEY,
  });
  const lines = fieldsOf(JSON.parse(pushed.stdout), 'push → ');
  const document = { file_path: 'a.md', content: '# A', doc_type: 'guide', doc_key: 'a', title: 'A', file_sha: '1' };
  const posted = {
    '/v1/context/shop/sync': { documents: [document], known_paths: ['a.md', 'docs/adr/0002-queue.md'], prune: true },
    '/v1/reindex': {},
    '/mcp': rpc('tools/call', { name: 'search_docs', arguments: { query: 'refund' } }),
  };
  const got = `/health / /search?q=refund /docs/shop/a.md /llms.txt /llms-full.txt /resources/shop/a.md /v1/categories
    /v1/search?q=retry&limit=2&type=adr&tag=money&status=accepted /v1/context /v1/context/none /v1/context/shop/guide/a?version=1
    /v1/context/shop?since=2020-01-01&types=guide,doc&format=summary`.split(/\s+/);
  for (const [route, json] of [...Object.entries(posted), ...got.map((route) => [route] as const)]) {
    const answer = await server.ask(route, { key: WRITE_KEY, json });
    lines.push(`${route} answers ${answer.status} ${answer.headers['content-type']?.split(';')[0]}`);
    if (answer.json) lines.push(...fieldsOf(answer.json, `${route} → `));
  }
  await server.stop();
  return lines;
}

async function editor(checkout: string) {
  const { contributes } = JSON.parse(fs.readFileSync(path.join(checkout, 'package.json'), 'utf8'));
  const settings = [contributes.configuration]
    .flat()
    .flatMap(({ properties }) => Object.entries<{ type: string }>(properties));
  return [
    ...settings.map(([name, { type }]) => `setting ${name}: ${type}`),
    ...contributes.commands.map(({ command }) => `command ${command}`),
    ...Object.values<{ id: string }[]>(contributes.views).flatMap((views) => views.map(({ id }) => `view ${id}`)),
    ...contributes.languageModelTools.flatMap(({ name, inputSchema }) => argumentsOf(name, inputSchema)),
  ];
}

export const PARTS: Record<string, (checkout: string) => Promise<string[]>> = {
  flags,
  commands,
  config,
  mcp,
  routes,
  editor,
};

/** All that a server holds, with every version of every doc. */
export async function holdingsOf(server) {
  const answers = { '/v1/context': await server.get('/v1/context') };
  for (const { project } of answers['/v1/context'].projects) {
    const route = `/v1/context/${project}?since=2000-01-01`;
    const { documents, deleted } = (answers[route] = await server.get(route));
    for (const { doc_type, doc_key, version = 1 } of [...documents, ...deleted]) {
      for (let each = 1; each <= version; each++) {
        const old = `/v1/context/${project}/${doc_type}/${encodeURIComponent(doc_key)}?version=${each}`;
        answers[old] = await server.get(old);
      }
    }
  }
  return answers;
}
