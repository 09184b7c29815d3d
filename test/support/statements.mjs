import { setTimeout as sleep } from 'node:timers/promises';
import { PastCalls } from './internals.mjs';
import { engine } from './stores.mjs';

/** Runs `work` while `intercept` gets each statement's text, and a function that lets the driver run it. */
async function intercepting(intercept, work) {
  const { target, methods, textOf } = engine.driver;
  const originals = Object.fromEntries(methods.map((name) => [name, target[name]]));
  for (const name of methods) {
    target[name] = function (...args) {
      return intercept(textOf(this, ...args), () => originals[name].apply(this, args));
    };
  }
  await work().finally(() => Object.assign(target, originals));
}

/** The statements that the store runs during some work, without the set-up of a connection that the pool adds. */
async function during(work) {
  const statements = [];
  await intercepting((text, run) => {
    if (!text.includes('SET lock_timeout')) statements.push(text);
    return run();
  }, work);
  return statements;
}

/** Makes the Nth statement fail while `work` runs. Resolves to that statement, if there were so many. */
async function failing(nth, work) {
  let failed;
  let count = 0;
  await intercepting((text, run) => {
    if (++count !== nth) return run();
    failed = text;
    return engine.driver.fail();
  }, work);
  return failed;
}

/** How many rows the driver returns during some work. */
export async function rowsDuring(work) {
  const { target, methods } = engine.driver;
  const originals = Object.fromEntries(methods.map((name) => [name, target[name]]));
  let rows = 0;
  const counted = (result) => ((rows += (result?.rows ?? result)?.length ?? 0), result);
  for (const name of methods.filter((method) => !['get', 'run'].includes(method))) {
    target[name] = function (...args) {
      const result = originals[name].apply(this, args);
      return result instanceof Promise ? result.then(counted) : counted(result);
    };
  }
  await work().finally(() => Object.assign(target, originals));
  return rows;
}

/** How many characters of rows the driver returns during some work. */
export async function charactersDuring(work) {
  let characters = 0;
  const counted = (result) => ((characters += JSON.stringify(result?.rows ?? result ?? '').length), result);
  await intercepting((_, run) => {
    const result = run();
    return result instanceof Promise ? result.then(counted) : counted(result);
  }, work);
  return characters;
}

/** Delays each statement while `work` runs. Only for PostgreSQL, since SQLite's driver is synchronous. */
const slowed = (ms, work) => intercepting((_, run) => sleep(ms).then(run), work);

/**
 * For a suite that counts statements, fails them or delays them. The call history is not written meanwhile: it runs on
 * a timer, so its statements would fall among those of any call.
 */
export function useStatements() {
  const { add } = PastCalls.prototype;
  before(() => (PastCalls.prototype.add = async () => {}));
  after(() => (PastCalls.prototype.add = add));
  return { during, failing, slowed };
}
