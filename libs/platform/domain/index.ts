export * from './aggregate.js';
export * from './errors.js';
export * from './money.js';
export * from './permissions.js';
export * from './text.js';
export * from './time.js';
