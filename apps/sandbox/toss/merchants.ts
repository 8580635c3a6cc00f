import { TossError } from './toss-error.js';

export interface TossMerchant {
  id: string;
  currency: string;
  clientKey: string;
  secretKey: string;
  /** Billing keys are kept in one list, so only one merchant may have it. */
  hasBillingContract: boolean;
}

export function requireBillingContract({ id, hasBillingContract }: TossMerchant): void {
  if (!hasBillingContract) throw new TossError('NOT_SUPPORTED_METHOD', `${id} has no billing contract.`);
}

export function authenticate(merchants: TossMerchant[], authorization: string | undefined): TossMerchant {
  if (authorization === undefined) throw new TossError('UNAUTHORIZED_KEY', 'No secret key was sent.');
  const encoded = /^Basic ([A-Za-z0-9+/]+={0,2})$/.exec(authorization)?.[1] ?? '';
  const credentials = Buffer.from(encoded, 'base64').toString();
  if (!credentials.endsWith(':')) {
    throw new TossError('INCORRECT_BASIC_AUTH_FORMAT', 'Send Basic base64(secretKey + ":").');
  }
  const merchant = merchants.find(({ secretKey }) => `${secretKey}:` === credentials);
  if (!merchant) throw new TossError('UNAUTHORIZED_KEY', 'The secret key is not known.');
  return merchant;
}
