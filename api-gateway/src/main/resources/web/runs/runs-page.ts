import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { api, csv } from '../api/client';
import type { LoggedRun } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { unitLink } from '../state/route';
import { causeInWords } from '../text/causes';
import { formatNumber, NO_VALUE, quantity } from '../text/measures';
import { formatDateTime, formatDuration, MINUTE_MS, secondsSince } from '../text/time';
import { csvDownload } from '../ui/download';
import { Cursors } from '../ui/paging';
import { Query } from '../ui/query';
import { amount } from '../ui/reading';
import { empty } from '../ui/states';
import { table, type Column } from '../ui/table';
import { View } from '../ui/view';
import { isSeenRunning, outcomeOf } from './ending';

const PAGE_SIZE = 25;

/** For a row that only the gallons counter shows, this is how long the unit was not seen. */
const lengthOf = ({ started, ended }: LoggedRun) =>
  ended ? (Date.parse(ended) - Date.parse(started)) / 1000 : secondsSince(started);

/** Only a run that was followed live is known to have been started by someone. */
function startedBy(run: LoggedRun): string {
  if (run.source === 'scans' || run.source === 'counter') {
    return NO_VALUE;
  }
  if (run.start_cause?.startsWith('schedule:')) {
    return causeInWords(run.start_cause);
  }
  return run.initiated_by === 'external' ? 'Panel' : run.user;
}

@customElement('pm-runs-page')
export class RunsPage extends View {
  @property({ attribute: false }) unit!: LiveUnit;
  private readonly cursors = new Cursors(this);
  private readonly page = new Query(this, {
    args: () => ({ limit: PAGE_SIZE, cursor: this.cursors.current }),
    load: (params) => api.runs(this.unit.id, params),
    refreshMs: ({ cursor }) => (cursor ? null : 5000),
  });

  private readonly columns: Column<LoggedRun>[] = [
    { title: 'Started', cell: (run) => html`<a href=${this.trendLink(run)}>${formatDateTime(run.started)}</a>` },
    { title: 'By', cell: startedBy },
    {
      title: 'Length',
      kind: 'number',
      cell: (run) => (this.hasLength(run) ? formatDuration(lengthOf(run)) : NO_VALUE),
    },
    { title: 'Made', kind: 'number', cell: (run) => amount(quantity(run.gallons, 'gallons')) },
    { title: 'Mean TDS', kind: 'number', cell: ({ tds }) => amount(quantity(tds?.mean, 'PPM', 0)) },
    {
      title: 'TDS range',
      kind: 'number',
      cell: ({ tds }) => (tds ? `${formatNumber(tds.min, 0)}–${formatNumber(tds.max, 0)}` : NO_VALUE),
    },
    { title: 'Outcome', kind: 'wide', cell: (run) => this.outcome(run) },
  ];

  protected override render() {
    return html`<section class="card flush">
        <header>
          <h2>Run log</h2>
          ${csvDownload((form) => csv.runs(this.unit.id, form))}
        </header>
        ${this.page.render(({ runs }) =>
          runs.length > 0
            ? table('Runs', this.columns, runs)
            : empty(
                'drop',
                'No runs yet',
                'Each run is logged here, whether it is started from the console or the panel.',
              ),
        )}
      </section>
      ${this.page.result ? this.cursors.render(this.page.result.next) : nothing}`;
  }

  private hasLength(run: LoggedRun): boolean {
    return run.source !== 'counter' && (run.ended !== null || isSeenRunning(this.unit));
  }

  private outcome(run: LoggedRun) {
    if (run.source === 'counter') {
      return html`Made while out of contact
        <small class="muted sub"
          >By the water counter, some time before ${formatDateTime(run.ended ?? run.started)}</small
        >`;
    }
    const steps = run.steps.map(({ name, seconds }) => {
      const label = this.unit.profile.steps.find((step) => step.name === name)?.label ?? name;
      return seconds === null ? label : `${label} ${formatDuration(seconds)}`;
    });
    const notes = run.source === 'scans' ? ['Rebuilt from recorded readings', ...steps] : steps;
    const open = isSeenRunning(this.unit) ? 'Under way' : 'Under way when last seen';
    return html`${run.ended ? outcomeOf(run) : html`<strong>${open}</strong>`}
      <small class="muted sub">${notes.join(' · ')}</small>`;
  }

  private trendLink(run: LoggedRun): string {
    const end = run.ended && Date.parse(run.ended) + MINUTE_MS / 2;
    return unitLink(this.unit.id, 'trends', { span: Math.ceil(lengthOf(run) / 60 + 1) * MINUTE_MS, end });
  }
}
