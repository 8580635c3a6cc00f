import { request } from 'node:http';

/** One request and its whole answer, with no redirect followed. It costs a fraction of what `fetch` does. */
export function exchange(url, { method, headers, body }) {
  const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
  return new Promise((resolve, reject) => {
    const options = { method, headers: { 'user-agent': 'node', ...length, ...headers } };
    const sent = request(url, options, (response) => {
      const chunks = [];
      response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
      response.on('end', () => {
        const lines = Object.entries(response.headersDistinct).flatMap(([name, values]) =>
          values.map((value) => [name, value]),
        );
        const text = new TextDecoder().decode(Buffer.concat(chunks));
        resolve({ status: response.statusCode, headers: new Headers(lines), text });
      });
    });
    sent.on('error', reject).end(body);
  });
}
