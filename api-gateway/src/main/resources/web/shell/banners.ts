import { html, nothing } from 'lit';
import { join } from 'lit/directives/join.js';
import { priorityMark, priorityOf } from '../alarms/priority';
import { soundControl } from '../alarms/sound';
import { headlineAlarm, headline, tally } from '../alarms/summary';
import { isCurrent } from '../live/alarm-store';
import { live } from '../live/live';
import { icon } from '../ui/icons';

/** What the page cannot do or know just now. It wraps, and is never cut short. */
export function outageBanner() {
  const { lost, alarmWarning, outages } = live.monitor;
  if (lost) {
    return html`<div class="banner doubt" role="alert">
      ${icon('broken')}<span><strong>Connection lost.</strong> Nothing here is live. Reconnecting…</span>
    </div>`;
  }
  const warnings = [
    alarmWarning && html`<strong>${alarmWarning}.</strong> `,
    outages.commands && html`<strong>Commands are unavailable.</strong> Use the unit's own panel. `,
    outages.history && html`<strong>History is unavailable.</strong>`,
  ].filter(Boolean);
  return warnings.length > 0
    ? html`<div class="banner doubt" role="alert">${icon('warning')}<span>${warnings}</span></div>`
    : nothing;
}

/** It always takes the height of its usual contents, so that a new alarm moves nothing under the user's finger. */
export function alarmBanner() {
  const { all } = live.alarms;
  const first = headlineAlarm(all);
  const doubt = live.monitor.alarmWarning;
  const none = doubt ? 'Alarms unknown' : all.length > 0 ? 'No current alarms' : 'No alarms';
  const counts = tally(all).map((count) => html`<span>${count}</span>`);
  const solid = first && isCurrent(first) && !first.acked ? 'unacknowledged' : '';
  const tone = first ? `${priorityOf(first.severity).name} ${solid}` : doubt ? 'uncertain' : '';
  return html`<div class="banner alarm-banner ${tone}">
    <a href=${first && !isCurrent(first) ? '#/alarms?show=shelved' : '#/alarms'}>
      ${first ? priorityMark(first) : icon(doubt ? 'question' : all.length > 0 ? 'bell' : 'ok')}
      <span class="banner-words">
        <span class="banner-text" aria-live="assertive">
          ${first ? html`<strong>${live.fleet.nameOf(first.unit)}</strong> ${headline(first)}` : none}
        </span>
        <span class="banner-tally">${join(counts, ' · ')}</span>
      </span>
      ${icon('right')}
    </a>
    ${soundControl()}
  </div>`;
}
