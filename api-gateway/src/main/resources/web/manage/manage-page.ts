import { html } from 'lit';
import './file-page';
import './people-card';
import './profiles-page';
import './revisions-page';
import './units-page';
import { route } from '../state/route';
import { session } from '../state/session';
import { empty } from '../ui/states';

const TABS = [
  { name: 'units', label: 'Units', content: html`<pm-manage-units></pm-manage-units>` },
  {
    name: 'people',
    label: 'People',
    content: html`<div class="stack">
      <pm-people-card kind="users"></pm-people-card><pm-people-card kind="tokens"></pm-people-card>
    </div>`,
  },
  { name: 'profiles', label: 'Profiles', content: html`<pm-manage-profiles></pm-manage-profiles>` },
  { name: 'file', label: 'Fleet file', content: html`<pm-manage-file></pm-manage-file>` },
  { name: 'revisions', label: 'Revisions', content: html`<pm-manage-revisions></pm-manage-revisions>` },
] as const;

export function managePage() {
  if (!session.isFleetAdmin) {
    return empty('lock', 'Managing the fleet needs the admin role on every unit');
  }
  const chosen = TABS.find(({ name }) => name === route().section) ?? TABS[0];
  return html`<div class="manage">
    <h1>Manage</h1>
    <nav class="tabs" aria-label="Manage">
      ${TABS.map(
        (tab) =>
          html`<a href="#/manage/${tab.name}" aria-current=${tab === chosen ? 'page' : 'false'}>${tab.label}</a>`,
      )}
    </nav>
    ${chosen.content}
  </div>`;
}
