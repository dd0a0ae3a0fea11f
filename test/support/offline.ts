// Keeps real programs off the network. Flags are not enough: Chromium probes an outside address whatever they say.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const NAMESPACE = ['unshare', '--net', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'];

/** A command prefix that leaves only the loopback network. Empty if already offline, or not allowed (it needs root). */
function offlinePrefix() {
  const online = Object.values(os.networkInterfaces()).some((addresses) => addresses?.some((one) => !one.internal));
  return online && spawnSync(NAMESPACE[0], [...NAMESPACE.slice(1), 'true']).status === 0 ? NAMESPACE : [];
}

/** Starts this process again with loopback alone, and ends with it. Returns if it is offline already, or cannot be. */
export function goOffline() {
  const [command, ...args] = offlinePrefix();
  if (!command) return;
  const self = [process.execPath, ...process.execArgv, ...process.argv.slice(1)];
  process.exit(spawnSync(command, [...args, ...self], { stdio: 'inherit' }).status ?? 1);
}

/** The part of SOCKS 5 (RFC 1928) that Chromium speaks: no authentication, then a host by name and a port. */
async function relayToLoopback(client: net.Socket) {
  await once(client, 'data');
  client.write(Buffer.from([5, 0]));
  const [request] = await once(client, 'data');
  if (request.subarray(5, -2).toString() !== '127.0.0.1') throw new Error('Not loopback.');
  const server = net.connect(request.readUInt16BE(request.length - 2), '127.0.0.1');
  await once(server, 'connect');
  server.on('error', () => client.destroy());
  client.on('close', () => server.destroy());
  client.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
  client.pipe(server).pipe(client);
}

/** An executable that starts the browser in a network of its own, with a socket file as the way to our loopback. */
export async function isolateBrowser(browser: string) {
  const prefix = offlinePrefix();
  if (prefix.length === 0) return { executable: browser, close() {} };

  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'whydocs-browser-'));
  const [executable, socket] = [path.join(dir, 'browser'), path.join(dir, 'socket')];
  const relay = net.createServer((client) => {
    client.on('error', () => client.destroy());
    relayToLoopback(client).catch(() => client.destroy());
  });
  await once(relay.listen(socket).unref(), 'listening');

  const inside = fileURLToPath(new URL('offline-browser.mjs', import.meta.url));
  const words = [...prefix, process.execPath, inside, socket, browser].map(
    (word) => `'${word.replaceAll("'", `'\\''`)}'`,
  );
  fs.writeFileSync(executable, `#!/bin/sh\nexec ${words.join(' ')} "$@"\n`, { mode: 0o755 });
  return {
    executable,
    close() {
      relay.close();
      fs.rmSync(dir, { recursive: true, force: true });
    },
  };
}
