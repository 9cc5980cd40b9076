import { html, nothing } from 'lit';
import { alarmTitle } from '../alarms/search';
import { live } from '../live/live';
import type { LiveUnit } from '../live/live-unit';
import { humanise } from '../text/words';
import { icon } from '../ui/icons';
import { serviceLabel, whoAndWhy } from './service-text';

/** A lock-out or lay-up in one line, for lists. */
export function serviceLine(unit: LiveUnit | undefined) {
  const label = unit && serviceLabel(unit);
  return label
    ? html`<p class="service-line">
        ${icon('lock')}<span><strong>${label}</strong> ${whoAndWhy(unit)}</span>
      </p>`
    : nothing;
}

/** The same at the head of each of the unit's pages. */
export function serviceNotice(unit: LiveUnit) {
  const label = serviceLabel(unit);
  if (!label) {
    return nothing;
  }
  return html`<div class="notice out-of-service" role="status">
    ${icon('lock')}
    <p>
      <strong>${label}</strong> ${whoAndWhy(unit)}
      <span class="sub muted">
        Only Stop works from here. Its own panel can still start it.
        ${unit.isDormant ? 'Its link is down, so nothing here is live.' : nothing}
      </span>
    </p>
  </div>`;
}

export function protectiveNotice(unit: LiveUnit) {
  const titles = unit.protectiveAlarms.map((id) => {
    const alarm = live.alarms.allOf(unit.id).find((each) => each.id === id);
    return html`<span class="sub">${alarm ? alarmTitle(alarm) : humanise(id)}</span>`;
  });
  return titles.length > 0
    ? html`<div class="notice protective" role="status">
        ${icon('warning')}
        <p><strong>No run can start while a protective alarm is active.</strong> ${titles}</p>
      </div>`
    : nothing;
}
