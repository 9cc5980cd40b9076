import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { api } from '../api/client';
import type { Alarm, AlarmAction } from '../api/models';
import { activationOf, isActive } from '../live/alarm-store';
import { live } from '../live/live';
import { changed } from '../state/changes';
import { clock } from '../state/clock';
import { session } from '../state/session';
import { capitalise } from '../text/words';
import { Action } from '../ui/action';
import { View } from '../ui/view';
import { alarmForm } from './alarm-form';
import { alarmText } from './alarm-text';
import { Drafts } from './drafts';
import { buttonsFor, type AlarmButton } from './alarm-buttons';
import { priorityMark, priorityOf } from './priority';
import { SHIFT_PAUSE_MS, LayoutShiftGuard } from './layout-shift-guard';

const STYLES: Partial<Record<AlarmAction, string>> = { acknowledge: 'primary', confirm: '', enable: '' };

const drafts = () => Drafts.of(live.alarms);

/** One alarm, with its advice and what can be done about it. */
@customElement('pm-alarm-item')
export class AlarmItem extends View {
  @property({ attribute: false }) alarm!: Alarm;
  /** It has left the list, and is only there for its open form. */
  @property({ type: Boolean }) keptForForm = false;
  @state() private pressIgnored = false;
  private readonly action = new Action(this);
  private readonly guard = new LayoutShiftGuard();
  private steadying: number | undefined;

  protected override render() {
    const { alarm } = this;
    const draft = drafts().get(alarm);
    const buttons = buttonsFor(alarm, {
      alarms: session.denial('alarms', alarm.unit),
      configure: session.denial('configure', alarm.unit),
    });
    const tone = `${priorityOf(alarm.severity).name} ${alarm.acked || !alarm.enabled ? '' : 'unacknowledged'}`;
    return html`<article class="card alarm ${tone}">
      ${priorityMark({ severity: alarm.severity, active: isActive(alarm) })} ${alarmText(alarm)}
      <div class="alarm-actions">${buttons.map((button) => this.button(button))}${this.note(buttons)}</div>
      ${
        draft
          ? alarmForm(
              alarm,
              draft,
              () => this.act(draft.action),
              () => this.closeForm(),
            )
          : nothing
      }
      ${
        this.keptForForm
          ? html`<p class="alarm-aside" role="status">
              This alarm has left the list. It stays here until you send or cancel what you were typing.
            </p>`
          : nothing
      }
      ${this.action.renderFailure()}
    </article>`;
  }

  /** Measures in an animation frame, so that the browser lays the page out once for all the alarms. */
  protected override updated(): void {
    requestAnimationFrame(() => this.isConnected && this.measure());
  }

  private button(button: AlarmButton) {
    const { action, obstacle } = button;
    return html`<button
      class="${STYLES[action] ?? 'quiet'} ${obstacle ? '' : 'offered'}"
      aria-disabled=${obstacle !== null || !this.guard.isSteady(clock.elapsed())}
      @click=${(click: MouseEvent) => this.press(button, click)}
    >
      ${capitalise(action)}
    </button>`;
  }

  /** The line is always there, so that the list keeps its height as the reasons change. */
  private note(buttons: AlarmButton[]) {
    const reasons = new Set(buttons.flatMap(({ obstacle }) => obstacle ?? []));
    return html`<p class="alarm-note ${this.pressIgnored ? 'failure' : ''}">
      ${this.pressIgnored ? 'The list moved. Read this alarm, then press again.' : [...reasons].join(' ')}
    </p>`;
  }

  private measure(): void {
    const place = {
      activation: activationOf(this.alarm),
      top: this.querySelector('.alarm-actions')?.getBoundingClientRect().top ?? 0,
      scrolled: scrollY,
      pageHeight: document.documentElement.scrollHeight,
    };
    if (this.guard.see(place, clock.elapsed())) {
      clearTimeout(this.steadying);
      this.steadying = setTimeout(() => this.requestUpdate(), SHIFT_PAUSE_MS + 20);
      this.requestUpdate();
    }
  }

  private press({ action, obstacle }: AlarmButton, click: MouseEvent): void {
    // Unshelve replaces Shelve, and Enable replaces Disable, so the second click of a double click would undo the first.
    if (obstacle || click.detail > 1) {
      return;
    }
    this.measure();
    this.pressIgnored = !this.guard.isSteady(clock.elapsed());
    if (this.pressIgnored) {
      return;
    }
    if (action === 'shelve' || action === 'comment' || action === 'disable') {
      drafts().open(this.alarm, action);
      changed();
      void this.updateComplete.then(() => this.querySelector<HTMLElement>('form select, form input')?.focus());
    } else {
      void this.act(action);
    }
  }

  private closeForm(): void {
    drafts().discard(this.alarm);
    changed();
  }

  private async act(action: AlarmAction): Promise<void> {
    const draft = drafts().sentWith(this.alarm, action);
    const text = draft?.text;
    const seen = draft?.action === action ? draft.seen : this.alarm;
    const details = {
      comment: text?.trim() || undefined,
      duration: (action === 'shelve' && draft?.duration) || undefined,
    };
    const done = await this.action.run(async () => live.alarms.putIfNewer(await api.actOnAlarm(seen, action, details)));
    if (draft && done && drafts().get(seen)?.text === text) {
      drafts().discard(seen);
    } else if (draft) {
      // The text is kept, and a second try is about the alarm as it is shown now.
      draft.seen = this.alarm;
    }
    changed();
  }
}
