import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { repeat } from 'lit/directives/repeat.js';
import './alarm-item';
import './alarm-rules';
import './alarm-statistics';
import type { Alarm } from '../api/models';
import { isCurrent, isSetAside, keyOf } from '../live/alarm-store';
import { live } from '../live/live';
import { route, searchText, setQuery } from '../state/route';
import { searchBox, segments, valueOf } from '../ui/controls';
import { Pages } from '../ui/paging';
import { empty, loading } from '../ui/states';
import { View } from '../ui/view';
import { Drafts } from './drafts';
import { searchAlarms } from './search';
import { setAsideTally } from './summary';

const PAGE_SIZE = 25;

const LISTS = [
  { label: 'Current', takes: isCurrent, none: 'No alarms', about: 'Nothing is active or waiting to be acknowledged.' },
  {
    label: 'Shelved',
    takes: isSetAside,
    none: 'Nothing is shelved',
    about: 'Shelved and suppressed alarms are listed here.',
  },
  {
    label: 'Disabled',
    takes: (alarm: Alarm) => !alarm.enabled,
    none: 'Nothing is disabled',
    about: 'Every alarm rule is in force.',
  },
];

const CHOICES = [...LISTS.map(({ label }) => label), 'Rules', 'Statistics'];

/** The alarms of the fleet, or of one unit. */
@customElement('pm-alarms-page')
export class AlarmsPage extends View {
  @property() unit: string | undefined;
  private readonly pages = new Pages(this, PAGE_SIZE);
  private focused: Element | null = null;

  protected override willUpdate(): void {
    this.focused = this.contains(document.activeElement) ? document.activeElement : null;
  }

  /** Restores the focus. An alarm that moves in the list is taken out and put back, which would end the user's typing. */
  protected override updated(): void {
    if (this.focused instanceof HTMLElement && document.activeElement === document.body) {
      this.focused.focus({ preventScroll: true });
    }
  }

  protected override render() {
    const alarms = live.alarms.all.filter((alarm) => !this.unit || alarm.unit === this.unit);
    const list = LISTS.find(({ label }) => label === this.chosen);
    const choices = [
      ...LISTS.map(({ label, takes }) => ({ value: label, label, count: alarms.filter(takes).length })),
      { value: 'Rules', label: 'Rules' },
      { value: 'Statistics', label: 'Statistics' },
    ];
    // A single unit has too few alarms to need a search, but it has many rules.
    const searchable = this.chosen === 'Rules' || (!!list && !this.unit);
    return html`
      <div class="toolbar">
        ${segments('Show', choices, this.chosen, (chosen) => this.show(chosen, searchText()))}
        ${this.chosen === 'Rules' && !this.unit ? this.unitChoice() : nothing}
        ${searchable ? searchBox('Search alarms', searchText(), (text) => this.show(this.chosen, text)) : nothing}
      </div>
      ${list ? this.list(list, alarms) : this.chosen === 'Rules' ? this.rules() : this.statistics()}
    `;
  }

  private get chosen(): string {
    return CHOICES.find((label) => label.toLowerCase() === route().query.get('show')) ?? 'Current';
  }

  private get ruledUnit(): string | undefined {
    return this.unit ?? (live.fleet.unit(route().query.get('unit')) ?? live.fleet.units[0])?.id;
  }

  private unitChoice() {
    const chosen = this.ruledUnit;
    return html`<label class="inline-field">
      Unit
      <select @change=${(event: Event) => setQuery({ unit: valueOf(event) })}>
        ${live.fleet.units.map(({ id, name }) => html`<option value=${id} .selected=${id === chosen}>${name}</option>`)}
      </select>
    </label>`;
  }

  private rules() {
    const unit = this.ruledUnit;
    return unit
      ? keyed(unit, html`<pm-alarm-rules .unit=${unit} .search=${searchText()}></pm-alarm-rules>`)
      : empty('fleet', 'No units');
  }

  private statistics() {
    return html`<pm-alarm-statistics .unit=${this.unit}></pm-alarm-statistics>`;
  }

  private list(list: (typeof LISTS)[number], alarms: Alarm[]) {
    if (!live.monitor.ready) {
      return loading();
    }
    const listed = Drafts.of(live.alarms)
      .listed(list.takes)
      .filter((alarm) => !this.unit || alarm.unit === this.unit);
    const found = searchAlarms(listed, this.unit ? '' : searchText(), (unit) => live.fleet.nameOf(unit));
    if (listed.length === 0) {
      return html`<div class="card">${this.nothingListed(list, alarms)}</div>`;
    }
    if (found.length === 0) {
      return html`<div class="card">${empty('search', 'No alarm matches')}</div>`;
    }
    const item = (alarm: Alarm) =>
      html`<pm-alarm-item role="listitem" .alarm=${alarm} .keptForForm=${!list.takes(alarm)}></pm-alarm-item>`;
    return this.pages.render(found, (page) => html`<div class="alarms" role="list">${repeat(page, keyOf, item)}</div>`);
  }

  /** The empty list shows a tick only if no alarm is set aside and none could be missing. */
  private nothingListed({ takes, none, about }: (typeof LISTS)[number], alarms: Alarm[]) {
    const doubt = live.monitor.alarmWarning;
    if (doubt) {
      return empty('question', doubt, 'None is known of.');
    }
    return takes === isCurrent && alarms.length > 0
      ? empty('bell', 'No current alarms', `Not listed here: ${setAsideTally(alarms).join(', ')}.`)
      : empty('ok', none, about);
  }

  private show(chosen: string, search: string): void {
    setQuery({ show: chosen === 'Current' ? null : chosen.toLowerCase(), search, page: null });
  }
}
