import { html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { api } from '../api/client';
import type { AlarmStatistics } from '../api/models';
import { live } from '../live/live';
import { formatNumber } from '../text/measures';
import { formatDuration } from '../text/time';
import { humanise } from '../text/words';
import { figure } from '../ui/controls';
import { Query } from '../ui/query';
import { table, type Column } from '../ui/table';
import { View } from '../ui/view';

const SUBJECT: Column<{ unit: string; alarm: string }>[] = [
  { title: 'Alarm', kind: 'wide', cell: ({ alarm }) => humanise(alarm) },
  { title: 'Unit', cell: ({ unit }) => live.fleet.nameOf(unit) },
];

function ranking<Row extends { unit: string; alarm: string }>(title: string, rows: Row[], measure: Column<Row>) {
  return html`<section class="card flush">
    <h2>${title}</h2>
    ${rows.length > 0 ? table<Row>(title, [...SUBJECT, measure], rows) : html`<p class="muted none">None.</p>`}
  </section>`;
}

@customElement('pm-alarm-statistics')
export class AlarmStatisticsView extends View {
  @property() unit: string | undefined;
  private readonly statistics = new Query(this, {
    args: () => this.unit,
    load: api.alarmStatistics,
    refreshMs: () => 30_000,
  });

  protected override render() {
    return this.statistics.render(
      (statistics: AlarmStatistics) =>
        html`<div class="stack">
          <section class="card">
            <h2>The last 24 hours</h2>
            <dl class="figures">
              ${figure('Alarms raised', statistics.activations)}
              ${figure('Per hour', formatNumber(statistics.per_hour, 1))}
              ${figure('Most in 10 minutes', statistics.peak_per_10_minutes)}
            </dl>
          </section>
          <div class="columns">
            ${ranking('Most frequent', statistics.most_frequent, { title: 'Times', kind: 'number', cell: (row) => row.activations })}
            ${ranking('Longest standing', statistics.longest_standing, {
              title: 'For',
              kind: 'number',
              cell: (row) => formatDuration(row.seconds) + (row.active ? ' so far' : ''),
            })}
          </div>
        </div>`,
    );
  }
}
