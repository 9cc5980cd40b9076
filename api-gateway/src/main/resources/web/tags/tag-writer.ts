import { html, nothing, type PropertyValues } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { api } from '../api/client';
import type { Tag, Written } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { serviceLabel } from '../service/service-text';
import { clock } from '../state/clock';
import { converts } from '../text/measures';
import { sentence } from '../text/words';
import { Action } from '../ui/action';
import { submitted, valueOf } from '../ui/controls';
import { icon } from '../ui/icons';
import { failureLine } from '../ui/states';
import { View } from '../ui/view';
import { entryUnit, limitsOf, optionsOf, readEntry, verdictOf, type Entry, type Option } from './entry';

/** The option for typing a value, for a tag with a unit of measure that has labels for only some of its values. */
const ANOTHER = 'another';

/** Writes one tag, in the units that the page shows. */
@customElement('pm-tag-writer')
export class TagWriter extends View {
  @property({ attribute: false }) unit!: LiveUnit;
  @property({ attribute: false }) tag!: Tag;
  @state() private written: Written | null = null;
  @state() private problem: string | null = null;
  @state() private typing = false;
  private writtenAt = 0;
  private readonly writing = new Action(this);

  protected override updated(changes: PropertyValues): void {
    if (changes.has('typing')) {
      this.querySelector<HTMLElement>(this.typing ? 'input' : 'select, input')?.focus();
    }
  }

  protected override render() {
    const options = optionsOf(this.tag);
    const typed = options.length === 0 || this.typing;
    // Keyed, so that a figure typed in one unit is never sent in another.
    return html`<form @submit=${this.write}>
        ${options.length > 0 ? this.choice(options) : nothing}
        ${typed ? keyed(entryUnit(this.tag), this.input()) : nothing}
        <button class="primary" aria-disabled=${!this.canWrite} @click=${this.press}>
          ${serviceLabel(this.unit) ?? (this.unit.isLive ? 'Write' : 'No live data')}
        </button>
      </form>
      ${
        typed && converts(this.tag.unit)
          ? html`<small class="muted"
              >The PLC counts in ${this.tag.unit}, and gets the nearest value it can hold.</small
            >`
          : nothing
      }
      ${this.problem ? failureLine(this.problem) : this.writing.renderFailure()}
      ${this.written ? this.readBack(this.written) : nothing}`;
  }

  private choice(options: Option[]) {
    return html`<label class="field grow">
      New value
      <select name="choice" required @change=${(event: Event) => (this.typing = valueOf(event) === ANOTHER)}>
        <option value="">Choose…</option>
        ${options.map(({ label, value }) => html`<option value=${String(value)}>${label}</option>`)}
        ${this.tag.unit && this.tag.type !== 'bool' ? html`<option value=${ANOTHER}>Another value…</option>` : nothing}
      </select>
    </label>`;
  }

  /** Not an input of type number, which rounds long numbers and can drop a decimal comma unnoticed. */
  private input() {
    const { type, min } = this.tag;
    const [unit, limits] = [entryUnit(this.tag), limitsOf(this.tag)];
    // A phone's decimal keypad has no minus.
    const neverNegative = type !== 'string' && unit !== '°C' && (min === null ? type?.startsWith('uint') : min >= 0);
    return html`<label class="field grow">
      New value${unit && ` in ${unit}`}${limits && `, ${limits}`}
      <input
        name="value"
        maxlength="250"
        autocomplete="off"
        inputmode=${neverNegative ? 'decimal' : 'text'}
        ?required=${type !== 'string'}
      />
    </label>`;
  }

  private get canWrite(): boolean {
    return this.unit.isLive && !serviceLabel(this.unit) && !this.writing.pending;
  }

  /** Ignores the second click of a double click, since the first write may be over by then. Enter in the field clicks this button too. */
  private press(click: MouseEvent): void {
    if (click.detail > 1 || !this.canWrite) {
      click.preventDefault();
    }
  }

  private readBack(written: Written) {
    // After `stale_after_ms`, any value that is still good was scanned after the write.
    const scannedSince = clock.elapsed() - this.writtenAt > this.unit.summary.stale_after_ms;
    const { success, text } = verdictOf(this.tag, written, scannedSince ? this.unit.value(this.tag.name) : undefined);
    const words = written.note ? `${text} ${sentence(written.note)}` : text;
    return success ? html`<p class="success" role="status">${icon('ok')} ${words}</p>` : failureLine(words);
  }

  private write(event: SubmitEvent): void {
    const field = submitted(event);
    const chosen = optionsOf(this.tag).find(({ value }) => String(value) === field('choice'));
    const entry = chosen ? { value: chosen.value, nearest: false } : readEntry(this.tag, field('value'));
    this.written = null;
    this.problem = 'problem' in entry ? entry.problem : null;
    if ('value' in entry) {
      void this.writing.run(() => this.send(entry));
    }
  }

  private async send({ value, nearest }: Entry): Promise<void> {
    this.written = await api.writeTag(this.unit.id, this.tag.name, value, nearest);
    this.writtenAt = clock.elapsed();
  }
}
