import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import '../ui/hold-button';
import type { LiveUnit } from '../live/live-unit';
import { clock } from '../state/clock';
import { session } from '../state/session';
import { formatMoment } from '../text/time';
import { icon } from '../ui/icons';
import { View } from '../ui/view';
import { awaitsAnswer, canOfferWaitingStop, currentNotices, dismiss, lastAttempt, sendCommand } from './attempts';
import type { Notice } from './notices';
import { SkipGuard } from './skip-guard';

/** A unit's commands and how the last one went, fixed to the foot of the window. */
@customElement('pm-command-bar')
export class CommandBar extends View {
  @property({ attribute: false }) unit!: LiveUnit;
  private readonly skipGuard = new SkipGuard();

  /** Leaves room for the bar at the end of the page. A long reason makes the bar taller. */
  private readonly room = new ResizeObserver(() =>
    document.documentElement.style.setProperty('--command-bar', `${this.offsetHeight}px`),
  );

  override connectedCallback(): void {
    super.connectedCallback();
    this.room.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.room.disconnect();
    document.documentElement.style.removeProperty('--command-bar');
  }

  protected override render() {
    const { commands } = this.unit.profile;
    if (commands.length === 0) {
      return nothing;
    }
    const stop = commands.find(({ name }) => name === 'stop');
    return html`<section class="command-bar" aria-label="Commands">
      <div class="bar-notices">
        <div class="bar-outcome" role="status">${this.notices()}</div>
        ${stop ? this.waitingStop() : nothing}
      </div>
      <div class="bar-commands">
        <div class="other-commands">
          ${commands
            .filter((command) => command !== stop)
            .map(({ name, label }) => (name === 'skip' ? this.skipButton(label) : this.holdButton(name, label)))}
        </div>
        ${stop ? this.stopButton(stop.label) : nothing}
      </div>
    </section>`;
  }

  private notices() {
    const notices = currentNotices(this.unit);
    return notices.length > 0
      ? notices.map((item) => this.outcome(item))
      : html`<p class="bar-subject muted">Commands go to <strong>${this.unit.name}</strong></p>`;
  }

  private outcome(notice: Notice) {
    return html`<div class="outcome ${notice.tone}">
      ${icon(notice.symbol)}
      <p><strong>${notice.title}</strong> <time>${formatMoment(notice.time)}</time> <span>${notice.detail}</span></p>
      ${
        notice.source
          ? html`<button class="quiet" aria-label="Dismiss" @click=${() => dismiss(this.unit, notice)}>
              ${icon('close')}
            </button>`
          : nothing
      }
    </div>`;
  }

  private waitingStop() {
    const { unit } = this;
    if (!canOfferWaitingStop(unit) || session.denial('operate', unit.id)) {
      return nothing;
    }
    return html`<div class="waiting-stop">
      <button @click=${() => sendCommand(unit, 'stop', true)}>${icon('clock')} Wait for the link, then stop</button>
      <small class="muted">Until then, only the unit's panel can stop it.</small>
    </div>`;
  }

  /** What rules out every command but stop. */
  private obstacle(): string | null {
    const { unit } = this;
    const blind = unit.isLive ? null : 'No live data';
    return session.denial('operate', unit.id) ?? blind ?? (awaitsAnswer(unit) ? 'Awaiting an answer' : null);
  }

  /** Start must be held down. So must the commands of other profiles, since any of them may start something. */
  private holdButton(name: string, label: string) {
    const running = name === 'start' && (this.unit.step || this.unit.isStarting);
    return html`<pm-hold-button
      .label=${label}
      .symbol=${name === 'start' ? 'play' : undefined}
      .obstacle=${this.obstacle() ?? (running ? 'Run under way' : null)}
      @held=${() => sendCommand(this.unit, name)}
    ></pm-hold-button>`;
  }

  private skipObstacle(): string | null {
    const guarded = this.skipGuard.obstacle(this.unit, lastAttempt(this.unit), clock.elapsed());
    return this.obstacle() ?? guarded;
  }

  private skipButton(label: string) {
    const obstacle = this.skipObstacle();
    const skip = () => obstacle === null && this.skipObstacle() === null && sendCommand(this.unit, 'skip');
    return html`<button class="command" aria-disabled=${obstacle !== null} @click=${skip}>
      <span class="command-name">${icon('skip')} ${label}</span><small>${obstacle ?? this.unit.step?.label}</small>
    </button>`;
  }

  /** Only a missing role disables it: not stale data, a lost connection, another command or a tap just before. */
  private stopButton(label: string) {
    const { step, isFlushing, id } = this.unit;
    const denial = session.denial('operate', id);
    const hint = step && isFlushing ? `Ends ${step.label.toLowerCase()}` : 'One tap';
    return html`<button
      class="command primary stop"
      ?disabled=${denial !== null}
      @click=${() => sendCommand(this.unit, 'stop')}
    >
      <span class="command-name">${icon('stop')} ${label}</span><small>${denial ?? hint}</small>
    </button>`;
  }
}
