import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { repeat } from 'lit/directives/repeat.js';
import { api } from '../api/client';
import type { FilterTrend, ItemStatus, LoggedService, Maintenance } from '../api/models';
import { runChart } from '../runs/run-chart';
import { clock } from '../state/clock';
import { preferences } from '../state/preferences';
import { session } from '../state/session';
import { measuredText, measureOf, quantity } from '../text/measures';
import { formatDateTime, formatDay } from '../text/time';
import { Action } from '../ui/action';
import { denialNote, figure, submitted } from '../ui/controls';
import { icon } from '../ui/icons';
import { Query } from '../ui/query';
import { amount } from '../ui/reading';
import { table, type Column } from '../ui/table';
import { View } from '../ui/view';
import { dateInputValue, metersOf, STATUS_LABELS, workReport } from './due';
import { feedLines } from './feed-lines';

@customElement('pm-maintenance-page')
export class MaintenancePage extends View {
  @property() unit = '';
  /** The item whose form is open. */
  @state() private reporting: string | null = null;
  private recording = new Action(this);
  private readonly maintenance = new Query(this, {
    args: () => this.unit,
    load: (unit) => api.maintenance(unit),
    refreshMs: () => 30_000,
  });

  protected override render() {
    return this.maintenance.render(
      (maintenance) =>
        html`<div class="stack">
          <div class="columns">
            ${repeat(
              maintenance.items,
              ({ id }) => id,
              (item) => this.card(item),
            )}
          </div>
          <p class="muted">
            The built-in intervals are usual trade values, not confirmed for this unit. Set those of its manual in the
            fleet file.
          </p>
          ${this.log(maintenance)}
        </div>`,
    );
  }

  private card(item: ItemStatus) {
    const { label, status, warning, advice, last_done: last, since, feed_pressure: feed } = item;
    return html`<section class="card upkeep-item">
      <header>
        <h2>${label}</h2>
        <span class="chip ${status === 'ok' ? '' : 'warning'}">
          ${icon(status === 'ok' ? 'ok' : status === 'due' ? 'warning' : 'clock')} ${STATUS_LABELS[status]}
        </span>
      </header>
      ${warning ? html`<p class="failure">${measuredText(warning)}</p>` : nothing}
      ${status !== 'ok' && advice ? html`<p>${measuredText(advice)}</p>` : nothing}
      ${metersOf(item).map(
        ({ label: name, text, share }) =>
          html`<label class="upkeep-meter">
            <span class="muted">${name}</span><span>${text}</span><progress .value=${share}></progress>
          </label>`,
      )}
      ${feed ? guard([feed, preferences.measures], () => this.feedPressure(feed)) : nothing}
      <p class="muted">
        ${
          last
            ? `Last done on ${formatDay(last.time)} by ${last.user}.`
            : `Never recorded. Counted from ${formatDay(since)}, when Permeate first saw this unit.`
        }
      </p>
      ${this.reporting === item.id ? this.form(item) : this.doneButton(item)}
    </section>`;
  }

  private feedPressure(feed: FilterTrend) {
    if (feed.status === 'no_data') {
      return html`<p class="muted">
        The trend of feed pressure begins once a run has made water for over two minutes.
      </p>`;
    }
    const pressure = (value: number | null) => amount(quantity(value, feed.unit, 1));
    return html`<dl class="figures">
        ${figure('Feed pressure', pressure(feed.current))} ${figure('When new', pressure(feed.baseline))}
        ${figure('Warns below', pressure(feed.warn_below))}
      </dl>
      ${feed.runs.length > 1 ? runChart(feedLines(feed), measureOf(feed.unit).unit, 1, 150) : nothing}`;
  }

  private doneButton({ id, label }: ItemStatus) {
    const denial = session.denial('operate', this.unit);
    return html`<div class="button-row">
      <button ?disabled=${denial !== null} aria-label="Mark as done: ${label}" @click=${() => this.open(id)}>
        ${icon('check')} Mark as done
      </button>
      ${denialNote(denial)}
    </div>`;
  }

  private form(item: ItemStatus) {
    const today = dateInputValue(clock.now());
    return html`<form class="upkeep-form" @submit=${(event: SubmitEvent) => void this.record(item, submitted(event))}>
      <label class="field">Done on <input name="day" type="date" min="2000-01-01" max=${today} value=${today} /></label>
      <label class="field grow">Note (optional) <input name="note" maxlength="500" autocomplete="off" /></label>
      <div class="button-row">
        <button class="primary" ?disabled=${this.recording.pending}>Add to the log</button>
        <button type="button" @click=${() => this.open(null)}>Cancel</button>
      </div>
      ${this.recording.renderFailure()}
    </form>`;
  }

  private log({ items, log }: Maintenance) {
    const columns: Column<LoggedService>[] = [
      { title: 'Done', cell: ({ time }) => formatDateTime(time) },
      { title: 'By', cell: ({ user }) => user },
      {
        title: 'Job',
        kind: 'wide',
        cell: ({ item, note }) =>
          html`${items.find(({ id }) => id === item)?.label ?? item}
          ${note ? html`<blockquote>${note}</blockquote>` : nothing}`,
      },
    ];
    return html`<section class="card flush">
      <h2>Service log</h2>
      ${log.length > 0 ? table('Service log', columns, log) : html`<p class="none muted">Nothing is recorded yet.</p>`}
    </section>`;
  }

  /** Each form has an action of its own, so that it never shows another's failure. */
  private open(item: string | null): void {
    this.reporting = item;
    this.recording = new Action(this);
  }

  private async record({ id }: ItemStatus, field: (name: string) => string): Promise<void> {
    const report = workReport(field('note'), field('day'), clock.now());
    if (await this.recording.run(() => api.recordMaintenance(this.unit, id, report))) {
      await this.maintenance.reload();
      this.reporting = this.reporting === id ? null : this.reporting;
    }
  }
}
