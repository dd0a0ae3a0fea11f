// A plain HTTP client for tests. Unlike fetch, it sends the path and every header (Host too) exactly as given.
import http from 'node:http';

export interface Sent {
  method?: string;
  headers?: Record<string, string>;
  /** Sent as `Authorization: Bearer`. */
  key?: string;
  json?: unknown;
  body?: string | Buffer;
}

export function send(url: string, { method, headers, key, json, body }: Sent = {}) {
  const { origin, hostname, port } = new URL(url);
  const payload = json === undefined ? body : JSON.stringify(json);
  const options = {
    host: hostname,
    port,
    path: url.slice(origin.length),
    method: method ?? (payload === undefined ? 'GET' : 'POST'),
    headers: {
      ...(payload !== undefined && { 'Content-Type': 'application/json' }),
      ...(key && { Authorization: `Bearer ${key}` }),
      ...headers,
    },
  };
  return new Promise<{ status: number; headers: http.IncomingHttpHeaders; text: string; json }>((resolve, reject) => {
    const request = http.request(options, (response) => {
      let text = '';
      response.setEncoding('utf8').on('data', (chunk) => (text += chunk));
      response.on('error', reject).on('end', () => {
        const isJson = text !== '' && response.headers['content-type']?.includes('json');
        resolve({ status: response.statusCode!, headers: response.headers, text, json: isJson && JSON.parse(text) });
      });
    });
    request.on('error', reject).end(payload);
  });
}

export const rpc = (method: string, params?: object) => ({ jsonrpc: '2.0', id: 1, method, params });
