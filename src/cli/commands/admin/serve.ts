import { Command, InvalidArgumentError, Option } from 'commander';
import { namedRoots, repeated, rootsOf } from '../../options';

interface ServeOptions {
  readonly data?: string;
  readonly port: number;
  readonly host: string;
  readonly public?: boolean;
  readonly allowHost?: string[];
  readonly cors?: string[];
  readonly rateLimit: number;
  readonly trustProxy?: number;
  readonly timeout: number;
}

const ENVIRONMENT = `
Environment:
  WHYDOCS_API_KEY    the key for reading; without it, anyone who reaches the server reads
  WHYDOCS_WRITE_KEY  the key for writing (it also reads); without it, nothing can be written
  LOG_LEVEL          debug, info (the default), warn, error or silent`;

function between(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function serveCommand(): Command {
  const port = new Option('--port <n>', 'the port; 0 takes a free one').argParser(between(0, 65_535));
  const proxies = new Option('--trust-proxy [count]', 'believe X-Forwarded-For from this many proxies');
  return new Command('serve')
    .description('run the team server: MCP, a JSON API and pages over HTTP')
    .option('--data <dir>', 'where pushed docs are kept; with it, only named roots are served')
    .addOption(port.env('PORT').default(8080))
    .addOption(new Option('--host <address>', 'the address to listen on').env('HOST').default('127.0.0.1'))
    .option('--public', 'let anyone read without a key, on an address that is not loopback')
    .option('--allow-host <name>', 'a host name that the server goes by; repeatable', repeated)
    .option('--cors <origin>', 'a site whose pages may call the server, or *; repeatable', repeated)
    .option('--rate-limit <n>', 'requests a minute per client; 0 for no limit', between(0, 1e9), 120)
    .addOption(proxies.preset('1').argParser(between(0, 20)))
    .option('--timeout <seconds>', 'how long a client may take to send, or pause in reading', between(1, 3600), 120)
    .addHelpText('after', ENVIRONMENT)
    .action(serve);
}

async function serve(options: ServeOptions, command: Command): Promise<void> {
  // Loaded here, so that the other commands start without the server.
  const { startServer } = await import('../../../server/server');
  const { WHYDOCS_API_KEY, WHYDOCS_WRITE_KEY, LOG_LEVEL } = process.env;
  const starting = startServer({
    roots: options.data ? namedRoots(command) : rootsOf(command),
    data: options.data || undefined,
    host: options.host.replace(/^\[(.*)\]$/, '$1') || '127.0.0.1',
    port: options.port,
    public: !!options.public,
    // A key from a secrets file often ends in a line break.
    readKey: WHYDOCS_API_KEY?.trim(),
    writeKey: WHYDOCS_WRITE_KEY?.trim(),
    allowedHosts: options.allowHost ?? [],
    corsOrigins: options.cors ?? [],
    rateLimit: options.rateLimit,
    proxies: options.trustProxy ?? 0,
    timeoutSeconds: options.timeout,
    logLevel: LOG_LEVEL,
  });
  const signalled = new Promise<void>((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => resolve());
  });
  // The server keeps running if the process that reads its log closes the pipe.
  process.stderr.on('error', () => undefined);

  const server = await Promise.race([starting, signalled]);
  // Stopped during the first indexing. No request has been accepted yet, so there is nothing to wait for.
  if (!server) process.exit(0);
  process.stderr.write(`listening on ${server.url}\n`);
  await signalled;
  await server.stop();
}
