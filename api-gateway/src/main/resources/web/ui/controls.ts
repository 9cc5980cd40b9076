import { html, nothing } from 'lit';
import { icon } from './icons';

export interface Choice<T> {
  value: T;
  label: string;
  count?: number;
}

/** A row of buttons of which one is chosen. */
export function segments<T>(
  label: string,
  choices: readonly Choice<T>[],
  chosen: T | null,
  choose: (value: T) => void,
) {
  return html`<div class="segments" role="group" aria-label=${label}>
    ${choices.map(
      (choice) =>
        html`<button type="button" aria-pressed=${choice.value === chosen} @click=${() => choose(choice.value)}>
          ${choice.label} ${choice.count === undefined ? nothing : html`<span class="tally">${choice.count}</span>`}
        </button>`,
    )}
  </div>`;
}

export function searchBox(label: string, value: string, search: (text: string) => void) {
  return html`<label class="search">
    ${icon('search')}
    <input
      type="search"
      maxlength="100"
      aria-label=${label}
      placeholder=${label}
      .value=${value}
      @input=${(event: Event) => search(valueOf(event))}
    />
  </label>`;
}

export function downloadLink(href: string) {
  return html`<a class="button" href=${href} download>${icon('download')} CSV</a>`;
}

/** A labelled figure, for a `dl` of class `figures`. */
export function figure(label: string, value: unknown) {
  return html`<div>
    <dt>${label}</dt>
    <dd>${value}</dd>
  </div>`;
}

/** Says why the controls beside it are disabled. */
export function denialNote(denial: string | null) {
  return denial ? html`<span class="denial">${icon('lock')} ${denial}</span>` : nothing;
}

export function valueOf(event: Event): string {
  return (event.target as HTMLInputElement | HTMLSelectElement).value;
}

/** Keeps the browser from submitting a form, and gives its fields by name. */
export function submitted(event: SubmitEvent): (name: string) => string {
  event.preventDefault();
  return fieldsOf(event.target as HTMLFormElement);
}

export function fieldsOf(form: HTMLFormElement): (name: string) => string {
  const fields = new FormData(form);
  return (name) => String(fields.get(name) ?? '');
}

/** The file that was chosen in an input. The input is emptied, so that the same file can be chosen again once mended. */
export function chosenFile(event: Event): File | undefined {
  const input = event.target as HTMLInputElement;
  const file = input.files?.[0];
  input.value = '';
  return file;
}
