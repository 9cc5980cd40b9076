import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { api } from '../api/client';
import type { Target, Until } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { clock } from '../state/clock';
import { session } from '../state/session';
import { Action } from '../ui/action';
import { denialNote, submitted } from '../ui/controls';
import { failureLine } from '../ui/states';
import { View } from '../ui/view';
import { isTargetLive, madeSoFar, outlook } from './progress';
import { readTargetFields, targetFields } from './target-fields';
import { describeTarget } from './until';

/** Whether there is a run that has a target, or could be given one. */
export function hasRunToTarget(unit: LiveUnit): boolean {
  const isStoppable = unit.isStarting || (!!unit.step && !unit.isFlushing);
  const target = unit.operation?.target;
  return unit.profile.targets.length > 0 && (target ? target.stop_cause !== 'flush' : isStoppable);
}

/** The target of the run under way, with its progress and a way to set, change or remove it. */
@customElement('pm-run-target')
export class RunTarget extends View {
  @property({ attribute: false }) unit!: LiveUnit;
  @state() private editing = false;
  @state() private problem: string | null = null;
  private readonly change = new Action(this);

  protected override render() {
    const { unit } = this;
    const target = unit.operation?.target;
    const until = target?.until ?? null;
    const doubted = target && !isTargetLive(unit, target);
    return html`<section class="card run-target ${doubted ? 'out-of-touch' : ''}" aria-label="Target">
      <header>
        <h2>
          ${until ? `Target: ${describeTarget(until, unit.levelUnit)}` : target?.stop_cause ? 'Automatic stop' : 'No target'}
        </h2>
        ${until && target?.user ? html`<p class="muted">Set by ${target.user === 'system' ? 'a schedule' : target.user}</p>` : nothing}
      </header>
      ${target ? this.progress(target) : html`<p class="muted">The run goes on until someone stops it.</p>`}
      ${target?.stop_cause ? nothing : this.editing ? this.form(until) : this.opener(until)}
    </section>`;
  }

  private progress(target: Target) {
    const { progress } = target;
    return html`${progress === null ? nothing : html`<progress max="100" value=${progress} aria-label="Progress to the target"></progress>`}
      <p>${progress === null ? nothing : html`<strong>${progress}&nbsp;%</strong> · `}${madeSoFar(target)}</p>
      <p class="outlook">${outlook(this.unit, target)}</p>`;
  }

  private opener(until: Until | null) {
    const denial = session.denial('operate', this.unit.id);
    return html`<div class="button-row">
      <button ?disabled=${denial !== null} @click=${() => this.edit(true)}>
        ${until ? 'Change the target' : 'Set a target'}
      </button>
      ${denialNote(denial)}
    </div>`;
  }

  private form(until: Until | null) {
    const { pending } = this.change;
    return html`<form class="entry-form" @submit=${(event: SubmitEvent) => this.save(event, until)}>
      ${targetFields(this.unit, until)}
      <small class="muted">Water and time count from the start of this run.</small>
      ${this.problem ? failureLine(this.problem) : this.change.renderFailure()}
      <div class="button-row">
        <button class="primary" aria-disabled=${pending}>Save the target</button>
        ${
          until
            ? html`<button
                type="button"
                aria-disabled=${pending}
                @click=${() => this.send(() => api.removeTarget(this.unit.id, clock.now()))}
              >
                Remove it, and run on
              </button>`
            : nothing
        }
        <button type="button" class="quiet" @click=${() => this.edit(false)}>Close</button>
      </div>
    </form>`;
  }

  private save(event: SubmitEvent, before: Until | null): void {
    const read = readTargetFields(this.unit, before, submitted(event));
    if ('problem' in read) {
      this.problem = read.problem;
      return;
    }
    const { until } = read;
    if (until) {
      void this.send(() => api.setTarget(this.unit.id, until, clock.now()));
    } else {
      this.problem = 'Fill in at least one field.';
    }
  }

  private async send(request: () => Promise<unknown>): Promise<void> {
    this.problem = null;
    if (await this.change.run(request)) {
      this.edit(false);
    }
  }

  private edit(editing: boolean): void {
    this.editing = editing;
    this.problem = null;
    void this.updateComplete.then(() => this.querySelector<HTMLElement>('input, button')?.focus());
  }
}
