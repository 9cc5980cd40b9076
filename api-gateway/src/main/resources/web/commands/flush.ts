import { html, nothing } from 'lit';
import '../ui/hold-button';
import type { Alarm } from '../api/models';
import { live } from '../live/live';
import type { LiveUnit } from '../live/live-unit';
import { route, unitLink } from '../state/route';
import { sendCommand } from './attempts';
import { startObstacle } from './obstacles';

/** A watermaker's flush has a card of its own, since a phone's command bar has no room for a fourth button. */
export function canFlush({ profile }: LiveUnit): boolean {
  return profile.watermaker && profile.commands.some(({ name }) => name === 'flush');
}

export function flushCard(unit: LiveUnit) {
  return html`<section class="card with-command">
    <div>
      <h2>Fresh-water flush</h2>
      <p class="muted">Rinses the membrane, and makes no water.</p>
    </div>
    ${flushButton(unit)}
  </section>`;
}

/** The flush that an alarm advises. Away from the unit's pages it is a link, since only they show how a command went. */
export function flushOffer(alarm: Alarm) {
  const unit = live.fleet.unit(alarm.unit);
  if (alarm.id !== 'flush_overdue' || !alarm.active || !unit || !canFlush(unit)) {
    return nothing;
  }
  return html`<div class="flush-offer">
    ${route().unit === unit.id ? flushButton(unit) : html`<a class="button" href=${unitLink(unit.id, 'alarms')}>Go to the unit to flush it</a>`}
  </div>`;
}

function flushButton(unit: LiveUnit) {
  return html`<pm-hold-button
    label="Flush"
    symbol="drop"
    .obstacle=${startObstacle(unit)}
    @held=${() => sendCommand(unit, 'flush')}
  ></pm-hold-button>`;
}
