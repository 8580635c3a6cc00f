/** JSON over HTTP. A status other than the expected ones is an error, so that no caller can report a false success. */
export class JsonClient {
  constructor(
    private readonly baseUrl: string,
    private readonly accessToken?: string,
  ) {}

  signedIn(accessToken: string): JsonClient {
    return new JsonClient(this.baseUrl, accessToken);
  }

  get<Body>(path: string): Promise<Body> {
    return this.send('GET', path, undefined, 200);
  }

  post<Body>(path: string, body: object, expectedStatus = 200): Promise<Body> {
    return this.send('POST', path, body, expectedStatus);
  }

  put<Body>(path: string, body: object): Promise<Body> {
    return this.send('PUT', path, body, 200);
  }

  private async send<Body>(
    method: string,
    path: string,
    body: object | undefined,
    expectedStatus: number,
  ): Promise<Body> {
    const response = await fetch(this.baseUrl + path, {
      method,
      headers: {
        'content-type': 'application/json',
        ...(this.accessToken && { authorization: `Bearer ${this.accessToken}` }),
      },
      body: body && JSON.stringify(body),
    });
    const text = await response.text();
    if (response.status !== expectedStatus) {
      throw new Error(`${method} ${path} answered ${response.status}, not ${expectedStatus}: ${text}`);
    }
    return (text === '' ? undefined : JSON.parse(text)) as Body;
  }
}
