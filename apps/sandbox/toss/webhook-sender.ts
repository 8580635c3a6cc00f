const ANSWER_TIMEOUT_MS = 10_000;
// One move of the clock can make thousands of webhooks due together.
const MAX_CONNECTIONS = 32;

export class WebhookSender {
  private readonly open = new Set<AbortController>();
  private readonly waiting: (() => void)[] = [];
  private freeConnections = MAX_CONNECTIONS;
  private closed = false;

  constructor(private readonly url: () => string) {}

  /** Resolves to whether the receiver accepted the webhook. */
  async send(headers: Record<string, string>, body: string): Promise<boolean> {
    if (this.freeConnections > 0) this.freeConnections -= 1;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));

    const accepted = !this.closed && (await this.post(headers, body));

    const next = this.waiting.shift();
    if (next) next();
    else this.freeConnections += 1;
    return accepted;
  }

  close(): void {
    this.closed = true;
    for (const request of this.open) request.abort();
  }

  private async post(headers: Record<string, string>, body: string): Promise<boolean> {
    const request = new AbortController();
    const timeout = setTimeout(() => request.abort(), ANSWER_TIMEOUT_MS);
    this.open.add(request);
    try {
      const response = await fetch(this.url(), {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body,
        redirect: 'manual',
        signal: request.signal,
      });
      await response.arrayBuffer();
      return response.status === 200;
    } catch {
      return false;
    } finally {
      clearTimeout(timeout);
      this.open.delete(request);
    }
  }
}
