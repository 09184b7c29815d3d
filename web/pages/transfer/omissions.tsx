import type { VNode } from 'preact';
import type { Skipped } from '../../../src/fronts/console/api.js';
import { formatNumber } from '../../ui/format-text.js';

const MOST_SHOWN = 200;

export function Omissions({ title, items }: { title: string; items: readonly Skipped[] }): VNode | null {
  return items.length === 0 ? null : (
    <div>
      <h3>
        {title} ({formatNumber(items.length)})
      </h3>
      <ul class="omissions" tabIndex={0} aria-label={title}>
        {items.slice(0, MOST_SHOWN).map(({ line, what, reason }) => (
          <li>
            <strong>
              {line !== undefined && `Line ${line}: `}
              {what}
            </strong>
            <span class="quiet">{reason}</span>
          </li>
        ))}
        {items.length > MOST_SHOWN && <li>And {formatNumber(items.length - MOST_SHOWN)} more.</li>}
      </ul>
    </div>
  );
}
