import { html } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { api } from '../api/client';
import type { Schedule } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { session } from '../state/session';
import { Action } from '../ui/action';
import { View } from '../ui/view';
import { scheduleFacts, scheduleTitle } from './schedule-text';

/** One schedule, with what can be done to it. It fires `edit` when asked to, and `changed` after each request. */
@customElement('pm-schedule-item')
export class ScheduleItem extends View {
  @property({ attribute: false }) unit!: LiveUnit;
  @property({ attribute: false }) schedule!: Schedule;
  @state() private deleting = false;
  private readonly action = new Action(this);

  protected override render() {
    const { schedule } = this;
    return html`<article class="card schedule">
      <header>
        <h2>${scheduleTitle(schedule)}</h2>
        <p class="muted">${schedule.id}</p>
      </header>
      <dl>
        ${scheduleFacts(schedule, this.unit.levelUnit).map(
          ([label, text]) =>
            html`<dt>${label}</dt>
              <dd>${text}</dd>`,
        )}
      </dl>
      ${this.deleting ? this.confirmation() : this.buttons()} ${this.action.renderFailure()}
    </article>`;
  }

  private buttons() {
    const { unit, schedule } = this;
    const denied = !session.has('operate', unit.id);
    // The button turns into its opposite, so the second click of a double click would undo the first.
    const skip = (click: MouseEvent) =>
      click.detail <= 1 && this.send(() => api.skipSchedule(unit.id, schedule.id, !schedule.skipped));
    return html`<div class="button-row">
      <button ?disabled=${denied || !(schedule.next ?? schedule.skipped)} @click=${skip}>
        ${schedule.skipped ? 'Undo the skip' : 'Leave out the next'}
      </button>
      <button ?disabled=${denied} @click=${() => this.dispatchEvent(new Event('edit'))}>Edit</button>
      <button class="quiet" ?disabled=${denied} @click=${() => this.confirm(true)}>Delete</button>
    </div>`;
  }

  private confirmation() {
    return html`<div class="button-row">
      <button @click=${() => this.send(() => api.deleteSchedule(this.unit.id, this.schedule.id))}>
        Yes, delete it
      </button>
      <button class="quiet" @click=${() => this.confirm(false)}>Keep it</button>
    </div>`;
  }

  private confirm(deleting: boolean): void {
    this.deleting = deleting;
    void this.updateComplete.then(() => this.querySelector<HTMLElement>('button.quiet')?.focus());
  }

  private async send(request: () => Promise<unknown>): Promise<void> {
    await this.action.run(request);
    this.dispatchEvent(new Event('changed'));
  }
}
