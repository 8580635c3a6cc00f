import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { BulcError, type Tokens, type TokenStore } from '#client';
import { foldersFor } from './folders.js';
import { readBytes } from './read.js';
import { dpapi, systemKeyring } from './vaults.js';
import { replaceFile, withLock } from './write.js';

/** What tokens.dat holds; on Windows the whole of it is encrypted. */
type Stored = { version: 1; tokens: Tokens } | { version: 1; inKeyring: true };

const isWindows = process.platform === 'win32';

/** The file always says where the tokens are, so a keyring that is locked today is not taken for an empty one. */
export class StoredTokens implements TokenStore {
  private readonly file = join(foldersFor().user, 'tokens.dat');
  /** BULC_HOME promises that everything is in that folder. */
  private readonly mayUseKeyring = !isWindows && !process.env.BULC_HOME;

  async read(): Promise<Tokens | null> {
    const bytes = readBytes(this.file);
    if (!bytes) return null;
    try {
      const stored = JSON.parse((isWindows ? await dpapi('Unprotect', bytes) : bytes).toString()) as Stored;
      const tokens =
        'tokens' in stored
          ? stored.tokens
          : (JSON.parse(Buffer.from(await systemKeyring.read(), 'base64').toString()) as Tokens);
      if (
        [tokens.accessToken, tokens.refreshToken, tokens.accessTokenExpiresAt].every(
          (value) => typeof value === 'string',
        )
      )
        return tokens;
    } catch {
      // A parser's message would quote the tokens.
    }
    throw new BulcError(
      'auth',
      'TOKENS_UNREADABLE',
      'The stored sign-in cannot be read: its file is damaged, or the keyring is locked.',
    );
  }

  async write(tokens: Tokens | null): Promise<void> {
    if (tokens && (await this.putInKeyring(tokens)))
      return replaceFile(this.file, { version: 1, inKeyring: true } satisfies Stored);
    if (tokens) {
      const bytes = Buffer.from(JSON.stringify({ version: 1, tokens } satisfies Stored));
      return replaceFile(this.file, isWindows ? await dpapi('Protect', bytes) : bytes);
    }
    if (this.mayUseKeyring) await systemKeyring.remove().catch(() => undefined);
    return rm(this.file, { force: true });
  }

  exclusively<T>(work: () => Promise<T>): Promise<T> {
    return withLock(this.file, work);
  }

  /** Reads it back, since macOS's program reports success even when it stored nothing. */
  private async putInKeyring(tokens: Tokens): Promise<boolean> {
    if (!this.mayUseKeyring) return false;
    const secret = Buffer.from(JSON.stringify(tokens)).toString('base64');
    return systemKeyring
      .write(secret)
      .then(async () => (await systemKeyring.read()) === secret)
      .catch(() => false);
  }
}
