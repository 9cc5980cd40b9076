import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import '../alarms/alarms-page';
import '../commands/command-bar';
import '../journal/journal-page';
import '../maintenance/maintenance-page';
import '../manage/parameters-page';
import '../runs/membrane-page';
import '../runs/runs-page';
import '../schedules/schedules-page';
import '../simulator/simulator-page';
import '../tags/tag-table';
import '../trends/trends-page';
import './overview';
import { live } from '../live/live';
import type { LiveUnit } from '../live/live-unit';
import { hasMaintenance } from '../maintenance/due';
import { protectiveNotice, serviceNotice } from '../service/service-notices';
import { fleetLink, route, unitLink } from '../state/route';
import { session } from '../state/session';
import { formatDuration, formatMoment, secondsSince } from '../text/time';
import { sentence } from '../text/words';
import { icon } from '../ui/icons';
import { empty, loading } from '../ui/states';
import { View } from '../ui/view';
import { identity, stateChip, unreadableText } from './unit-state';

interface Tab {
  name: string;
  label: string;
  content: (unit: LiveUnit) => unknown;
  only?: (unit: LiveUnit) => boolean;
}

const isWatermaker = (unit: LiveUnit) => unit.profile.watermaker;

const TABS: Tab[] = [
  { name: 'overview', label: 'Overview', content: (unit) => html`<pm-overview .unit=${unit}></pm-overview>` },
  { name: 'alarms', label: 'Alarms', content: (unit) => html`<pm-alarms-page .unit=${unit.id}></pm-alarms-page>` },
  {
    name: 'schedules',
    label: 'Schedules',
    only: (unit) => unit.profile.targets.length > 0,
    content: (unit) => html`<pm-schedules-page .unit=${unit}></pm-schedules-page>`,
  },
  { name: 'trends', label: 'Trends', content: (unit) => html`<pm-trends-page .unit=${unit}></pm-trends-page>` },
  {
    name: 'runs',
    label: 'Runs',
    only: isWatermaker,
    content: (unit) => html`<pm-runs-page .unit=${unit}></pm-runs-page>`,
  },
  {
    name: 'membrane',
    label: 'Membrane',
    only: isWatermaker,
    content: (unit) =>
      html`<pm-membrane-page
        .unit=${unit.id}
        .cleanAtPercent=${unit.profile.runs?.clean_at_percent}
      ></pm-membrane-page>`,
  },
  {
    name: 'maintenance',
    label: 'Maintenance',
    only: (unit) => hasMaintenance(unit.profile),
    content: (unit) => html`<pm-maintenance-page .unit=${unit.id}></pm-maintenance-page>`,
  },
  { name: 'journal', label: 'Journal', content: (unit) => html`<pm-journal-page .unit=${unit.id}></pm-journal-page>` },
  {
    name: 'tags',
    label: 'Tags',
    only: isWatermaker,
    content: (unit) => html`<pm-tag-table .unit=${unit}></pm-tag-table>`,
  },
  {
    name: 'parameters',
    label: 'Parameters',
    only: (unit) => Object.keys(unit.profile.parameters).length > 0,
    content: (unit) => html`<pm-parameters-page .unit=${unit.id}></pm-parameters-page>`,
  },
  {
    name: 'simulator',
    label: 'Simulator',
    only: () => session.isDemo,
    content: (unit) => html`<pm-simulator-page .unit=${unit}></pm-simulator-page>`,
  },
];

/** A unit's heading, tabs and command bar. Nothing on these pages is modal, since that would put Stop out of reach. */
@customElement('pm-unit-page')
export class UnitPage extends View {
  @property({ attribute: false }) unit!: LiveUnit;
  private shownTab: string | undefined;

  protected override render() {
    const { unit } = this;
    const tabs = TABS.filter((tab) => tab.only?.(unit) ?? true);
    const chosen = tabs.find((tab) => tab.name === route().tab);
    const alarms = live.alarms.currentOf(unit.id).length;
    return html`
      <div class="unit-head">
        <div class="unit-title">
          <a class="back" href=${fleetLink()} aria-label="Back to the fleet">${icon('left')}</a>
          <h1>${unit.name}</h1>
          ${stateChip(unit)}<span class="muted">${identity(unit)}</span>
        </div>
        <nav class="tabs" aria-label="Unit">
          ${tabs.map(
            (tab) =>
              html`<a href=${unitLink(unit.id, tab.name)} aria-current=${tab === chosen ? 'page' : 'false'}>
                ${tab.label}
                ${tab.name === 'alarms' && alarms > 0 ? html`<span class="tally">${alarms}</span>` : nothing}
              </a>`,
          )}
        </nav>
      </div>
      <pm-command-bar .unit=${unit}></pm-command-bar>
      ${serviceNotice(unit)} ${protectiveNotice(unit)} ${unit.isMissed ? this.contactNotice() : nothing}
      ${unit.unreadable > 0 ? this.unreadableNotice() : nothing} ${this.content(chosen)}
    `;
  }

  /** A tab is drawn only once the stream is ready, because it needs the gateway's time from it. */
  private content(tab: Tab | undefined) {
    if (!tab) {
      return empty('question', 'This unit has no such page');
    }
    return live.monitor.ready || live.monitor.lost ? tab.content(this.unit) : loading();
  }

  /** On a phone the chosen tab may lie beyond the edge. */
  protected override updated(): void {
    if (this.shownTab !== route().tab) {
      this.shownTab = route().tab;
      this.querySelector('.tabs [aria-current=page]')?.scrollIntoView({ block: 'nearest', inline: 'center' });
    }
  }

  private unreadableNotice() {
    return html`<div class="notice doubt">
      ${icon('question')}
      <p><strong>${unreadableText(this.unit)}.</strong> Alarms that depend on such a value are not being checked.</p>
    </div>`;
  }

  private contactNotice() {
    const { contact, error, lastGoodTime } = this.unit;
    return html`<div class="notice doubt">
      ${icon('broken')}
      <p>
        <strong role="alert"
          >${contact === 'down' ? 'The link to this unit is down.' : 'These values are stale.'}</strong
        >
        ${contact === 'down' && error ? sentence(error) : nothing}
        ${
          lastGoodTime
            ? `Last heard at ${formatMoment(lastGoodTime)}, ${formatDuration(secondsSince(lastGoodTime))} ago.`
            : nothing
        }
        The unit may be running: go by its own panel.
      </p>
    </div>`;
  }
}
