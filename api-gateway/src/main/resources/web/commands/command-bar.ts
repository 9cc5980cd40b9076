import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import '../targets/start-target';
import '../ui/hold-button';
import type { LiveUnit } from '../live/live-unit';
import { serviceLabel } from '../service/service-text';
import { clock } from '../state/clock';
import { session } from '../state/session';
import { nextTarget } from '../targets/next-target';
import type { StartTarget } from '../targets/start-target';
import { formatMoment } from '../text/time';
import { icon } from '../ui/icons';
import { View } from '../ui/view';
import { canOfferWaitingStop, currentNotices, dismiss, lastAttempt, sendCommand } from './attempts';
import { canFlush } from './flush';
import type { Notice } from './notices';
import { commandObstacle, startObstacle } from './obstacles';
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
        ${stop ? this.waitingStop() : nothing} ${this.startTarget()}
      </div>
      <div class="bar-commands">
        <div class="other-commands">
          ${commands
            .filter((command) => command !== stop && !(command.name === 'flush' && canFlush(this.unit)))
            .map(({ name, label }) => this.button(name, label))}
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

  /** It is on show whenever Start can be pressed, so that nobody starts a run with a target that they have not seen. */
  private startTarget() {
    const { unit } = this;
    const mayStart = session.has('operate', unit.id) && !unit.step && !unit.isStarting && !serviceLabel(unit);
    return mayStart && this.offersTarget
      ? html`<pm-start-target .unit=${unit} @toggled=${() => this.requestUpdate()}></pm-start-target>`
      : nothing;
  }

  private get offersTarget(): boolean {
    const { targets, commands } = this.unit.profile;
    return targets.length > 0 && commands.some(({ name }) => name === 'start');
  }

  private button(name: string, label: string) {
    if (name === 'start') {
      return this.startButton(label);
    }
    return name === 'skip' ? this.skipButton(label) : this.holdButton(name, label);
  }

  /** It waits while a target is being typed, since the run would not get that one. */
  private startButton(label: string) {
    const { unit } = this;
    const until = (this.offersTarget && nextTarget(unit.id)) || undefined;
    const typing = this.querySelector<StartTarget>('pm-start-target')?.editing;
    return html`<pm-hold-button
      .label=${label}
      symbol="play"
      .obstacle=${startObstacle(unit) ?? (typing ? 'Target not set' : null)}
      @held=${() => sendCommand(unit, 'start', false, until)}
    ></pm-hold-button>`;
  }

  /** The commands of other profiles must be held down like Start, since any of them may start something. */
  private holdButton(name: string, label: string) {
    return html`<pm-hold-button
      .label=${label}
      .obstacle=${commandObstacle(this.unit)}
      @held=${() => sendCommand(this.unit, name)}
    ></pm-hold-button>`;
  }

  private skipObstacle(): string | null {
    const guarded = this.skipGuard.obstacle(this.unit, lastAttempt(this.unit), clock.elapsed());
    return commandObstacle(this.unit) ?? guarded;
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
