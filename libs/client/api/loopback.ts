import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { BulcError } from './bulc-error.js';

const PAGES = {
  done: [
    '로그인 화면에서의 절차가 끝났습니다. 이 창을 닫고 프로그램으로 돌아가 주세요.',
    'You are done here. Close this window and go back to the program.',
  ],
  denied: [
    '로그인이 취소되었습니다. 이 창을 닫으셔도 됩니다.',
    'The sign-in was cancelled. You can close this window.',
  ],
};

/** Listens on a free loopback port until the browser comes back with `state`. Any other caller is ignored. */
export async function withLoopbackRedirect(
  state: string,
  waitMs: number,
  begin: (redirectUri: string) => unknown,
): Promise<{ code: string; redirectUri: string }> {
  // Loaded here, so that a program which only verifies does not pay for it at start-up.
  const server = (await import('node:http')).createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const redirectUri = `http://127.0.0.1:${(server.address() as AddressInfo).port}/callback`;
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      timer = setTimeout(
        () => reject(new BulcError('auth', 'LOGIN_TIMEOUT', 'The sign-in was not finished in time.')),
        waitMs,
      );
      server.on('request', (request, response) => {
        const query = new URLSearchParams(request.url?.split('?')[1]);
        if (query.get('state') !== state) return void response.writeHead(404).end();
        const code = query.get('code');
        const [korean, english] = PAGES[code ? 'done' : 'denied'] as [string, string];
        response.writeHead(200, { 'content-type': 'text/html; charset=utf-8', connection: 'close' });
        response.on('close', () =>
          code
            ? resolve({ code, redirectUri })
            : reject(new BulcError('auth', 'ACCESS_DENIED', 'The sign-in was cancelled.')),
        );
        response.end(
          `<!doctype html><title>BulC</title><body style="font: 18px system-ui; margin: 20vh 2em; text-align: center"><p lang="ko">${korean}<p lang="en">${english}`,
        );
      });
      Promise.resolve(begin(redirectUri)).catch(reject);
    });
  } finally {
    clearTimeout(timer);
    server.close().closeAllConnections();
  }
}
