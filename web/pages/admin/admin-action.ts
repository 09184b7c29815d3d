import { post, RequestError } from '../../server/request.js';

const CONFLICT = 409;

/** Posts an administrative action. The page then reloads the tenant, as it also does after a conflict. */
export type RunAdminAction = <Result = object>(name: string, fields: object) => Promise<Result>;

export function adminActionRunner(reload: () => void): RunAdminAction {
  return async <Result>(name: string, fields: object) => {
    try {
      const result = await post<Result>(`admin/${name}`, fields);
      reload();
      return result;
    } catch (error) {
      if (error instanceof RequestError && error.status === CONFLICT) reload();
      throw error;
    }
  };
}
