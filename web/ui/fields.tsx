import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import { Icon } from './icon.js';
import { bidiIsolate } from './format-text.js';

interface FieldProps {
  readonly label: string;
  readonly name: string;
  readonly hint?: string;
  readonly initial?: string;
  readonly required?: boolean;
  readonly kind?: 'address' | 'password' | 'lines';
  readonly autoComplete?: 'username' | 'current-password' | 'off';
}

export function Field({ label, name, hint, initial, required, kind, autoComplete = 'off' }: FieldProps): VNode {
  const id = useId();
  const shared = { id, name, required, autoComplete, defaultValue: initial, 'aria-describedby': hint && `${id}-hint` };
  const verbatim = kind && ({ spellcheck: false, autoCapitalize: 'off' } as const);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {kind === 'lines' ? (
        <textarea {...shared} {...verbatim} rows={6} />
      ) : kind === 'password' ? (
        <input {...shared} type="password" />
      ) : (
        <input {...shared} {...verbatim} type="text" dir={kind ? undefined : 'auto'} inputMode={kind && 'email'} />
      )}
      {hint && (
        <p class="hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}

interface SelectProps {
  readonly label: string;
  readonly name?: string;
  /** The value and the label of each option. */
  readonly options: readonly (readonly [string, string])[];
  readonly initial?: string;
  readonly onChoose?: (value: string) => void;
}

export function Select({ label, name, options, initial, onChoose }: SelectProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} name={name} onChange={({ currentTarget }) => onChoose?.(currentTarget.value)}>
        {options.map(([value, words]) => (
          // As an attribute, so that a later rendering leaves the user's choice alone.
          <option key={value} value={value} {...{ defaultSelected: value === initial }}>
            {bidiIsolate(words)}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Search({
  label,
  value,
  onType,
}: {
  label: string;
  value: string;
  onType: (text: string) => void;
}): VNode {
  return (
    <div class="search">
      <Icon name="search" />
      <input
        type="search"
        dir="auto"
        aria-label={label}
        placeholder={label}
        value={value}
        spellcheck={false}
        onInput={({ currentTarget }) => onType(currentTarget.value)}
      />
    </div>
  );
}

/** The value that a one-line field submits if it was filled with this text and not edited. */
export const asEntered = (text: string): string => text.replace(/[\r\n]/g, '').trim();

/** What a form holds, by the names of its fields. */
export class FormValues {
  private readonly data: FormData;

  constructor(form: HTMLFormElement) {
    this.data = new FormData(form);
  }

  all(name: string): string[] {
    return this.data.getAll(name).filter((value) => typeof value === 'string');
  }

  text(name: string): string {
    return this.all(name)[0]?.trim() ?? '';
  }
}
