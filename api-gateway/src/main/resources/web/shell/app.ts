import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import '../alarms/alarms-page';
import '../fleet/fleet-page';
import '../journal/journal-page';
import '../manage/password-page';
import '../reports/report-page';
import '../system/system-page';
import '../unit/unit-page';
import './login';
import { soundIfDue } from '../alarms/sound';
import { isUnacknowledged } from '../live/alarm-store';
import { live } from '../live/live';
import { managePage } from '../manage/manage-page';
import { route } from '../state/route';
import { session } from '../state/session';
import { capitalise } from '../text/words';
import { empty, failed, loading } from '../ui/states';
import { View } from '../ui/view';
import { alarmBanner, outageBanner } from './banners';
import { topBar } from './top-bar';

/** The frame around every page. */
@customElement('pm-app')
export class App extends View {
  /** Someone on a trusted network wants to log in for more roles. */
  @state() private loggingIn = false;

  constructor() {
    super();
    addEventListener('hashchange', () => scrollTo(0, 0));
  }

  protected override willUpdate(): void {
    soundIfDue();
  }

  protected override render() {
    if (session.caller === undefined) {
      return session.problem ? failed(session.problem) : loading();
    }
    if (session.caller === null || this.loggingIn) {
      return html`<pm-login .optional=${session.caller !== null} @done=${() => (this.loggingIn = false)}></pm-login>`;
    }
    return html`
      <button class="skip-link" @click=${() => this.querySelector('main')?.focus()}>Go to the content</button>
      <header class="masthead">
        ${topBar(session.caller, () => (this.loggingIn = true))} ${outageBanner()}
        ${live.monitor.ready ? alarmBanner() : nothing}
      </header>
      <main tabindex="-1">${this.page()}</main>
    `;
  }

  /** A tab in the background still shows that something needs acknowledging. */
  protected override updated(): void {
    const { page, unit } = route();
    const unacknowledged = live.alarms.all.filter(isUnacknowledged).length;
    const subject = !session.caller ? 'Log in' : unit ? live.fleet.nameOf(unit) : capitalise(page);
    const title = `${unacknowledged > 0 ? `(${unacknowledged}) ` : ''}${subject} · Permeate`;
    if (document.title !== title) {
      document.title = title;
    }
  }

  private page() {
    const { page, unit: id } = route();
    if (!live.fleet.loaded) {
      return live.monitor.problem ? failed(live.monitor.problem) : loading();
    }
    const unit = live.fleet.unit(id);
    if (unit) {
      // A page of its own for each unit, so that a press begun on one can never end on another.
      return keyed(unit, html`<pm-unit-page .unit=${unit}></pm-unit-page>`);
    }
    switch (page) {
      case 'fleet':
        return html`<pm-fleet-page></pm-fleet-page>`;
      case 'alarms':
        return html`<h1>Alarms</h1>
          <pm-alarms-page></pm-alarms-page>`;
      case 'journal':
        return html`<h1>Journal</h1>
          <pm-journal-page></pm-journal-page>`;
      case 'reports':
        return html`<pm-report-page></pm-report-page>`;
      case 'manage':
        return managePage();
      case 'password':
        return html`<pm-password-page></pm-password-page>`;
      case 'system':
        return html`<pm-system-page></pm-system-page>`;
      default:
        return empty(
          'question',
          id ? `There is no unit “${id}” that you may see` : 'There is no such page',
          html`<a href="#/">Go to the fleet</a>`,
        );
    }
  }
}
