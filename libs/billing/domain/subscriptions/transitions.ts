export const SUBSCRIPTION_STATUSES = [
  'TRIAL',
  'ACTIVE',
  'PAST_DUE',
  'PAUSED',
  'SUSPENDED',
  'CANCELED',
  'EXPIRED',
] as const;
export type SubscriptionStatus = (typeof SUBSCRIPTION_STATUSES)[number];

const IN_USE = { TRIAL: 'TRIAL', ACTIVE: 'ACTIVE', PAST_DUE: 'PAST_DUE' } as const;
const HELD = { PAUSED: 'PAUSED', SUSPENDED: 'SUSPENDED' } as const;
const ENDED = { CANCELED: 'CANCELED', EXPIRED: 'EXPIRED' } as const;
export const RUNNING = { ...IN_USE, ...HELD } as const;

/** For each move, the statuses that allow it and where each leads. Nothing else changes a status. */
const TRANSITIONS = {
  addTime: {
    ...HELD,
    ...{ TRIAL: 'ACTIVE', ACTIVE: 'ACTIVE', PAST_DUE: 'ACTIVE', CANCELED: 'ACTIVE', EXPIRED: 'ACTIVE' },
  },
  extendTrial: { ...HELD, TRIAL: 'TRIAL', PAST_DUE: 'TRIAL', CANCELED: 'TRIAL', EXPIRED: 'TRIAL' },
  amend: { ...RUNNING, ...ENDED },
  configure: RUNNING,
  changePlan: { ...IN_USE, EXPIRED: 'EXPIRED' },
  failRenewal: { TRIAL: 'PAST_DUE', ACTIVE: 'PAST_DUE', PAST_DUE: 'PAST_DUE' },
  expire: { TRIAL: 'EXPIRED', ACTIVE: 'EXPIRED', PAST_DUE: 'EXPIRED' },
  cancel: {
    TRIAL: 'CANCELED',
    ACTIVE: 'CANCELED',
    PAST_DUE: 'CANCELED',
    PAUSED: 'CANCELED',
    SUSPENDED: 'CANCELED',
    EXPIRED: 'CANCELED',
  },
  pause: { ACTIVE: 'PAUSED' },
  resume: { PAUSED: 'ACTIVE' },
  suspend: { TRIAL: 'SUSPENDED', ACTIVE: 'SUSPENDED', PAST_DUE: 'SUSPENDED' },
  reinstate: { SUSPENDED: 'ACTIVE' },
  reinstateTrial: { SUSPENDED: 'TRIAL' },
} as const satisfies Record<string, Partial<Record<SubscriptionStatus, SubscriptionStatus>>>;

export type Move = keyof typeof TRANSITIONS;

export function statusAfter(move: Move, status: SubscriptionStatus): SubscriptionStatus | undefined {
  return (TRANSITIONS[move] as Partial<Record<SubscriptionStatus, SubscriptionStatus>>)[status];
}
