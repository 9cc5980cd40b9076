import { html, nothing } from 'lit';
import { priorityMark, priorityOf } from '../alarms/priority';
import { headline, setAsideTally } from '../alarms/summary';
import { shortLabel } from '../diagram/instruments';
import { isActive } from '../live/alarm-store';
import { keyTags } from '../live/fleet';
import { live } from '../live/live';
import type { LiveUnit } from '../live/live-unit';
import { serviceLine } from '../service/service-notices';
import { unitLink } from '../state/route';
import { formatCountdown } from '../text/time';
import { figure } from '../ui/controls';
import { icon } from '../ui/icons';
import { readingText } from '../ui/reading';
import { identity, stateChip, unreadableText } from '../unit/unit-state';

export function unitCard(unit: LiveUnit) {
  const [worst] = live.alarms.currentOf(unit.id);
  const tone = worst?.active ? `alarmed ${priorityOf(worst.severity).name}` : '';
  const doubted = unit.isMissed || unit.unreadable > 0;
  return html`<li>
    <a class="unit-card ${tone} ${doubted ? 'out-of-touch' : ''}" href=${unitLink(unit.id)}>
      <div class="unit-name"><strong>${unit.name}</strong><span class="muted">${identity(unit)}</span></div>
      ${stateChip(unit)} ${stepTrack(unit)}
      <dl class="figures">
        ${keyTags(unit.profile).map((tag) => figure(shortLabel(unit.profile, tag), readingText(tag, unit.read(tag.name))))}
      </dl>
      <div class="unit-trouble">
        ${serviceLine(unit)} ${alarmLine(unit)}
        ${unit.unreadable > 0 ? html`<p class="unit-unreadable">${icon('question')} ${unreadableText(unit)}</p>` : nothing}
      </div>
    </a>
  </li>`;
}

function alarmLine(unit: LiveUnit) {
  const alarms = live.alarms.allOf(unit.id);
  const current = live.alarms.currentOf(unit.id);
  const worst = current[0] ?? alarms.find(isActive);
  const unknown = live.monitor.alarmWarning || unit.isOutOfTouch || unit.unreadable > 0;
  const none = [
    unknown ? 'Alarms unknown' : alarms.length > 0 ? 'No current alarms' : 'No alarms',
    ...setAsideTally(alarms),
  ];
  return html`<div class="unit-alarm">
    ${worst ? html`${priorityMark(worst)}<span>${headline(worst)}</span>` : html`<span class="muted">${none.join(' · ')}</span>`}
    ${current.length > 1 ? html`<span class="tally">+${current.length - 1}</span>` : nothing}
  </div>`;
}

/** One segment for each step of a run, filled if the run has been through it. */
function stepTrack(unit: LiveUnit) {
  const { steps } = unit.profile;
  const { progress, step } = unit;
  const percentNow = progress?.percent ?? (step?.timer ? 0 : 100);
  return html`<div class="step-track">
    ${steps.map((each) => {
      const percent = !unit.isStateKnown ? 0 : each === step ? percentNow : unit.hasPassed(each) ? 100 : 0;
      return html`<progress max="100" value=${percent} aria-hidden="true"></progress>`;
    })}
    <span>${progress ? formatCountdown(progress.secondsLeft) : ''}</span>
  </div>`;
}
