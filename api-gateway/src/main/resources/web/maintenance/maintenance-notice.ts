import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { api } from '../api/client';
import { unitLink } from '../state/route';
import { icon } from '../ui/icons';
import { Query } from '../ui/query';
import { View } from '../ui/view';
import { callForAttention, STATUS_LABELS } from './due';

/** What is due, for a unit's overview. It is empty while history is away, which a banner says. */
@customElement('pm-maintenance-notice')
export class MaintenanceNotice extends View {
  @property() unit = '';
  private readonly maintenance = new Query(this, {
    args: () => this.unit,
    load: (unit) => api.maintenance(unit, 1),
    refreshMs: () => 30_000,
  });

  protected override render() {
    const items = this.maintenance.outdated ? [] : (this.maintenance.result?.items ?? []);
    return items.map((item) => {
      const reason = callForAttention(item);
      return reason === null
        ? nothing
        : html`<a class="upkeep-notice" href=${unitLink(this.unit, 'maintenance')}>
            ${icon('warning')}
            <span><strong>${item.label}: ${STATUS_LABELS[item.status].toLowerCase()}.</strong> ${reason}</span>
            ${icon('right')}
          </a>`;
    });
  }
}
