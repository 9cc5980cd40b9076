import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { ApiError } from '../api/http';
import { manage } from '../api/manage';
import { live } from '../live/live';
import { session } from '../state/session';
import { Action } from '../ui/action';
import { submitted } from '../ui/controls';
import { icon } from '../ui/icons';
import { View } from '../ui/view';

@customElement('pm-password-page')
export class PasswordPage extends View {
  @state() private changed = false;
  private readonly action = new Action(this);

  protected override render() {
    const field = (name: string, label: string, use: string) =>
      html`<label class="field">${label} <input name=${name} type="password" required autocomplete=${use} /></label>`;
    return html`<h1>Change your password</h1>
      <form class="card manage-form" @submit=${this.change}>
        ${field('current', 'Current password', 'current-password')} ${field('password', 'New password', 'new-password')}
        ${field('again', 'The new one again', 'new-password')}
        <p class="muted">Use at least 8 characters. Your other devices are logged out.</p>
        ${this.action.renderFailure()}
        ${this.changed ? html`<p class="success" role="status">${icon('ok')} Your password is changed.</p>` : nothing}
        <div class="button-row">
          <button class="primary" ?disabled=${this.action.pending}>Change the password</button>
        </div>
      </form>`;
  }

  /** The change ends this session too, so the page logs in again before anything else can notice. */
  private readonly change = async (event: SubmitEvent): Promise<void> => {
    const field = submitted(event);
    const [name, password] = [session.caller?.name ?? '', field('password')];
    this.changed = await this.action.run(async () => {
      if (password !== field('again')) {
        throw new ApiError('The two new passwords differ', 400, 'bad_request');
      }
      await manage.changePassword({ current_password: field('current'), password });
      await session.logIn(name, password);
      live.monitor.reopen();
    });
    if (this.changed) {
      this.querySelector('form')?.reset();
    }
  };
}
