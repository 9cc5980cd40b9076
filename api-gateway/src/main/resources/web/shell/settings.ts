import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { testSound } from '../alarms/sound';
import type { Caller } from '../api/models';
import { live } from '../live/live';
import { preferences, type Measures, type Theme } from '../state/preferences';
import { session } from '../state/session';
import { Action } from '../ui/action';
import { segments, type Choice } from '../ui/controls';
import { icon } from '../ui/icons';
import { View } from '../ui/view';

const THEMES: Choice<Theme>[] = [
  { value: 'auto', label: 'Auto' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
];

const MEASURES: Choice<Measures>[] = [
  { value: 'us', label: 'US' },
  { value: 'metric', label: 'Metric' },
];

/** The menu of preferences, with who is logged in. Fires `log-in`. */
@customElement('pm-settings')
export class Settings extends View {
  @property({ attribute: false }) caller!: Caller;
  @state() private open = false;
  private readonly loggingOut = new Action(this);

  private readonly dismiss = (event: Event) => {
    const escape = event instanceof KeyboardEvent && event.key === 'Escape';
    if (escape || !event.composedPath().includes(this)) {
      this.open = false;
    }
  };

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('pointerdown', this.dismiss);
    addEventListener('keyup', this.dismiss);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener('pointerdown', this.dismiss);
    removeEventListener('keyup', this.dismiss);
  }

  protected override render() {
    return html`
      <button
        class="settings-button"
        aria-label="Settings"
        aria-expanded=${this.open}
        @click=${() => (this.open = !this.open)}
      >
        <span>${session.isDemo ? 'Demo' : this.caller.name}</span>${icon('sliders')}
      </button>
      ${this.open ? this.menu() : nothing}
    `;
  }

  private menu() {
    return html`<div class="settings-menu card">
      <div>
        <strong>${session.isDemo ? 'Demo, with simulated units' : this.caller.name}</strong>
        ${this.caller.grants.map(
          ({ roles, units }) => html`<p class="muted">${roles.join(', ')} on ${units?.join(', ') ?? 'all units'}</p>`,
        )}
      </div>
      <div class="setting">
        Units ${segments('Units', MEASURES, preferences.measures, (choice) => preferences.setMeasures(choice))}
      </div>
      <div class="setting">
        Theme ${segments('Theme', THEMES, preferences.theme, (choice) => preferences.setTheme(choice))}
      </div>
      <div class="setting">Alarm sound <button @click=${testSound}>${icon('sound')} Test sound</button></div>
      ${
        this.caller.source === 'file'
          ? html`<a class="button" href="#/password" @click=${() => (this.open = false)}>Change password</a>`
          : nothing
      }
      ${session.isDemo ? nothing : this.account()} ${this.loggingOut.renderFailure()}
    </div>`;
  }

  private account() {
    const logOut = () => this.loggingOut.run(() => live.pauseFor(() => session.logOut()));
    return this.caller.can_log_out
      ? html`<button @click=${logOut}>Log out</button>`
      : html`<button @click=${() => this.dispatchEvent(new Event('log-in'))}>Log in as a user</button>`;
  }
}
