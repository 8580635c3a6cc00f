export interface Tokens {
  accessToken: string;
  refreshToken: string;
  /** ISO 8601, by this machine's clock. */
  accessTokenExpiresAt: string;
}

export interface TokenStore {
  read(): Promise<Tokens | null>;
  /** Null signs out. */
  write(tokens: Tokens | null): Promise<void>;
  /** Runs `work` while no other user of the store does. A refresh token that is sent twice ends the sign-in. */
  exclusively<T>(work: () => Promise<T>): Promise<T>;
}

export class MemoryTokenStore implements TokenStore {
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private tokens: Tokens | null = null) {}

  read(): Promise<Tokens | null> {
    return Promise.resolve(this.tokens);
  }

  write(tokens: Tokens | null): Promise<void> {
    this.tokens = tokens;
    return Promise.resolve();
  }

  exclusively<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }
}
