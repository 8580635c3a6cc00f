// The tests sign up thousands of users. Those of `bulc-server start` pay, and check, the real cost.
const argon2 = require('@node-rs/argon2');

const { hash } = argon2;
argon2.hash = (password, costs) => hash(password, { ...costs, memoryCost: 256 });
