import autocannon from 'autocannon';

export const CONNECTIONS = 32;

/** Posts the requests in turn for `seconds`. Anything but a good answer counts as an error. */
export async function load(url, requests, seconds, isGood = (body) => body.startsWith('{"valid":true')) {
  let next = 0;
  const result = await autocannon({
    url,
    method: 'POST',
    connections: CONNECTIONS,
    duration: seconds,
    requests: [
      { setupRequest: (request) => ({ ...request, ...structuredClone(requests[next++ % requests.length]) }) },
    ],
    verifyBody: isGood,
  });
  return {
    perSecond: result['2xx'] / result.duration,
    p99: result.latency.p99,
    errors: result.errors + Math.max(result.non2xx, result.mismatches),
  };
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}
