import { MutationCache, QueryCache, QueryClient, useSuspenseQuery } from '@tanstack/react-query';
import { ApiError, isSignedIn } from './transport';

export const VIEWER_KEY = ['viewer'];

function noticeSignOut(error: Error): void {
  if (error instanceof ApiError && error.status === 401 && !isSignedIn())
    queryClient.setQueryData(VIEWER_KEY, null);
}

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: noticeSignOut }),
  mutationCache: new MutationCache({ onError: noticeSignOut }),
  defaultOptions: {
    // Without a network a call fails and says so, instead of waiting silently to be sent later.
    mutations: { networkMode: 'always' },
    queries: {
      networkMode: 'always',
      staleTime: 10_000,
      retry: (failures, error) =>
        failures < 1 && !(error instanceof ApiError && error.status >= 400 && error.status < 500),
    },
  },
});

const numbers = new Map<unknown, number>();

/** The query for a function of the generated client. Its name does not survive minifying, so it gets a number. */
export function queryOf<Args extends unknown[], Data>(
  call: (...args: Args) => Promise<Data>,
  ...args: Args
): { queryKey: unknown[]; queryFn: () => Promise<Data> } {
  if (!numbers.has(call)) numbers.set(call, numbers.size);
  return { queryKey: [numbers.get(call), ...args], queryFn: () => call(...args) };
}

/** The nearest `Boundary` shows that it is loading, or why it failed. */
export function useData<Args extends unknown[], Data>(
  call: (...args: Args) => Promise<Data>,
  ...args: Args
): Data {
  return useSuspenseQuery(queryOf(call, ...args)).data;
}

/** For a change that leaves the page, which must not ask again for what may be gone. The next page loads afresh. */
export function outdate(): Promise<void> {
  return queryClient.invalidateQueries({ refetchType: 'none' });
}

/** After any change: one call may touch licences, money and notices alike. */
export function refresh(): Promise<void> {
  return queryClient.invalidateQueries();
}
