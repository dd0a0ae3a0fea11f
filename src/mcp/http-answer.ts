/** HTTP answers for MCP clients. They need no SDK, so a port can turn a request away without loading it. */

export interface HttpAnswer {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string;
}

/** JSON-RPC leaves this code to the server; it stands for every refusal at the HTTP level. */
const TRANSPORT_ERROR = -32000;

export const failure = (id: unknown, code: number, message: string): object => ({
  jsonrpc: '2.0',
  id: typeof id === 'string' || typeof id === 'number' ? id : null,
  error: { code, message },
});

export function json(status: number, value: unknown, headers = {}): HttpAnswer {
  return { status, headers: { 'Content-Type': 'application/json', ...headers }, body: JSON.stringify(value) };
}

/** An HTTP refusal in the shape that MCP clients show to their user. */
export function mcpRefusal(status: number, message: string, headers: HttpAnswer['headers'] = {}): HttpAnswer {
  return json(status, failure(null, TRANSPORT_ERROR, message), headers);
}
