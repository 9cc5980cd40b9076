import { html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import './alarm-item';
import { api } from '../api/client';
import { keyOf } from '../live/alarm-store';
import { live } from '../live/live';
import { Query } from '../ui/query';
import { empty } from '../ui/states';
import { View } from '../ui/view';
import { searchAlarms } from './search';

/** Every alarm rule of a unit, in alarm or not, so that one can be shelved or disabled before maintenance. */
@customElement('pm-alarm-rules')
export class AlarmRules extends View {
  @property() unit = '';
  @property() search = '';
  private readonly rules = new Query(this, { args: () => this.unit, load: api.alarmRules, refreshMs: () => 30_000 });

  protected override render() {
    return this.rules.render(({ alarms }) => {
      const rules = alarms.map((rule) => live.alarms.latest(rule)).sort((a, b) => a.id.localeCompare(b.id));
      if (rules.length === 0) {
        return html`<div class="card">${empty('question', 'The alarm rules of this unit are not known yet')}</div>`;
      }
      const found = searchAlarms(rules, this.search, (unit) => live.fleet.nameOf(unit));
      return found.length === 0
        ? html`<div class="card">${empty('search', 'No rule matches')}</div>`
        : html`<div class="alarms" role="list">
            ${repeat(found, keyOf, (rule) => html`<pm-alarm-item role="listitem" .alarm=${rule}></pm-alarm-item>`)}
          </div>`;
    });
  }
}
