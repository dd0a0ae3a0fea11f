/**
 * MCP over Streamable HTTP, stateless: each request gets a server of its own and a JSON answer, with or without a
 * handshake. The SDK's own HTTP transport turns away a client that does not accept an event stream, and reports a
 * malformed request as a parse error or an internal one, so the framing is done here.
 */
import type { IncomingMessage } from 'node:http';
import { InMemoryTransport } from '@modelcontextprotocol/sdk/inMemory.js';
import {
  ClientRequestSchema,
  ErrorCode,
  isJSONRPCRequest,
  JSONRPCMessageSchema,
  SUPPORTED_PROTOCOL_VERSIONS,
  type JSONRPCRequest,
} from '@modelcontextprotocol/sdk/types.js';
import type { ToolContext } from '../tools/tool';
import { BadBody, readJson } from './request-body';
import { createMcpServer } from './server';

export interface HttpAnswer {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string;
}

/** JSON-RPC leaves this code to the server; it stands for every refusal at the HTTP level. */
const TRANSPORT_ERROR = -32000;
/** Only protocol 2025-03-26 has batches, and a long one would slip past a rate limit. */
const MAX_BATCH = 20;
const REQUEST_SCHEMAS = new Map(
  ClientRequestSchema.options.map((schema) => [schema.shape.method.value as string, schema]),
);

const failure = (id: unknown, code: number, message: string): object => ({
  jsonrpc: '2.0',
  id: typeof id === 'string' || typeof id === 'number' ? id : null,
  error: { code, message },
});

function json(status: number, value: unknown, headers = {}): HttpAnswer {
  return { status, headers: { 'Content-Type': 'application/json', ...headers }, body: JSON.stringify(value) };
}

/** An HTTP refusal in the shape that MCP clients show to their user. */
export function mcpRefusal(status: number, message: string, headers: HttpAnswer['headers'] = {}): HttpAnswer {
  return json(status, failure(null, TRANSPORT_ERROR, message), headers);
}

/** Answers one HTTP request. The caller has already checked who sent it. */
export async function answerMcp(context: ToolContext, request: IncomingMessage): Promise<HttpAnswer> {
  if (request.method !== 'POST') {
    return mcpRefusal(405, 'This MCP endpoint has no sessions or event stream. POST JSON-RPC to it.', {
      Allow: 'POST',
    });
  }
  let body: unknown;
  try {
    body = await readJson(request);
  } catch (error) {
    if (!(error instanceof BadBody)) throw error;
    if (error.status !== 400) return mcpRefusal(error.status, error.message);
    return json(400, failure(null, ErrorCode.ParseError, error.message));
  }

  const messages: unknown[] = Array.isArray(body) ? body : [body];
  const invalid = invalidityOf(messages);
  if (invalid) return json(400, failure((body as { id?: unknown } | null)?.id, ErrorCode.InvalidRequest, invalid));

  // Without a session, notifications and responses have nothing to act on.
  const calls = messages.filter(isJSONRPCRequest);
  const version = request.headers['mcp-protocol-version']?.toString();
  if (version && !SUPPORTED_PROTOCOL_VERSIONS.includes(version) && calls[0]?.method !== 'initialize') {
    const supported = SUPPORTED_PROTOCOL_VERSIONS.join(', ');
    return mcpRefusal(400, `Unsupported protocol version: ${version}. Use one of ${supported}.`);
  }
  if (calls.length === 0) return { status: 202, headers: {} };
  const answers = [];
  for (const call of calls) answers.push(badParams(call) ?? (await exchange(context, call)));
  return json(200, Array.isArray(body) ? answers : answers[0]);
}

function invalidityOf(messages: readonly unknown[]): string | undefined {
  if (messages.length === 0 || messages.length > MAX_BATCH) return `A batch holds 1 to ${MAX_BATCH} messages.`;
  if (messages.every((message) => JSONRPCMessageSchema.safeParse(message).success)) return undefined;
  return 'This is no JSON-RPC 2.0 message. Send one like {"jsonrpc":"2.0","id":1,"method":"tools/list"}.';
}

function badParams({ id, method, params }: JSONRPCRequest): object | undefined {
  const issue = REQUEST_SCHEMAS.get(method)?.safeParse({ method, params }).error?.issues[0];
  return issue && failure(id, ErrorCode.InvalidParams, `${method}, ${issue.path.join('.')}: ${issue.message}`);
}

async function exchange(context: ToolContext, call: JSONRPCRequest): Promise<unknown> {
  const [ours, theirs] = InMemoryTransport.createLinkedPair();
  const server = createMcpServer(context);
  await server.connect(theirs);
  try {
    return await new Promise((resolve, reject) => {
      ours.onmessage = (message) => {
        if (!('method' in message)) resolve(message);
      };
      ours.send(call).catch(reject);
    });
  } finally {
    await server.close();
  }
}
