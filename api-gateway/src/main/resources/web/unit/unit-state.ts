import { html } from 'lit';
import type { LiveUnit } from '../live/live-unit';
import { count } from '../text/words';
import { icon } from '../ui/icons';

/** What the unit is doing, or why that is not known. */
export function stateLabel(unit: LiveUnit): string {
  switch (unit.contact) {
    case 'waiting':
      return 'Waiting for data';
    case 'down':
      return unit.isDormant ? 'Laid up, no link' : 'Link down';
    case 'stale':
      return 'Stale';
    case 'live':
      return unit.isStateKnown ? activity(unit) : 'State not known';
  }
}

function activity(unit: LiveUnit): string {
  const { step, mode, profile } = unit;
  if (step || unit.isStarting) {
    return step?.label ?? 'Starting';
  }
  if (mode === undefined) {
    return 'Link up';
  }
  // Outside a run the mode is the name of the panel's screen.
  const screen = profile.tags.find((tag) => tag.name === profile.runs?.mode_tag)?.states[mode];
  return unit.isIdle ? 'Standby' : (screen ?? `Mode ${mode}`);
}

export function stateChip(unit: LiveUnit) {
  const unknown = unit.isLive && !unit.isStateKnown;
  const running = unit.isStateKnown && (unit.step || unit.isStarting);
  const symbol = unit.isOutOfTouch ? icon('broken') : unknown ? icon('question') : html`<span class="dot"></span>`;
  return html`<span class="chip state-chip ${unit.isMissed || unknown ? 'doubt' : running ? 'solid' : ''}">
    ${symbol}<span>${stateLabel(unit)}</span>
  </span>`;
}

/** For a unit whose link is up. */
export function unreadableText({ unreadable }: LiveUnit): string {
  return `${count(unreadable, 'value')} cannot be read`;
}

/** What tells it apart, besides its name. */
export function identity({ summary: { id, name, site } }: LiveUnit): string {
  return [id === name ? '' : id, site === 'default' ? '' : site].filter(Boolean).join(' · ');
}
