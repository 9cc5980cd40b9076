import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import '../ui/hold-button';
import { api } from '../api/client';
import type { Membrane } from '../api/models';
import { session } from '../state/session';
import { measuredText, quantity } from '../text/measures';
import { formatDateTime } from '../text/time';
import { count } from '../text/words';
import { Action } from '../ui/action';
import { figure } from '../ui/controls';
import { icon, type IconName } from '../ui/icons';
import { Query } from '../ui/query';
import { amount } from '../ui/reading';
import { View } from '../ui/view';
import { forecastInWords } from './forecast';
import { membraneLines, tdsLine } from './membrane-lines';
import { runChart } from './run-chart';

const VERDICTS: Record<Membrane['status'], { title: string; symbol: IconName }> = {
  no_data: { title: 'No estimate yet', symbol: 'clock' },
  learning: { title: 'Learning the baseline', symbol: 'clock' },
  good: { title: 'The membrane is performing well', symbol: 'ok' },
  clean: { title: 'Cleaning is advised', symbol: 'warning' },
  no_flow: { title: 'The latest run had no flow', symbol: 'warning' },
};

@customElement('pm-membrane-page')
export class MembranePage extends View {
  @property() unit = '';
  @property({ attribute: false }) cleanAtPercent!: number;
  private readonly membrane = new Query(this, { args: () => this.unit, load: api.membrane, refreshMs: () => 30_000 });
  private readonly resetting = new Action(this);

  protected override render() {
    return this.membrane.render(
      (membrane) =>
        html`<div class="stack">
          ${this.verdict(membrane)} ${this.forecast(membrane)}
          ${guard([membrane, this.cleanAtPercent], () => [this.chart(membrane), this.tds(membrane)])}
          ${this.baseline(membrane)}
        </div>`,
    );
  }

  private verdict({ status, advice, change_percent: change, current, baseline, reset }: Membrane) {
    const { title, symbol } = VERDICTS[status];
    const heading = status === 'no_data' && reset ? 'No estimate since the reset' : title;
    return html`<section class="card columns">
      <div class="verdict ${symbol === 'warning' ? 'warning' : ''}">
        ${icon(symbol)}
        <div>
          <h2>${heading}</h2>
          <p>${measuredText(advice)}</p>
          <p class="muted">
            An estimate: the unit does not measure feed salinity, and saltier water lowers the figure too.
          </p>
        </div>
      </div>
      <dl class="figures">
        ${figure('Against baseline', amount(quantity(change, '%', 1)))}
        ${figure('Latest run', amount(quantity(current, 'GPM/PSI')))}
        ${figure('Baseline', amount(quantity(baseline, 'GPM/PSI')))}
      </dl>
    </section>`;
  }

  private forecast({ forecast, status }: Membrane) {
    // After a sudden fall, "no cleaning is forecast" would seem to contradict the advice above it.
    if (!forecast || (status === 'clean' && !forecast.date)) {
      return nothing;
    }
    const [heading, range] = forecastInWords(forecast);
    return html`<section class="card forecast">
      ${icon('calendar')}
      <div>
        <h2>${heading}</h2>
        ${range ? html`<p><strong>${range}</strong></p>` : nothing}
        <p>${measuredText(forecast.advice)}</p>
        ${forecast.date ? html`<p class="muted">It will be sooner if the fouling gathers pace.</p>` : nothing}
      </div>
    </section>`;
  }

  private chart({ runs }: Membrane) {
    const lines = membraneLines(runs, this.cleanAtPercent);
    return lines[0].samples.length === 0
      ? nothing
      : html`<section class="card">
          <h2>Flow for the pressure, run by run</h2>
          ${runChart(lines, '%', 1, 240)}
        </section>`;
  }

  private tds({ tds, runs }: Membrane) {
    if (tds?.current == null) {
      return nothing;
    }
    return html`<section class="card stack">
      <div>
        <h2>Product TDS${tds.temperature_corrected ? ' at 25 °C' : ''}, run by run</h2>
        <p class=${tds.status === 'rising' ? 'failure' : ''}>${tds.advice}</p>
        ${tds.temperature_corrected ? nothing : html`<p class="muted">Warmer water raises it too.</p>`}
      </div>
      ${runChart([tdsLine(runs)], 'PPM', 0, 180)}
    </section>`;
  }

  private baseline({ reset, baseline_runs: runs }: Membrane) {
    return html`<section class="card baseline">
      <div>
        <h2>Baseline</h2>
        <p>
          ${runs > 0 ? `The mean of ${count(runs, 'run')}${reset ? ' since the reset' : ''}.` : 'Not set yet.'}
          ${reset ? `Last reset by ${reset.user} on ${formatDateTime(reset.time)}.` : nothing}
        </p>
        <p class="muted">Reset it after changing the membrane. Marking a cleaning as done resets it too.</p>
        ${this.resetting.renderFailure()}
      </div>
      <pm-hold-button
        label="Reset baseline"
        .obstacle=${session.denial('tune', this.unit)}
        @held=${this.reset}
      ></pm-hold-button>
    </section>`;
  }

  private async reset(): Promise<void> {
    await this.resetting.run(() => api.resetMembrane(this.unit));
    await this.membrane.reload();
  }
}
