// Runs the functions that a test sends, with the real `vscode`. It listens on a socket file in the test's own folder.
/* eslint-disable @typescript-eslint/no-require-imports */
const fs = require('node:fs');
const http = require('node:http');
const { json } = require('node:stream/consumers');
const vscode = require('vscode');

async function answer(request) {
  try {
    const { source, args } = await json(request);
    // tsx wraps named functions in a call of __name.
    const run = new Function('require', '__name', `return ${source}`)(require, (named) => named);
    return { value: await run(vscode, ...args) };
  } catch (error) {
    return { error: String(error?.stack ?? error) };
  }
}

exports.activate = () => {
  const socket = process.env.WHYDOCS_TEST_SOCKET;
  if (!socket) return;
  fs.rmSync(socket, { force: true });
  http.createServer(async (request, response) => response.end(JSON.stringify(await answer(request)))).listen(socket);
};
