import { useMutation } from '@tanstack/react-query';
import { useRef } from 'react';
import { isRefusal } from '../data/transport';

/** Fits the last parameter of any generated function: its request options, or its idempotency key. */
export interface Call {
  idempotencyKey: string;
  headers?: Record<string, string>;
}

export interface Submission<Body> {
  send: (body: Body) => void;
  isPending: boolean;
  error: Error | null;
  reset: () => void;
}

function newKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

/** Gives a request that got no definite answer the same key when it is tried again, so that money moves once. */
export function useSubmission<Body, Result>(
  submit: (body: Body, call: Call) => Promise<Result>,
  onDone?: (result: Result, body: Body) => unknown,
): Submission<Body> {
  const unanswered = useRef(new Map<string, string>());
  // `isPending` is only true from the next render, which a second click may beat.
  const isUnderWay = useRef(false);
  const { mutate, isPending, error, reset } = useMutation({
    mutationFn: async (body: Body) => {
      const request = JSON.stringify(body);
      const idempotencyKey = unanswered.current.get(request) ?? newKey();
      try {
        const result = await submit(body, { idempotencyKey });
        unanswered.current.delete(request);
        await onDone?.(result, body);
      } catch (problem) {
        if (isRefusal(problem)) unanswered.current.delete(request);
        else unanswered.current.set(request, idempotencyKey);
        throw problem;
      } finally {
        isUnderWay.current = false;
      }
    },
  });
  const send = (body: Body): void => {
    if (isUnderWay.current) return;
    isUnderWay.current = true;
    mutate(body);
  };
  return { send, isPending, error, reset };
}
