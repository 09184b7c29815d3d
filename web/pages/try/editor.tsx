import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { ValidationResult } from '../../../src/fronts/console/api.js';
import { Icon } from '../../ui/icon.js';

interface Props {
  readonly text: string;
  readonly problem: ValidationResult['problem'];
  readonly onEdit: (text: string) => void;
  readonly onSend: () => void;
}

/** A plain text area over a copy of its lines, which numbers them and marks the one at fault. */
export function Editor({ text, problem, onEdit, onSend }: Props): VNode {
  const area = useRef<HTMLTextAreaElement>(null);
  const lines = text.split('\n');
  function goTo({ line, position }: NonNullable<ValidationResult['problem']>): void {
    const offset = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, position - 1);
    area.current?.focus();
    area.current?.setSelectionRange(offset, offset);
  }
  return (
    <>
      <div class="editor">
        <div class="sheet">
          <div aria-hidden="true">
            {lines.map((line, index) => (
              <div class={index + 1 === problem?.line ? 'line wrong' : 'line'} data-text={line || ' '} />
            ))}
          </div>
          <textarea
            ref={area}
            aria-label="Request envelope"
            aria-invalid={problem !== undefined}
            aria-describedby="verdict"
            spellcheck={false}
            autoCapitalize="off"
            value={text}
            onInput={({ currentTarget }) => onEdit(currentTarget.value)}
            onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && onSend()}
          />
        </div>
      </div>
      <div id="verdict" class="verdict" role="status">
        {problem && (
          <div class="notice bad">
            <Icon name="alert" />
            <p>{problem.reason}</p>
            <button type="button" onClick={() => goTo(problem)}>
              Line {problem.line}
            </button>
          </div>
        )}
      </div>
    </>
  );
}
