import { html, nothing } from 'lit';
import { live } from '../live/live';
import { changed } from '../state/changes';
import { clock } from '../state/clock';
import { icon } from '../ui/icons';
import { Annunciator } from './annunciator';
import { priorityOf } from './priority';
import { Speaker } from './speaker';

/** Critical has four beeps, and each lower priority one fewer. */
const MOST_BEEPS = 4;

const annunciator = new Annunciator();
const speaker = new Speaker();

/** Sounds a signal if one is due. Call it at every change. */
export function soundIfDue(): void {
  annunciator.follow(live.alarms.all);
  const severity = speaker.state === 'allowed' ? annunciator.takeSignal(clock.elapsed()) : null;
  if (severity !== null) {
    speaker.beep(MOST_BEEPS + 1 - priorityOf(severity).number);
  }
}

export async function testSound(): Promise<void> {
  await speaker.allow();
  speaker.beep(MOST_BEEPS);
}

/** For the alarm banner: Silence, or why there is no sound. */
export function soundControl() {
  if (speaker.state === 'absent') {
    return html`<span class="sound-control">${icon('mute')} No sound in this browser</span>`;
  }
  if (speaker.state === 'blocked') {
    // The button needs no handler: any click lets the browser play sound, and `Speaker` listens for them all.
    return html`<button class="sound-control blocked">
      <strong>Sound blocked</strong> <small>Tap to allow</small>
    </button>`;
  }
  if (annunciator.state === 'sounding') {
    return html`<button class="sound-control" @click=${silence}>${icon('sound')} Silence</button>`;
  }
  return annunciator.state === 'silenced' ? html`<span class="sound-control">${icon('mute')} Silenced</span>` : nothing;
}

/** Ignores the second click of a double click, since this button replaces the one that allows sound. */
function silence(click: MouseEvent): void {
  if (click.detail <= 1) {
    annunciator.silence();
    changed();
  }
}
