/** Like Toss's SDK on a phone, it leaves the shop's page, so its promises never settle. */
export const SDK_SCRIPT = `(() => {
  const home = document.currentScript.src;

  function open(page, values) {
    const url = new URL('../' + page, home);
    for (const [name, value] of Object.entries(values)) {
      if (value !== undefined && value !== null) url.searchParams.set(name, value);
    }
    return new Promise(() => location.assign(url));
  }

  window.TossPayments = (clientKey) => ({
    payment: ({ customerKey }) => ({
      requestPayment: ({ method, amount, orderId, orderName, successUrl, failUrl }) =>
        open('payment', {
          clientKey, customerKey, method, orderId, orderName, successUrl, failUrl,
          currency: amount?.currency, amount: amount?.value,
        }),
      requestBillingAuth: ({ method, successUrl, failUrl }) =>
        open('billing', { clientKey, customerKey, method, successUrl, failUrl }),
    }),
  });
})();
`;
