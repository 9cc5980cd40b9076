import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { api } from '../api/client';
import type { Schedule, ScheduleRequest } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { nextTarget } from '../targets/next-target';
import { readTargetFields, targetFields } from '../targets/target-fields';
import { capitalise } from '../text/words';
import { Action } from '../ui/action';
import { segments, submitted } from '../ui/controls';
import { failureLine } from '../ui/states';
import { View } from '../ui/view';

const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;

const KINDS = [
  { value: 'start', label: 'Make water', command: 'start' },
  { value: 'flush', label: 'Flush', command: 'flush' },
  { value: 'idle', label: 'Flush when idle', command: 'flush' },
] as const;

type Kind = (typeof KINDS)[number]['value'];

/** Adds a schedule, or edits one. It fires `closed` once it has been saved or given up. */
@customElement('pm-schedule-form')
export class ScheduleForm extends View {
  @property({ attribute: false }) unit!: LiveUnit;
  /** Null for a new one. */
  @property({ attribute: false }) schedule: Schedule | null = null;
  /** The ids in use, which a new schedule would replace. */
  @property({ attribute: false }) taken: string[] = [];
  @state() private chosenKind: Kind | null = null;
  @state() private problem: string | null = null;
  private readonly saving = new Action(this);

  private get kind(): Kind {
    const { command, idle } = this.schedule ?? {};
    return this.chosenKind ?? (idle ? 'idle' : command === 'flush' ? 'flush' : 'start');
  }

  private get until() {
    return this.schedule ? this.schedule.until : nextTarget(this.unit.id);
  }

  protected override firstUpdated(): void {
    this.scrollIntoView({ block: 'start' });
  }

  protected override render() {
    const { unit, schedule, kind } = this;
    const kinds = KINDS.filter(({ command }) => unit.profile.commands.some(({ name }) => name === command));
    const example = unit.profile.targets.includes('tank_level') ? 'tank_level < 60' : '';
    return html`<form class="card entry-form" @submit=${this.save}>
      <h2>${schedule ? `Edit “${schedule.id}”` : 'New schedule'}</h2>
      ${segments<Kind>('What it does', kinds, kind, (chosen) => (this.chosenKind = chosen))}
      ${schedule ? nothing : this.nameField()} ${kind === 'idle' ? this.idleField() : this.timeFields()}
      ${kind === 'start' ? targetFields(unit, this.until) : nothing}
      <label class="field">
        Only if (optional)
        <input
          name="when"
          maxlength="1000"
          autocomplete="off"
          autocapitalize="off"
          placeholder=${example && `Such as ${example}`}
          value=${schedule?.when ?? ''}
        />
      </label>
      <small class="muted">Leave the seacock open: the unit will start with nobody there.</small>
      ${this.problem ? failureLine(this.problem) : this.saving.renderFailure()}
      <div class="button-row">
        <button class="primary" aria-disabled=${this.saving.pending}>Save the schedule</button>
        <button type="button" class="quiet" @click=${this.close}>Close</button>
      </div>
    </form>`;
  }

  private nameField() {
    return html`<label class="field">
      Name
      <input
        name="name"
        required
        maxlength="64"
        autocomplete="off"
        autocapitalize="off"
        placeholder="Such as morning"
      />
    </label>`;
  }

  private idleField() {
    return html`<label class="field">
      Time without a run, such as 5d or 36h
      <input name="idle" required maxlength="20" autocomplete="off" value=${this.schedule?.idle ?? '5d'} />
    </label>`;
  }

  private timeFields() {
    const { at, zone, days } = this.schedule ?? {};
    return html`<div class="schedule-time">
        <label class="field">
          At <input name="at" type="time" required step=${at && at.length > 5 ? 1 : 60} value=${at ?? '07:00'} />
        </label>
        <label class="field">
          Time zone
          <input
            name="zone"
            required
            maxlength="64"
            autocomplete="off"
            value=${zone ?? Intl.DateTimeFormat().resolvedOptions().timeZone}
          />
        </label>
      </div>
      <div class="schedule-days" role="group" aria-label="Days">
        ${DAYS.map(
          (day) =>
            html`<label
              ><input type="checkbox" name=${day} ?checked=${days?.includes(day) ?? true} />${capitalise(day)}</label
            >`,
        )}
      </div>`;
  }

  private save(event: SubmitEvent): void {
    const field = submitted(event);
    const id = this.schedule?.id ?? field('name').trim().replace(/\s+/g, '-');
    const request = this.nameProblem(id) ?? this.request(field);
    this.problem = typeof request === 'string' ? request : null;
    if (typeof request !== 'string') {
      void this.saving.run(() => api.saveSchedule(this.unit.id, id, request)).then((saved) => saved && this.close());
    }
  }

  private nameProblem(id: string): string | null {
    if (!/^[\w-]+$/.test(id)) {
      return 'A name may hold only the letters A to Z, digits, - and _.';
    }
    return !this.schedule && this.taken.includes(id) ? 'Another schedule has that name.' : null;
  }

  /** Or else what is wrong with the form. */
  private request(field: (name: string) => string): ScheduleRequest | string {
    const when = field('when').trim() || undefined;
    if (this.kind === 'idle') {
      return { command: 'flush', idle: field('idle'), when };
    }
    const days = DAYS.filter((day) => field(day));
    if (days.length === 0) {
      return 'Choose at least one day.';
    }
    const timed = { at: field('at'), zone: field('zone').trim(), days: days.length < 7 ? days : undefined, when };
    if (this.kind === 'flush') {
      return { command: 'flush', ...timed };
    }
    const read = readTargetFields(this.unit, this.until, field);
    if ('problem' in read) {
      return read.problem;
    }
    return read.until ? { command: 'start', ...timed, until: read.until } : 'A scheduled run must have a target.';
  }

  private close(): void {
    this.dispatchEvent(new Event('closed'));
  }
}
