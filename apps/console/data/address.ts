import { useParams, useSearchParams } from 'react-router';

export type Choices = Record<string, string | undefined>;

/** State in the query string, so that it survives a reload and can be linked to. */
export function useChoices(): [Choices, (changes: Choices, how?: { replace: boolean }) => void] {
  const [params, setParams] = useSearchParams();
  const change = (changes: Choices, how = { replace: true }): void => {
    // The router's copy lags behind two changes in quick succession.
    const next = new URLSearchParams(location.search);
    for (const [name, value] of Object.entries(changes)) {
      if (value) next.set(name, value);
      else next.delete(name);
    }
    setParams(next, how);
  };
  return [Object.fromEntries(params), change];
}

export function useId(): string {
  return useParams().id ?? '';
}

/** Where to go afterwards. Only a path on this site is believed. */
export function useNext(fallback = '/account'): string {
  const [{ next = '' }] = useChoices();
  return /^\/(?![/\\])\S*$/.test(next) ? next : fallback;
}

export function withQuery(path: string, query: Choices): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString()}` : path;
}
