import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { api } from '../api/client';
import { live } from '../live/live';
import { session } from '../state/session';
import { Action } from '../ui/action';
import { denialNote } from '../ui/controls';
import { View } from '../ui/view';

/** Offers to let the schedules run again after a backup was restored. Fires `resumed`. */
@customElement('pm-resume-notice')
export class ResumeNotice extends View {
  @property() unit = '';
  private readonly resuming = new Action(this);

  protected override render() {
    const denial = session.denial('operate', this.unit);
    const button = (label: string, send: () => Promise<unknown>) =>
      html`<button ?disabled=${denial !== null || this.resuming.pending} @click=${() => this.resume(send)}>
        ${label}
      </button>`;
    return html`<section class="card stack">
      <p>Before you resume, check that no other Permeate runs these schedules, and that the unit may still start.</p>
      <div class="button-row">
        ${button('Resume the schedules', () => api.resumeSchedules(this.unit))}
        ${live.fleet.size > 1 ? button('Resume on all my units', api.resumeAllSchedules) : nothing}
        ${denialNote(denial)}
      </div>
      ${this.resuming.renderFailure()}
    </section>`;
  }

  private async resume(send: () => Promise<unknown>): Promise<void> {
    await this.resuming.run(send);
    this.dispatchEvent(new Event('resumed'));
  }
}
