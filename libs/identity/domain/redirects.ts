const LOOPBACK_HOSTS = ['127.0.0.1', '[::1]', 'localhost'];

/** Null for an address with credentials, a fragment, or characters that parsers disagree about. */
function parse(address: string): URL | null {
  if (!URL.canParse(address) || /[^!-~]|[#\\]/.test(address)) return null;
  const url = new URL(address);
  return url.username === '' && url.password === '' ? url : null;
}

function isLoopback(url: URL): boolean {
  return url.protocol === 'http:' && LOOPBACK_HOSTS.includes(url.hostname);
}

/** HTTPS, loopback, or an application's own scheme. */
export function isRegistrable(address: string): boolean {
  const url = parse(address);
  if (!url) return false;
  return isLoopback(url) || !/^(http|javascript|vbscript|data|file|blob|about|ftp|wss?):$/.test(url.protocol);
}

/** Exact, except on loopback: there the port is free (RFC 8252), and so is the path if none was registered. */
export function matchesRedirect(requested: string, registered: string): boolean {
  const [asked, known] = [parse(requested), parse(registered)];
  if (!asked || !known) return false;
  if (!isLoopback(asked) || !isLoopback(known)) return requested === registered;
  const anyPath = registered === known.origin;
  return (
    asked.hostname === known.hostname &&
    (anyPath || asked.pathname + asked.search === known.pathname + known.search)
  );
}

/** Any page of this server, or a listed page with any query. Answers the absolute address, or null. */
export function allowedReturn(requested: string, publicUrl: string, allowList: string[]): string | null {
  const url = parse(/^\/(?!\/)/.test(requested) ? publicUrl + requested : requested);
  if (!url || !/^https?:$/.test(url.protocol)) return null;
  const listed = allowList
    .map((entry) => new URL(entry))
    .some(({ origin, pathname }) => origin === url.origin && pathname === url.pathname);
  return listed || url.origin === new URL(publicUrl).origin ? url.href : null;
}

export function withQuery(address: string, parameters: Record<string, string | undefined>): string {
  const url = new URL(address);
  for (const [name, value] of Object.entries(parameters))
    if (value !== undefined) url.searchParams.set(name, value);
  return url.href;
}
