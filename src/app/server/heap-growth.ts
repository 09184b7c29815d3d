import { setFlagsFromString } from 'node:v8';

const FLAG = /^--heap[-_]growing[-_]percent/;

/**
 * Collects garbage once the heap has grown by 80%. On a machine with much memory, V8 would wait until it is four times
 * its live size, counting the replies that have left a cache. This affects the whole process, so `startServer` must not
 * call it.
 */
export function limitHeapGrowth(): void {
  if (!process.execArgv.some((argument) => FLAG.test(argument))) setFlagsFromString('--heap-growing-percent=80');
}
