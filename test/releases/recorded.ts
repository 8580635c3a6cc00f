import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

export const RELEASES = readdirSync('test/releases').filter((name) => /^\d/.test(name));

export function recorded(release, file) {
  const bytes = readFileSync(`test/releases/${release}/${file}`);
  return (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
}
