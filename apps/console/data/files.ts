import { send } from './transport';

export function save(name: string, content: Blob): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(content),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function saveJson(name: string, value: unknown): void {
  save(name, new Blob([JSON.stringify(value, null, 2)], { type: 'application/json' }));
}

/** A plain link would carry no access token. */
export async function download(path: string, name: string): Promise<void> {
  save(name, await (await send(`/api/v1${path}`)).blob());
}
