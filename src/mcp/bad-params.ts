/** The SDK answers a request with bad parameters as an internal error, with a dump of its schema's findings. */
import { ClientRequestSchema, ErrorCode, type JSONRPCRequest } from '@modelcontextprotocol/sdk/types.js';

const REQUEST_SCHEMAS = new Map(
  ClientRequestSchema.options.map((schema) => [schema.shape.method.value as string, schema]),
);

interface ErrorAnswer {
  readonly jsonrpc: '2.0';
  readonly id: JSONRPCRequest['id'];
  readonly error: { readonly code: number; readonly message: string };
}

/** The answer that names the first bad parameter, or undefined where all are fine. */
export function badParams({ id, method, params }: JSONRPCRequest): ErrorAnswer | undefined {
  const issue = REQUEST_SCHEMAS.get(method)?.safeParse({ method, params }).error?.issues[0];
  if (!issue) return undefined;
  const message = `${method}, ${issue.path.join('.')}: ${issue.message}`;
  return { jsonrpc: '2.0', id, error: { code: ErrorCode.InvalidParams, message } };
}
