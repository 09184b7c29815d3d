import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Example, OperationSummary, User } from '../../../src/fronts/console/api.js';
import { request } from '../../server/request.js';
import { useLoaded } from '../../server/use-loaded.js';
import { Page } from '../../ui/layout.js';
import { Loading, Problem } from '../../ui/states.js';
import { Workbench } from './workbench.js';

const CONTRACTS = {
  'Services.wsdl': 'EWS/Services.wsdl',
  'Extensions.wsdl': 'EWS/Extensions.wsdl',
  'openapi.json': 'api/v1/openapi.json',
};

export function TryPage({ user, endpoint }: { user: User; endpoint: string }): VNode {
  const [name, setName] = useState('GetImItemList');
  const operations = useLoaded((signal) => request<OperationSummary[]>('operations', { signal }));
  const example = useLoaded(
    async (signal) => ({ name, ...(await request<Example>(`example?operation=${name}`, { signal })) }),
    name,
  );
  const all = operations.value ?? [];
  const links = Object.entries(CONTRACTS).map(([file, href]) => (
    <a key={file} href={href} target="_blank">
      {file}
    </a>
  ));
  const error = operations.error ?? example.error;
  function retry(): void {
    operations.reload();
    example.reload();
  }
  return (
    <Page
      title="Try it"
      about="Send any operation as SOAP, filled in with ids from your own mailbox."
      actions={<p class="links">{links}</p>}
    >
      <Problem error={error} retry={retry} />
      {all.length > 0 && (
        <div class="picker">
          <div class="field">
            <label for="operation">Operation</label>
            <select id="operation" value={name} onChange={({ currentTarget }) => setName(currentTarget.value)}>
              {[...new Set(all.map(({ topic }) => topic))].map((topic) => (
                <optgroup key={topic} label={topic}>
                  {all.map(
                    (operation) => operation.topic === topic && <option key={operation.name}>{operation.name}</option>,
                  )}
                </optgroup>
              ))}
            </select>
          </div>
          <p class="quiet">{all.find((operation) => operation.name === name)?.summary}</p>
        </div>
      )}
      {example.value?.name === name ? (
        <Workbench key={name} example={example.value} user={user.address} endpoint={endpoint} />
      ) : (
        !error && <Loading what="the example" />
      )}
    </Page>
  );
}
