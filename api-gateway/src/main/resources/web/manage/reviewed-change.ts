import { html, nothing, type ReactiveControllerHost } from 'lit';
import { asApiError } from '../api/http';
import type { Terms } from '../api/manage';
import type { FleetUpdate } from '../api/models';
import { live } from '../live/live';
import { count } from '../text/words';
import { Action } from '../ui/action';
import { icon } from '../ui/icons';

const MOST_LISTED = 20;

type Send = (terms: Terms) => Promise<FleetUpdate>;

function list(items: string[]) {
  return html`<ul class="changes">
    ${items.slice(0, MOST_LISTED).map((item) => html`<li>${item}</li>`)}
    ${items.length > MOST_LISTED ? html`<li class="muted">And ${items.length - MOST_LISTED} more</li>` : nothing}
  </ul>`;
}

/** A change of the fleet in two steps: it shows what would happen, and then publishes just that or nothing. */
export class ReviewedChange {
  private action: Action;
  private open: { send: Send; preview: FleetUpdate; stopFailed: boolean } | null = null;
  private published: number | null = null;

  constructor(
    private readonly host: ReactiveControllerHost & HTMLElement,
    private readonly onPublished: () => unknown,
  ) {
    this.action = new Action(host);
  }

  get pending(): boolean {
    return this.action.pending;
  }

  async review(send: Send, preview = () => send({ preview: true })): Promise<void> {
    this.open = this.published = null;
    await this.action.run(async () => (this.open = { send, preview: await preview(), stopFailed: false }));
    await this.host.updateComplete;
    this.host.querySelector('.review, .failure')?.scrollIntoView({ block: 'nearest' });
  }

  /** Call it when what was reviewed is no longer what the form holds. */
  readonly cancel = (): void => {
    if (!this.pending) {
      this.open = this.published = null;
      this.action = new Action(this.host);
      this.host.requestUpdate();
    }
  };

  render() {
    if (this.published !== null) {
      return html`<p class="success" role="status">${icon('ok')} Published as revision ${this.published}.</p>`;
    }
    return this.open ? this.card(this.open.preview, this.open.stopFailed) : this.action.renderFailure();
  }

  private card({ changes, warnings, impact }: FleetUpdate, stopFailed: boolean) {
    const running = impact.runs_under_way;
    const active = impact.alarms_removed.filter((alarm) => alarm.active).length;
    const label = stopFailed ? 'Publish without the stop' : running.length > 0 ? 'Publish all the same' : 'Publish';
    return html`<section class="review" aria-label="What would change">
      <h2>${changes.length > 0 ? 'What would change' : 'Nothing would change'}</h2>
      ${list([...changes, ...warnings])}
      ${
        changes.length > 0
          ? html`<p class="muted">
              Scanning starts afresh on ${count(impact.units_rescanned.length, 'unit')}.
              ${count(impact.alarms_removed.length, 'alarm rule')} would
              go${active > 0 ? `, ${active} of them active` : ''}.
            </p>`
          : nothing
      }
      ${
        running.length > 0
          ? html`<p class="failure">
              ${icon('warning')} A run is under way on ${running.map((id) => live.fleet.nameOf(id)).join(', ')}. A run
              with a target is stopped before its unit is removed. Any other goes on, and then only the panel can stop
              it.
            </p>`
          : nothing
      }
      ${this.action.renderFailure()}
      <div class="button-row">
        ${
          changes.length > 0
            ? html`<button type="button" class="primary" ?disabled=${this.pending} @click=${() => this.publish()}>
                ${label}
              </button>`
            : nothing
        }
        <button type="button" ?disabled=${this.pending} @click=${this.cancel}>Cancel</button>
      </div>
    </section>`;
  }

  private async publish(): Promise<void> {
    const { open } = this;
    if (!open) {
      return;
    }
    const { revision, impact } = open.preview;
    const terms = { revision, force: impact.runs_under_way.length > 0, abandon: open.stopFailed };
    const done = await this.action.run(async () => {
      try {
        this.published = (await open.send(terms)).revision;
      } catch (failure) {
        open.stopFailed = asApiError(failure).code === 'stop_owed';
        throw failure;
      }
    });
    if (done) {
      this.open = null;
      await live.monitor.loadFleet().catch(() => {});
      this.onPublished();
    }
  }
}
