import { expect } from 'chai';
import { useNodes } from '../../support/node.mjs';

describe('a request whose handler throws', () => {
  const startNode = useNodes();

  it('is put on record as failed, and the front gets the error', async () => {
    const { core, logged } = await startNode(':memory:');
    const failure = new Error('an injected failure');
    let requestId;
    const handle = (record) => {
      ({ requestId } = record);
      throw failure;
    };
    expect(await core.track('127.0.0.1', handle).catch((error) => error)).to.equal(failure);
    expect(logged.map((line) => JSON.parse(line)).find((line) => line.requestId === requestId)).to.include({
      msg: 'connection dropped',
      responseCode: 'ErrorInternalServerError',
    });
  });
});
