import { html } from 'lit';
import { customElement } from 'lit/decorators.js';
import './unit-form';
import { manage } from '../api/manage';
import { Query } from '../ui/query';
import { View } from '../ui/view';

/** What an admin sees while the fleet has no unit. */
@customElement('pm-first-unit')
export class FirstUnit extends View {
  private readonly fleet = new Query(this, { args: () => null, load: manage.fleet });

  protected override render() {
    return this.fleet.render(
      (fleet) =>
        html`<section class="card first-unit">
          <h1>Connect your first watermaker</h1>
          <p class="muted">
            Enter its PLC's address on the boat's network. The test only reads, so it cannot start or change anything.
            For many boats at once, <a href="#/manage">import a spreadsheet</a>.
          </p>
          <pm-unit-form .fleet=${fleet}></pm-unit-form>
        </section>`,
    );
  }
}
