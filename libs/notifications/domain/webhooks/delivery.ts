import { type Duration, plus } from '#platform/domain';

/** CANCELED: its endpoint was deleted first. */
export const DELIVERY_STATUSES = ['PENDING', 'DELIVERED', 'FAILED', 'CANCELED'] as const;
export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

/** What an event tells. */
export interface Message {
  occurredAt: Date;
  /** The record whose state `data` shows. */
  subjectId: string;
  /** The customer; null for a test. */
  ownerId: string | null;
  data: object;
}

export interface Progress {
  status: DeliveryStatus;
  /** Since it was raised or last replayed: its place in the schedule of retries. */
  failures: number;
  /** Set exactly while it is pending. */
  nextAttemptAt: Date | null;
}

/** One event on its way to one endpoint. */
export interface Delivery extends Message, Progress {
  id: string;
  endpointId: string;
  eventId: string;
  eventType: string;
  sequence: number;
  attemptCount: number;
  lastResponseStatus: number | null;
  lastError: string | null;
  /** An instance is sending it. If that dies, another takes over at this time. */
  claimedUntil: Date | null;
  createdAt: Date;
  updatedAt: Date;
}

/** An answer, or else why there was none. */
export interface Outcome {
  responseStatus: number | null;
  responseBody: string | null;
  error: string | null;
  durationMs: number;
}

export interface Attempt extends Outcome {
  deliveryId: string;
  createdAt: Date;
}

export interface Payload {
  id: string;
  type: string;
  timestamp: Date;
  sequence: number;
  data: object;
}

export type Envelope = Pick<Delivery, 'eventId' | 'eventType' | 'occurredAt' | 'sequence' | 'data'>;

export const GONE = 410;

const RETRY_DELAYS: Duration[] = [
  { seconds: 5 },
  ...[5, 30].map((minutes) => ({ minutes })),
  ...[2, 5, 10, 14, 20, 24].map((hours) => ({ hours })),
];

export function payloadOf({ eventId, eventType, occurredAt, sequence, data }: Envelope): Payload {
  return { id: eventId, type: eventType, timestamp: occurredAt, sequence, data };
}

export function isSuccess(responseStatus: number | null): boolean {
  return responseStatus !== null && responseStatus >= 200 && responseStatus < 300;
}

/** A failure changes only what is pending: it may be the late news of an attempt that another has overtaken. */
export function progressAfter(
  { status, failures, nextAttemptAt }: Progress,
  responseStatus: number | null,
  now: Date,
): Progress {
  if (isSuccess(responseStatus)) return { status: 'DELIVERED', failures, nextAttemptAt: null };
  if (status !== 'PENDING') return { status, failures, nextAttemptAt };
  const delay = responseStatus === GONE ? undefined : RETRY_DELAYS[failures];
  return {
    status: delay ? 'PENDING' : 'FAILED',
    failures: failures + 1,
    nextAttemptAt: delay ? plus(now, delay) : null,
  };
}

export function replayed(now: Date): Progress & Pick<Delivery, 'updatedAt'> {
  return { status: 'PENDING', failures: 0, nextAttemptAt: now, updatedAt: now };
}
