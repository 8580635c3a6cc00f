export type { TossMerchant } from './merchants.js';
export { TossSimulator } from './toss-simulator.js';
