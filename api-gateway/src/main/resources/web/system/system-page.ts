import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import './opcua-card';
import { api } from '../api/client';
import type { Diagnostics, Health, Replica, SystemState } from '../api/models';
import { live } from '../live/live';
import { searchText, setQuery } from '../state/route';
import { session } from '../state/session';
import { matcher, sentence } from '../text/words';
import { searchBox } from '../ui/controls';
import { icon } from '../ui/icons';
import { Pages } from '../ui/paging';
import { Query } from '../ui/query';
import { empty } from '../ui/states';
import { table } from '../ui/table';
import { View } from '../ui/view';
import { LINK_COLUMNS, REPLACED_COLUMNS, SERVICE_COLUMNS } from './columns';
import { healthySummary, groupReplicas } from './replica-groups';

const PAGE_SIZE = 25;

const VERDICTS: Record<Health['status'], string> = {
  healthy: 'The system is healthy',
  degraded: 'The system is degraded',
  unhealthy: 'The system is unhealthy',
};

const soundness = (link: Diagnostics) => (link.link === 'up' ? (link.success_percent ?? 100) : -1);

@customElement('pm-system-page')
export class SystemPage extends View {
  private readonly system = new Query(this, { args: () => null, load: api.system, refreshMs: () => 5000 });
  private readonly pages = new Pages(this, PAGE_SIZE);

  protected override render() {
    return html`<h1>System</h1>
      ${this.system.render(
        (system) =>
          html`<div class="stack">
            ${this.verdict(system)}
            <section class="card flush">
              <h2>Services</h2>
              ${table('Services', SERVICE_COLUMNS, groupReplicas(system).present)}
            </section>
            ${session.isFleetAdmin ? html`<pm-opcua-card></pm-opcua-card>` : nothing} ${this.links(system.links)}
            ${this.replaced(groupReplicas(system).replaced)}
          </div>`,
      )}`;
  }

  private verdict(system: SystemState) {
    const { status, problems } = system;
    const healthy = status === 'healthy';
    return html`<section class="card verdict ${healthy ? '' : 'warning'}">
      ${icon(healthy ? 'ok' : 'warning')}
      <div>
        <h2>${VERDICTS[status]}</h2>
        ${healthy ? html`<p class="muted">${healthySummary(groupReplicas(system))}</p>` : nothing}
        ${problems.map((problem) => html`<p>${sentence(problem)}</p>`)}
      </div>
    </section>`;
  }

  private replaced(replicas: Replica[]) {
    return replicas.length === 0
      ? nothing
      : html`<section class="card flush">
          <header>
            <h2>Replaced lately</h2>
            <p class="muted">These have ended, as in a restart, and others do their work.</p>
          </header>
          ${table('Replaced lately', REPLACED_COLUMNS, replicas)}
        </section>`;
  }

  private links(links: Diagnostics[]) {
    const search = searchText();
    const matches = matcher(search);
    const found = links
      .filter(({ unit }) => matches(unit, live.fleet.nameOf(unit)))
      .sort((a, b) => soundness(a) - soundness(b));
    return html`<section class="card flush">
      <header>
        <h2>Links, worst first</h2>
        ${searchBox('Search links', search, (text) => setQuery({ search: text, page: null }))}
      </header>
      ${found.length > 0 ? this.pages.render(found, (page) => table('Links', LINK_COLUMNS, page)) : empty('search', 'No links to show')}
    </section>`;
  }
}
