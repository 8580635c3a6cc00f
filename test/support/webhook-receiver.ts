import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { ok } from './client.js';

/** A server on a free loopback port. Set `answer` to a status, or to 'hold' to keep requests waiting. */
export class Receiver {
  requests = [];
  held = [];
  answer = 200;
  answerBody = 'thanks';

  async start() {
    this.server = createServer(async (request, response) => {
      const body = await text(request).catch(() => undefined);
      if (body === undefined) return;
      this.requests.push({ path: request.url, headers: request.headers, body });
      if (this.answer === 'hold') this.held.push(response);
      else response.writeHead(this.answer, { location: `${this.url}/moved` }).end(this.answerBody);
    });
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.port = this.server.address().port;
    this.url = `http://127.0.0.1:${this.port}`;
    return this;
  }

  async register(world, details = {}) {
    this.endpoint = await ok(world.admin.post('/admin/webhook-endpoints', { url: this.url, ...details }));
    this.path = `/admin/webhook-endpoints/${this.endpoint.id}`;
    return this;
  }

  release(status = 200) {
    this.answer = status;
    for (const response of this.held.splice(0)) response.writeHead(status).end();
  }

  /** All that came, in the order of their numbers. Throws unless each is signed with the endpoint's first secret. */
  get events() {
    return this.requests
      .map((request) => verify(request, this.endpoint.secret))
      .sort((a, b) => a.sequence - b.sequence);
  }

  stop() {
    this.server.close().closeAllConnections();
  }
}

export function verify({ body, headers }, secret) {
  return new Webhook(secret).verify(body, headers);
}
