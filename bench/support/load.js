import autocannon from 'autocannon';

export const CONNECTIONS = 32;

/** Answers a function that posts the requests in turn, from where it last stopped. Anything but a good answer is an error. */
export function loadOf(url, requests, isGood = (body) => body.startsWith('{"valid":true')) {
  let next = 0;
  const setupRequest = (request) => {
    const { headers, body } = requests[next++ % requests.length];
    return { ...request, headers: { ...headers }, body };
  };
  return async (extent) => {
    const result = await autocannon({
      ...{ url, method: 'POST', connections: CONNECTIONS, sampleInt: 50, ...extent },
      ...{ requests: [{ setupRequest }], verifyBody: isGood },
    });
    const errors = result.errors + Math.max(result.non2xx, result.mismatches);
    if (errors > 0) throw new Error(`${url} gave ${errors} bad answers`);
    return { perSecond: result['2xx'] / result.duration, p99: result.latency.p99 };
  };
}
