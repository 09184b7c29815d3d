import { post } from '../../server/request.js';

/** Carries out one act of administration, and has the page read the tenant again. */
export type Act = <Result = object>(name: string, fields: object) => Promise<Result>;

export function actingWith(reload: () => void): Act {
  return async <Result>(name: string, fields: object) => {
    const result = await post<Result>(`admin/${name}`, fields);
    reload();
    return result;
  };
}
