import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import '../ui/hold-button';
import { api } from '../api/client';
import type { Service } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { clock } from '../state/clock';
import { session } from '../state/session';
import { Action } from '../ui/action';
import { denialNote, submitted } from '../ui/controls';
import { View } from '../ui/view';
import { serviceLine } from './service-notices';

type State = Service['state'];

const OUT_OF_SERVICE = [
  { state: 'locked_out', verb: 'Lock out', about: 'For work on the unit.' },
  {
    state: 'laid_up',
    verb: 'Lay up',
    about: 'For storage. The link and flush alarms are silenced, and a pump that runs raises a critical alarm.',
  },
] as const;

type Choice = (typeof OUT_OF_SERVICE)[number];

/** Locks a unit out or lays it up, and puts it back in service. */
@customElement('pm-service-card')
export class ServiceCard extends View {
  @property({ attribute: false }) unit!: LiveUnit;
  @state() private chosen: Choice | null = null;
  private readonly change = new Action(this);

  protected override render() {
    const present = this.unit.service?.state ?? 'in_service';
    return html`<section class="card service-card" aria-label="Lock-out and lay-up">
      <h2>Lock-out and lay-up</h2>
      ${serviceLine(this.unit)}
      <p class="muted">
        Either keeps Permeate from starting the unit or writing to it.
        <strong>This is no substitute for a physical lock-out:</strong> the unit's own panel still works.
      </p>
      ${this.chosen ? this.form(this.chosen) : this.buttons(present)} ${this.change.renderFailure()}
    </section>`;
  }

  private buttons(present: State) {
    const denial = session.denial('operate', this.unit.id);
    return html`<div class="button-row">
      ${
        present === 'in_service'
          ? nothing
          : html`<pm-hold-button
              label="Put back in service"
              .obstacle=${denial}
              @held=${() => this.set('in_service')}
            ></pm-hold-button>`
      }
      ${OUT_OF_SERVICE.filter(({ state }) => state !== present).map(
        (choice) =>
          html`<button ?disabled=${denial !== null} @click=${() => this.open(choice)}>${choice.verb}…</button>`,
      )}
      ${denialNote(denial)}
    </div>`;
  }

  private form({ state, verb, about }: Choice) {
    return html`<form class="entry-form" @submit=${(event: SubmitEvent) => this.set(state, submitted(event)('reason'))}>
      <p>${about} ${this.unit.step ? html`<strong>This does not stop the run under way.</strong>` : nothing}</p>
      <label class="field">
        Reason, for the others to read
        <input name="reason" maxlength="500" autocomplete="off" />
      </label>
      <div class="button-row">
        <button class="primary" aria-disabled=${this.change.pending}>${verb}</button>
        <button type="button" class="quiet" @click=${() => this.open(null)}>Close</button>
      </div>
    </form>`;
  }

  private open(choice: Choice | null): void {
    this.chosen = choice;
    void this.updateComplete.then(() => this.querySelector<HTMLElement>('input, button')?.focus());
  }

  private async set(state: State, reason?: string): Promise<void> {
    if (await this.change.run(() => api.setService(this.unit.id, { state, reason }, clock.now()))) {
      this.open(null);
    }
  }
}
