import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { manage } from '../api/manage';
import type { UnitParameters } from '../api/models';
import { session } from '../state/session';
import { count, humanise } from '../text/words';
import { Action } from '../ui/action';
import { denialNote, submitted } from '../ui/controls';
import { icon } from '../ui/icons';
import { Query } from '../ui/query';
import { empty } from '../ui/states';
import { View } from '../ui/view';
import { changedValues, hintFor } from './parameter-values';

/** A unit's alarm limits, delays and maintenance intervals. */
@customElement('pm-parameters-page')
export class ParametersPage extends View {
  @property() unit = '';
  @state() private saved: number | null = null;
  private readonly all = new Query(this, { args: () => this.unit, load: manage.parameters });
  private readonly saving = new Action(this);

  protected override render() {
    return this.all.render((all) =>
      Object.keys(all.parameters).length === 0
        ? empty('sliders', 'This unit has no parameters')
        : keyed(all, this.form(all)),
    );
  }

  private form(all: UnitParameters) {
    const denial = session.denial('tune', this.unit);
    return html`<form
      class="card manage-form"
      @submit=${(event: SubmitEvent) => this.save(all, submitted(event))}
      @input=${() => (this.saved = null)}
    >
      <p class="muted">
        Values are in the profile's units of measure, such as PSI and °F, whatever this page shows elsewhere. Empty a
        field to go back to its default.
      </p>
      ${Object.entries(all.parameters).map(
        ([name, value]) =>
          html`<label class="field">
            ${humanise(name)}
            <input
              name=${name}
              value=${String(value)}
              ?disabled=${denial !== null}
              autocomplete="off"
              autocapitalize="off"
            />
            <small>${hintFor(all, name)}</small>
          </label>`,
      )}
      ${this.saving.renderFailure()}
      <div class="button-row">
        <button class="primary" ?disabled=${denial !== null || this.saving.pending}>Save</button>
        ${denialNote(denial)}
        ${
          this.saved === null
            ? nothing
            : html`<p class="success" role="status">${icon('ok')} ${count(this.saved, 'parameter')} changed.</p>`
        }
      </div>
    </form>`;
  }

  private async save(all: UnitParameters, field: (name: string) => string): Promise<void> {
    const values = changedValues(all, field);
    const changes = Object.keys(values).length;
    if (changes === 0 || (await this.saving.run(() => manage.tune(this.unit, values)))) {
      await this.all.reload();
      this.saved = changes;
    }
  }
}
