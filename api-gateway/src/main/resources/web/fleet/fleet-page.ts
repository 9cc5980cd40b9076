import { html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import '../manage/first-unit';
import { live } from '../live/live';
import type { LiveUnit } from '../live/live-unit';
import { urgencyOf } from '../live/urgency';
import { serviceLabel } from '../service/service-text';
import { route, searchText, setQuery } from '../state/route';
import { session } from '../state/session';
import { measuredText } from '../text/measures';
import { matcher } from '../text/words';
import { searchBox } from '../ui/controls';
import { Pages } from '../ui/paging';
import { empty } from '../ui/states';
import { View } from '../ui/view';
import { identifyingWords } from '../unit/nameplate';
import { stateLabel } from '../unit/unit-state';
import { unitCard } from './unit-card';

const PAGE_SIZE = 50;

/** Up to this many units keep their places as cards. More become rows, the worst first. */
const MAX_CARDS = 12;

const FILTERS = [
  { label: 'All units', takes: () => true },
  { label: 'Running', takes: (unit: LiveUnit) => unit.isLive && (unit.step !== undefined || unit.isStarting) },
  { label: 'In alarm', takes: (unit: LiveUnit) => live.alarms.currentOf(unit.id).length > 0 },
  { label: 'Out of contact', takes: (unit: LiveUnit) => unit.isMissed },
] as const;

function worstFirst(units: LiveUnit[]): LiveUnit[] {
  return units
    .map((unit) => ({ unit, rank: urgencyOf(unit, live.alarms) }))
    .sort((a, b) => b.rank - a.rank)
    .map(({ unit }) => unit);
}

const nameOf = ({ label }: { label: string }) => label.toLowerCase().replaceAll(' ', '-');

const alarmTexts = (unit: LiveUnit) => live.alarms.currentOf(unit.id).map(({ message }) => measuredText(message));

@customElement('pm-fleet-page')
export class FleetPage extends View {
  private readonly pages = new Pages(this, PAGE_SIZE);

  private get filter(): (typeof FILTERS)[number] {
    const name = route().query.get('show');
    return FILTERS.find((filter) => nameOf(filter) === name) ?? FILTERS[0];
  }

  protected override render() {
    const { units } = live.fleet;
    if (units.length === 0 && session.isFleetAdmin) {
      return html`<pm-first-unit></pm-first-unit>`;
    }
    return html`
      <div class="page-head">
        <h1>Fleet</h1>
        ${searchBox('Search units', searchText(), (search) => this.show(search, this.filter))}
      </div>
      <div class="fleet-filters" role="group" aria-label="Show">
        ${FILTERS.map(
          (filter) =>
            html`<button aria-pressed=${filter === this.filter} @click=${() => this.show(searchText(), filter)}>
              <span>${filter.label}</span> <strong>${units.filter(filter.takes).length}</strong>
            </button>`,
        )}
      </div>
      ${this.list(units)}
    `;
  }

  private list(units: LiveUnit[]) {
    if (units.length === 0) {
      return empty('fleet', 'No units', 'There are none that you may see.');
    }
    const matches = matcher(searchText());
    const found = units
      .filter(this.filter.takes)
      .filter((unit) =>
        matches(
          unit.name,
          unit.id,
          ...identifyingWords(unit.summary),
          stateLabel(unit),
          serviceLabel(unit) ?? '',
          ...alarmTexts(unit),
        ),
      );
    if (found.length === 0) {
      const showAll = () => this.show('', FILTERS[0]);
      return empty('search', 'No unit matches', html`<button @click=${showAll}>Show all units</button>`);
    }
    const asRows = units.length > MAX_CARDS;
    return this.pages.render(
      asRows ? worstFirst(found) : found,
      (page) =>
        html`<ul class="units ${asRows ? 'rows' : ''}">
          ${repeat(page, (unit) => unit.id, unitCard)}
        </ul>`,
    );
  }

  private show(search: string, filter: (typeof FILTERS)[number]): void {
    setQuery({ search, show: filter === FILTERS[0] ? null : nameOf(filter), page: null });
  }
}
