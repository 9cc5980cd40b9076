import { html, nothing } from 'lit';
import type { Alarm } from '../api/models';
import { flushOffer } from '../commands/flush';
import { isActive } from '../live/alarm-store';
import { live } from '../live/live';
import { serviceLine } from '../service/service-notices';
import { route, unitLink } from '../state/route';
import { measuredText } from '../text/measures';
import { formatDateTime, formatDuration, formatMoment, secondsSince } from '../text/time';
import { capitalise } from '../text/words';
import { priorityOf } from './priority';
import { alarmTitle } from './search';

/** What there is to read about an alarm. */
export function alarmText(alarm: Alarm) {
  return html`<div class="alarm-text">
    <h2>${alarmTitle(alarm)}</h2>
    <p class="alarm-facts">
      <a href=${unitLink(alarm.unit)}>${live.fleet.nameOf(alarm.unit)}</a>
      <span>${capitalise(priorityOf(alarm.severity).name)}</span>${since(alarm)}${states(alarm)}
    </p>
    ${route().unit ? nothing : serviceLine(live.fleet.unit(alarm.unit))}
    ${alarm.advice && alarm.retain ? html`<p class="alarm-advice">${measuredText(alarm.advice)}</p>` : nothing}
    ${flushOffer(alarm)} ${comment(alarm)}
  </div>`;
}

function since(alarm: Alarm) {
  const { active_since: time, retain } = alarm;
  const age = time && isActive(alarm) ? ` (${formatDuration(secondsSince(time))})` : '';
  return time ? html`<span>${retain ? 'Raised' : 'Last raised'} ${formatMoment(time)}${age}</span>` : nothing;
}

function states({ enabled, active, acked, retain, shelving, shelved_until: until, suppressed, quality }: Alarm) {
  const chip = (text: string, tone = '') => html`<span class="chip ${tone}">${text}</span>`;
  if (!enabled) {
    return chip('Disabled');
  }
  const shelf = shelving === 'timed' && until ? `Shelved until ${formatMoment(until)}` : 'Shelved until it clears';
  return [
    chip(active ? 'Active' : retain ? 'Cleared' : 'Not in alarm'),
    !retain ? nothing : acked ? chip('Acknowledged') : chip('Unacknowledged', 'solid'),
    shelving === 'unshelved' ? nothing : chip(shelf),
    suppressed ? chip('Suppressed') : nothing,
    quality === 'Good' ? nothing : chip('No reading to check it by', 'doubt'),
  ];
}

/** A comment that release 0.1.0 stored has no name or date, and may be about an earlier activation. */
function comment({ comment: text, comment_by: user, comment_at: time }: Alarm) {
  return text
    ? html`<blockquote>${text}</blockquote>
        <p class="comment-author">
          ${user && time ? `${user}, ${formatDateTime(time)}` : 'An older comment: the journal has its name and date'}
        </p>`
    : nothing;
}
