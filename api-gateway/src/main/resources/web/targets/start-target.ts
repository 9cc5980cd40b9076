import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { Until } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { submitted } from '../ui/controls';
import { icon } from '../ui/icons';
import { failureLine } from '../ui/states';
import { View } from '../ui/view';
import { nextTarget, setNextTarget } from './next-target';
import { readTargetFields, targetFields } from './target-fields';
import { describeTarget } from './until';

/** Shows and changes the target that Start will send. It fires `toggled` when its form opens or closes. */
@customElement('pm-start-target')
export class StartTarget extends View {
  @property({ attribute: false }) unit!: LiveUnit;
  @state() editing = false;
  @state() private problem: string | null = null;

  protected override render() {
    const until = nextTarget(this.unit.id);
    if (this.editing) {
      return this.form(until);
    }
    return html`<button class="start-target" @click=${() => this.edit(true)}>
      ${icon('target')}
      <span>
        Target: <strong>${until ? describeTarget(until, this.unit.levelUnit) : 'none, runs until stopped'}</strong>
      </span>
      ${icon('sliders')}
    </button>`;
  }

  private form(until: Until | null) {
    return html`<form
      class="entry-form"
      aria-label="Target of the next start"
      @submit=${this.save}
      @keydown=${(event: KeyboardEvent) => event.key === 'Escape' && this.edit(false)}
    >
      ${targetFields(this.unit, until)} ${this.problem ? failureLine(this.problem) : nothing}
      <div class="button-row">
        <button class="primary">Use this target</button>
        <button type="button" @click=${() => this.choose(null)}>No target</button>
        <button type="button" class="quiet" @click=${() => this.edit(false)}>Close</button>
      </div>
    </form>`;
  }

  private save(event: SubmitEvent): void {
    const read = readTargetFields(this.unit, nextTarget(this.unit.id), submitted(event));
    if ('problem' in read) {
      this.problem = read.problem;
    } else {
      this.choose(read.until);
    }
  }

  private choose(until: Until | null): void {
    setNextTarget(this.unit.id, until);
    this.edit(false);
  }

  private edit(editing: boolean): void {
    this.editing = editing;
    this.problem = null;
    this.dispatchEvent(new Event('toggled'));
    void this.updateComplete.then(() => this.querySelector<HTMLElement>('input, button')?.focus());
  }
}
