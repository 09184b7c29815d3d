const { availableParallelism } = require('node:os');

module.exports = {
  // Only there to end a test that hangs, so it leaves room for a busy machine.
  timeout: 120_000,
  slow: 2000,
  failZero: true,
  exit: true,
  // For --parallel. Mocha's default is one less than the cores, which on two cores is no gain.
  jobs: Math.min(availableParallelism(), 8),
};
