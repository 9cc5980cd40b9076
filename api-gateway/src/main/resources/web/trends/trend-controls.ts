import { html } from 'lit';
import { live as current } from 'lit/directives/live.js';
import type { Tag } from '../api/models';
import { clock } from '../state/clock';
import { pushQuery } from '../state/route';
import { tagLabel } from '../text/measures';
import { localInputValue } from '../text/time';
import { segments, submitted, valueOf } from '../ui/controls';
import { icon, type IconName } from '../ui/icons';
import { between, boundsOf, PRESETS, problemWith, shifted, zoomed, type Range } from './range';

export const MAX_TAGS = 8;

/** In the address this means "no tags", because an empty list means the default tags. */
const NO_TAGS = '-';

export function showRange({ span, end }: Range): void {
  pushQuery({ span, end });
}

export function tagPicker(available: Tag[], chosen: Tag[]) {
  const names = chosen.map((tag) => tag.name);
  const show = (tags: string[]) => pushQuery({ tags: tags.join() || NO_TAGS });
  const full = chosen.length >= MAX_TAGS;
  return html`<div class="tag-picker">
    <select
      aria-label="Add a tag"
      ?disabled=${full}
      .value=${current('')}
      @change=${(event: Event) => show([...names, valueOf(event)])}
    >
      <option value="">${full ? `${MAX_TAGS} tags at most` : 'Add a tag…'}</option>
      ${available.map(
        (tag) => html`<option value=${tag.name} ?disabled=${names.includes(tag.name)}>${tagLabel(tag)}</option>`,
      )}
    </select>
    ${chosen.map(
      (tag) =>
        html`<button
          class="tag-choice"
          aria-label="Remove ${tagLabel(tag)}"
          @click=${() => show(names.filter((name) => name !== tag.name))}
        >
          ${tagLabel(tag)} ${icon('close')}
        </button>`,
    )}
  </div>`;
}

export function rangeControls(range: Range, choosingDates: boolean, toggleDates: () => void) {
  const following = range.end === null;
  const move = (label: string, symbol: IconName, to: () => Range, disabled = false) =>
    html`<button aria-label=${label} title=${label} ?disabled=${disabled} @click=${() => showRange(to())}>
      ${icon(symbol)}
    </button>`;
  return html`<div class="toolbar range-controls">
    ${segments('Range', PRESETS, following ? range.span : null, (span) => showRange({ span, end: null }))}
    <div class="button-row">
      ${move('Earlier', 'left', () => shifted(range, -0.5))}
      ${move('Later', 'right', () => shifted(range, 0.5), following)}
      ${move('Zoom in', 'plus', () => zoomed(range, 0.5))} ${move('Zoom out', 'minus', () => zoomed(range, 2))}
      <button aria-label="Choose dates" title="Choose dates" aria-expanded=${choosingDates} @click=${toggleDates}>
        ${icon('calendar')}
      </button>
      <button
        class="toggle"
        aria-pressed=${following}
        @click=${() => showRange({ ...range, end: following ? Math.floor(clock.now()) : null })}
      >
        <span class="dot"></span> Follow live
      </button>
    </div>
  </div>`;
}

export function datesForm(range: Range, close: () => void, refuse: (problem: string) => void) {
  const { from, to } = boundsOf(range);
  const submit = (event: SubmitEvent) => {
    const field = submitted(event);
    const chosen = { from: Date.parse(field('from')), to: Date.parse(field('to')) };
    const problem = problemWith(chosen);
    if (problem) {
      refuse(problem);
    } else {
      showRange(between(chosen));
      close();
    }
  };
  const input = (name: string, time: number) =>
    html`<input
      name=${name}
      type="datetime-local"
      step="1"
      min="1971-01-01T00:00"
      max="9998-12-31T23:59"
      required
      value=${localInputValue(time)}
    />`;
  return html`<form class="dates" @submit=${submit}>
    <label class="field">From ${input('from', from)}</label>
    <label class="field">To ${input('to', to)}</label>
    <button class="primary">Show</button>
  </form>`;
}
