import { html, nothing } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { Alarm } from '../api/models';
import { valueOf } from '../ui/controls';
import type { Draft, FormAction } from './drafts';
import { shelvesFor } from './alarm-buttons';

const SUBMIT_LABELS: Record<FormAction, string> = {
  shelve: 'Shelve alarm',
  comment: 'Add comment',
  disable: 'Disable until enabled again',
};

/** What is typed or chosen goes straight into the draft. */
export function alarmForm(alarm: Alarm, draft: Draft, send: () => void, close: () => void) {
  const { action } = draft;
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    send();
  };
  return html`<form
    class="alarm-form"
    @submit=${submit}
    @keydown=${(event: KeyboardEvent) => event.key === 'Escape' && close()}
  >
    ${action === 'shelve' ? shelfChoice(alarm, draft) : nothing}
    <label class="field grow">
      ${action === 'comment' ? 'Comment' : 'Reason (optional)'}
      <input
        name="comment"
        maxlength="2000"
        autocomplete="off"
        ?required=${action === 'comment'}
        .value=${draft.text}
        @input=${(event: Event) => (draft.text = valueOf(event))}
      />
    </label>
    <button class="primary">${SUBMIT_LABELS[action]}</button>
    <button type="button" @click=${close}>Cancel</button>
  </form>`;
}

/** If the alarm clears after "Until it clears" was chosen, that option goes, and the user must choose another. */
function shelfChoice(alarm: Alarm, draft: Draft) {
  const shelves = shelvesFor(alarm);
  const withdrawn = !shelves.some(({ duration }) => duration === draft.duration);
  const choices = withdrawn ? [{ duration: '', label: 'It has cleared: choose a time' }, ...shelves] : shelves;
  return html`<label class="field">
    Shelve for
    <select name="duration" ?required=${withdrawn} @change=${(event: Event) => (draft.duration = valueOf(event))}>
      ${repeat(
        choices,
        ({ label }) => label,
        ({ duration, label }) =>
          html`<option value=${duration} .selected=${duration === draft.duration}>${label}</option>`,
      )}
    </select>
  </label>`;
}
