import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { repeat } from 'lit/directives/repeat.js';
import './schedule-form';
import './schedule-item';
import './resume-notice';
import { api } from '../api/client';
import type { Schedule, ScheduleList } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { session } from '../state/session';
import { denialNote } from '../ui/controls';
import { icon } from '../ui/icons';
import { Query } from '../ui/query';
import { empty } from '../ui/states';
import { View } from '../ui/view';

const REFRESH_MS = 5000;

/** A unit's schedules. */
@customElement('pm-schedules-page')
export class SchedulesPage extends View {
  @property({ attribute: false }) unit!: LiveUnit;
  /** What the form is open for: a schedule, or with none, a new one. */
  @state() private form: { schedule: Schedule | null } | null = null;

  private readonly list = new Query(this, {
    args: () => this.unit.id,
    load: api.schedules,
    refreshMs: () => REFRESH_MS,
  });

  /** The form is apart from the list, so that a failed refresh does not lose what was typed. */
  protected override render() {
    return html`<div class="stack">
      ${
        this.form
          ? keyed(
              this.form,
              html`<pm-schedule-form
                .unit=${this.unit}
                .schedule=${this.form.schedule}
                .taken=${this.list.result?.schedules.map(({ id }) => id) ?? []}
                @closed=${this.closeForm}
              ></pm-schedule-form>`,
            )
          : nothing
      }
      ${this.list.render((list) => this.schedules(list))}
    </div>`;
  }

  private schedules({ schedules, unattended, held, awaits_resume }: ScheduleList) {
    return html`${unattended ? nothing : this.notAllowed()}
      ${
        unattended && held
          ? html`<div class="notice protective">
              ${icon('warning')}
              <p><strong>Schedules are held.</strong> ${held}</p>
            </div>`
          : nothing
      }
      ${
        awaits_resume
          ? html`<pm-resume-notice .unit=${this.unit.id} @resumed=${() => this.list.reload()}></pm-resume-notice>`
          : nothing
      }
      ${unattended && !this.form ? this.addButton() : nothing}
      ${
        unattended && schedules.length === 0 && !this.form
          ? html`<div class="card">${empty('calendar', 'No schedules', 'Nothing starts this unit by itself.')}</div>`
          : nothing
      }
      <div class="columns">
        ${repeat(
          schedules,
          ({ id }) => id,
          (schedule) => this.item(schedule),
        )}
      </div>`;
  }

  private item(schedule: Schedule) {
    return html`<pm-schedule-item
      .unit=${this.unit}
      .schedule=${schedule}
      @edit=${() => (this.form = { schedule })}
      @changed=${() => this.list.reload()}
    ></pm-schedule-item>`;
  }

  private addButton() {
    const denial = session.denial('operate', this.unit.id);
    return html`<div class="button-row">
      <button class="primary" ?disabled=${denial !== null} @click=${() => (this.form = { schedule: null })}>
        ${icon('plus')} Add a schedule
      </button>
      ${denialNote(denial)}
    </div>`;
  }

  private notAllowed() {
    return html`<section class="card">
      <h2>This unit may not start by itself</h2>
      <p>
        A seacock may be shut, so its owner must allow schedules first. Add <code>unattended: true</code> to the unit
        <code>${this.unit.id}</code> in the fleet file.
      </p>
    </section>`;
  }

  private closeForm(): void {
    this.form = null;
    void this.list.reload();
  }
}
