import { html, nothing } from 'lit';
import '../ui/hold-button';
import type { LiveUnit } from '../live/live-unit';
import { session } from '../state/session';
import { formatMoment } from '../text/time';
import { icon } from '../ui/icons';
import { sendCommand } from './attempts';
import { accepted, isOpen, statusTime } from './outcome';

const SHOWN = 4;

/** What anyone has asked of the unit lately, newest first. */
export function recentCommands(unit: LiveUnit) {
  const commands = unit.operation?.commands ?? [];
  return html`<section class="card recent-commands">
    <h2>Recent commands</h2>
    ${commands.length === 0 ? html`<p class="muted">None yet.</p>` : nothing}
    <ul>
      ${commands
        .slice(-SHOWN)
        .reverse()
        .map((command) => {
          const { symbol, title, detail } = accepted(unit, command);
          return html`<li>
            ${icon(symbol)}
            <p><strong>${title}</strong> <span class="muted">${detail}</span></p>
            <span class="muted">${command.user} · ${formatMoment(statusTime(command))}</span>
          </li>`;
        })}
    </ul>
    ${commands.some(isOpen) ? cancellation(unit) : nothing}
  </section>`;
}

function cancellation(unit: LiveUnit) {
  return html`<div class="cancellation">
    <p class="muted">
      Cancelling abandons the command, even a stop. It does not stop the machine.
      ${unit.operation?.target ? 'A run keeps its target, and a stop that is owed is sent again.' : nothing}
    </p>
    <pm-hold-button
      label="Cancel"
      .obstacle=${session.denial('operate', unit.id)}
      @held=${() => sendCommand(unit, 'cancel')}
    ></pm-hold-button>
  </div>`;
}
