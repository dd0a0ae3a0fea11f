/** How each agent is told to start an MCP server. */

export interface Launch {
  readonly command: string;
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

export interface Agent {
  readonly label: string;
  readonly detail: string;
  readonly language: string;
  readonly instruction: string;
  /** An app started from the desktop does not get the PATH of the user's shell. */
  readonly hasShellPath: boolean;
  write(launch: Launch): string;
}

/** Quotes a word for a POSIX shell, or for cmd and PowerShell. A Windows path cannot hold a double quote. */
export function quoted(word: string, platform = process.platform): string {
  if (/^[\w@+=:./-]+$/.test(word)) return word;
  return platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

function claudeCommand({ command, args, env = {} }: Launch): string {
  // `--env` takes any number of values, so another option must stand between it and the server's name.
  const options = [...Object.entries(env).flatMap((pair) => ['--env', pair.join('=')]), '--transport', 'stdio'];
  const words = ['claude', 'mcp', 'add', ...options, 'whydocs', '--', command, ...args];
  return `${words.map((word) => quoted(word)).join(' ')}\n`;
}

const serversJson = (launch: Launch): string => `${JSON.stringify({ mcpServers: { whydocs: launch } }, null, 2)}\n`;

export const AGENTS: readonly Agent[] = [
  {
    label: 'Claude Code',
    detail: 'A command to run once',
    language: 'shellscript',
    instruction: "Run this command in the project's folder, then start Claude Code there.",
    hasShellPath: true,
    write: claudeCommand,
  },
  {
    label: 'Claude Desktop',
    detail: 'An entry for claude_desktop_config.json',
    language: 'json',
    instruction: 'Add this to claude_desktop_config.json (Settings > Developer > Edit Config), then restart Claude.',
    hasShellPath: false,
    write: serversJson,
  },
  {
    label: 'Cursor',
    detail: 'An entry for .cursor/mcp.json',
    language: 'json',
    instruction: "Add this to the project's .cursor/mcp.json. Its paths are this machine's, so do not commit it.",
    hasShellPath: true,
    write: serversJson,
  },
];

export function launchOf(request: {
  readonly agent: Agent;
  /** The absolute path of Node, if it is installed. */
  readonly node?: string;
  readonly script: string;
  readonly roots: readonly string[];
  readonly allowWrite: boolean;
}): Launch {
  const { agent, node, script, roots, allowWrite } = request;
  const args = [script, 'mcp', ...roots.flatMap((root) => ['--root', root]), ...(allowWrite ? ['--allow-write'] : [])];
  // A bare `node` keeps working when a version manager moves Node to a new path.
  if (node) return { command: agent.hasShellPath ? 'node' : node, args };
  return { command: process.execPath, args, ...(process.versions.electron && { env: { ELECTRON_RUN_AS_NODE: '1' } }) };
}
