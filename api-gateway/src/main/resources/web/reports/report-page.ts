import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { api, csv } from '../api/client';
import type { Params } from '../api/http';
import type { ProductionRow } from '../api/models';
import { preferences } from '../state/preferences';
import { route, setQuery, unitLink } from '../state/route';
import { formatNumber, NO_VALUE, quantity } from '../text/measures';
import { endOfDay, formatDuration } from '../text/time';
import { figure, segments, valueOf, type Choice } from '../ui/controls';
import { csvDownload } from '../ui/download';
import { Query } from '../ui/query';
import { amount } from '../ui/reading';
import { empty } from '../ui/states';
import { table, type Column } from '../ui/table';
import { View } from '../ui/view';
import { waterChart } from './report-chart';
import { sorted, total, totalsBy, type SortKey } from './report-rows';

/** Every row shown is also printed, so there are no pages. The CSV file has the rest. */
const MOST_ROWS = 2000;

const PERIODS: Choice<string>[] = [
  { value: 'day', label: 'Days' },
  { value: 'week', label: 'Weeks' },
  { value: 'month', label: 'Months' },
];

const ROWS: Choice<string>[] = [
  { value: 'unit', label: 'Totals' },
  { value: 'period', label: 'Each period' },
];

const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
const days = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', year: 'numeric', timeZone: 'UTC' });
const months = new Intl.DateTimeFormat('en-GB', { month: 'short', year: 'numeric', timeZone: 'UTC' });

const chosen = (name: string, usual = '') => route().query.get(name) ?? usual;
const periodLabel = (day: string) => (chosen('period', 'month') === 'month' ? months : days).format(new Date(day));

const COLUMNS: (Column<ProductionRow> & { key: SortKey })[] = [
  {
    key: 'name',
    title: 'Unit',
    kind: 'wide',
    cell: ({ unit, name }) => html`<a href=${unitLink(unit, 'runs')}>${name}</a>`,
  },
  { key: 'period', title: 'Period', cell: ({ period }) => periodLabel(period) },
  { key: 'gallons', title: 'Water', kind: 'number', cell: ({ gallons }) => amount(quantity(gallons, 'gallons', 0)) },
  { key: 'hours', title: 'Hours', kind: 'number', cell: ({ hours }) => formatNumber(hours, 1) },
  { key: 'runs', title: 'Runs', kind: 'number', cell: ({ runs }) => runs },
  { key: 'tds_mean', title: 'Mean TDS', kind: 'number', cell: ({ tds_mean }) => amount(quantity(tds_mean, 'PPM', 0)) },
  {
    key: 'membrane_change_percent',
    title: 'Membrane',
    kind: 'number',
    cell: ({ membrane_change_percent: change }) => (change === null ? NO_VALUE : `${formatNumber(change, 1)}%`),
  },
  { key: 'alarms', title: 'Alarms', kind: 'number', cell: ({ alarms }) => alarms },
  {
    key: 'out_of_contact_seconds',
    title: 'Out of contact',
    kind: 'number',
    cell: ({ out_of_contact_seconds: seconds }) => formatDuration(seconds),
  },
];

/** The last day that the user chooses is included. */
function params(): Params {
  const to = endOfDay(chosen('to'))?.toISOString();
  return { period: chosen('period', 'month'), from: chosen('from'), to, timezone: timeZone };
}

@customElement('pm-report-page')
export class ReportPage extends View {
  private readonly report = new Query(this, { args: params, load: api.production });

  protected override render() {
    const date = (name: string, label: string) =>
      html`<label class="inline-field">
        ${label}
        <input type="date" .value=${chosen(name)} @change=${(event: Event) => setQuery({ [name]: valueOf(event) })} />
      </label>`;
    return html`<div class="report">
      <h1>Production</h1>
      <div class="toolbar">
        ${segments('Period', PERIODS, chosen('period', 'month'), (period) => setQuery({ period }))}
        ${date('from', 'From')} ${date('to', 'To')}
        <div class="button-row push">
          ${csvDownload((form) => csv.production({ ...params(), separator: form.separator }))}
          <button @click=${() => print()}>Print</button>
        </div>
      </div>
      <div class=${this.report.outdated ? 'outdated' : ''}>
        ${this.report.render(({ rows }) => guard([rows, location.hash, preferences.measures], () => this.content(rows)))}
      </div>
    </div>`;
  }

  private content(rows: ProductionRow[]) {
    const all = total(rows);
    if (!all) {
      return empty('fleet', 'No units', 'There are none that you may see.');
    }
    const periods = totalsBy(rows, 'period');
    return html`<div class="stack">
      <section class="card stack">
        <h2>${periodLabel(all.period)} to ${periodLabel(periods.at(-1)?.period ?? all.period)}, ${timeZone}</h2>
        <dl class="figures">
          ${figure('Water', amount(quantity(all.gallons, 'gallons', 0)))} ${figure('Hours', formatNumber(all.hours, 1))}
          ${figure('Runs', formatNumber(all.runs, 0))}
        </dl>
        ${waterChart(periods, periodLabel)}
      </section>
      ${this.figures(rows)}
    </div>`;
  }

  private figures(rows: ProductionRow[]) {
    const byUnit = chosen('rows', 'unit') === 'unit';
    const columns = COLUMNS.filter(({ key }) => !byUnit || key !== 'period');
    const by = columns.find(({ key }) => key === chosen('sort')) ?? columns[0];
    const descending = chosen('order') === 'desc';
    const shown = sorted(byUnit ? totalsBy(rows, 'unit') : rows, by?.key ?? 'name', descending);
    const sort = (index: number) => {
      const column = columns[index];
      const down = column === by ? !descending : column?.kind === 'number';
      setQuery({ sort: column?.key, order: down ? 'desc' : null });
    };
    const sorting = { column: columns.findIndex((column) => column === by), descending, sort };
    return html`<section class="card flush">
      <header>
        ${segments('Rows', ROWS, chosen('rows', 'unit'), (choice) => setQuery({ rows: choice }))}
        <div class="button-row phone-sort">
          <select aria-label="Sort by" @change=${(event: Event) => sort(Number(valueOf(event)))}>
            ${columns.map((column, index) => html`<option value=${index} .selected=${column === by}>${column.title}</option>`)}
          </select>
          <button @click=${() => sort(sorting.column)}>${descending ? 'Highest first' : 'Lowest first'}</button>
        </div>
      </header>
      ${table('Production', columns, shown.slice(0, MOST_ROWS), sorting)}
      ${
        shown.length > MOST_ROWS
          ? html`<p class="none muted">
              These are the first ${MOST_ROWS} of ${shown.length} rows. The CSV file has them all.
            </p>`
          : nothing
      }
    </section>`;
  }
}
