// Runs inside the browser's own network (see offline.ts).
// It forwards the browser's proxy port to the socket file, which reaches the tests' loopback.
import { spawn } from 'node:child_process';
import net from 'node:net';
import { pipeline } from 'node:stream';

const [socket, browser, ...args] = process.argv.slice(2);
const proxy = net.createServer((client) => pipeline(client, net.connect(socket), client, () => {}));
proxy.listen(0, '127.0.0.1', () => {
  const through = [`--proxy-server=socks5://127.0.0.1:${proxy.address().port}`, '--proxy-bypass-list=<-loopback>'];
  // Playwright talks to the browser over descriptors 3 and 4.
  spawn(browser, [...through, ...args], { stdio: [0, 1, 2, 3, 4] }).on('exit', (code) => process.exit(code ?? 1));
});
