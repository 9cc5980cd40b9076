import { html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { api } from '../api/client';
import type { SimulatedFault, PanelRequest } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { measuredText } from '../text/measures';
import { capitalise } from '../text/words';
import { Action } from '../ui/action';
import { Query } from '../ui/query';
import { View } from '../ui/view';

type PanelButton = NonNullable<PanelRequest['action']>;

const PANEL_BUTTONS: PanelButton[] = ['start', 'skip', 'stop'];

/** The demo's way to stand at a unit's panel, and to break things. */
@customElement('pm-simulator-page')
export class SimulatorPage extends View {
  @property({ attribute: false }) unit!: LiveUnit;
  private readonly faults = new Query(this, { args: () => null, load: api.faults });
  private readonly simulated = new Query(this, {
    args: () => this.unit.id,
    load: api.simulated,
    refreshMs: () => 2000,
  });
  private readonly pressing = new Action(this);
  private readonly injecting = new Action(this);

  protected override render() {
    const press = (button: PanelButton) => this.pressing.run(() => api.pressPanel(this.unit.id, button));
    return html`<div class="stack">
      <section class="card simulator">
        <h2>The unit's own panel</h2>
        <p class="muted">
          These act on the simulated PLC directly, as someone aboard would. Permeate notices and follows.
        </p>
        <div class="button-row">
          ${PANEL_BUTTONS.map(
            (button) => html`<button @click=${() => press(button)}>${capitalise(button)} at the panel</button>`,
          )}
        </div>
        ${this.pressing.renderFailure()}
      </section>
      <section class="card simulator">
        <h2>Faults</h2>
        <p class="muted">Some alarms need the pump to be running, and wait before they are raised.</p>
        ${this.injecting.renderFailure()}
        ${this.faults.render((faults) =>
          this.simulated.render(
            ({ faults: active }) =>
              html`<div class="faults">
                ${faults.map((fault) => this.faultSwitch(fault, active.includes(fault.name)))}
              </div>`,
          ),
        )}
      </section>
    </div>`;
  }

  private faultSwitch({ name, label }: SimulatedFault, on: boolean) {
    const toggle = async () => {
      await this.injecting.run(() => api.setFault(this.unit.id, name, !on));
      await this.simulated.reload();
    };
    return html`<button class="fault" role="switch" aria-checked=${on} @click=${toggle}>
      <span class="switch"></span>${measuredText(label)}
    </button>`;
  }
}
