import { useSuspenseQuery } from '@tanstack/react-query';
import * as api from '#api';
import { queryClient, VIEWER_KEY } from './queries';
import { adopt, CSRF, isSignedIn, resume } from './transport';

export type Permission = api.MeView['permissions'][number];

/** Tabs tell each other only that the cookie has changed. */
const tabs = new BroadcastChannel('session');
tabs.addEventListener('message', () => location.reload());

async function whoIsSignedIn(): Promise<api.MeView | null> {
  return isSignedIn() ? api.accountMe() : ((await resume())?.user ?? null);
}

export function useViewer(): api.MeView | null {
  return useSuspenseQuery({ queryKey: VIEWER_KEY, queryFn: whoIsSignedIn, staleTime: 60_000 }).data;
}

/** For pages under `SignedInOnly`. */
export function useMe(): api.MeView {
  const viewer = useViewer();
  if (!viewer) throw new Error('Nobody is signed in');
  return viewer;
}

export async function signIn({ refreshToken }: api.TokenPairView): Promise<void> {
  adopt(null);
  const session = await api.sessionStart(CSRF, { refreshToken });
  adopt(session);
  // An expired session may have left another person's data behind.
  queryClient.removeQueries({ type: 'inactive' });
  queryClient.setQueryData(VIEWER_KEY, session.user);
  tabs.postMessage('signed in');
}

/** Never settles, since the page is left. */
export async function signOut(): Promise<never> {
  await api.sessionEnd(CSRF);
  tabs.postMessage('signed out');
  return leaveFor('/');
}

/** Loads another document, and keeps whatever waits for it busy meanwhile. */
export function leaveFor(url: string): Promise<never> {
  // Coming back through the browser's cache would show the page still busy.
  addEventListener('pageshow', () => location.reload());
  location.assign(url);
  return new Promise(() => undefined);
}
