import { html, nothing } from 'lit';
import './settings';
import type { Caller } from '../api/models';
import { live } from '../live/live';
import { route } from '../state/route';
import { session } from '../state/session';
import { icon, type IconName } from '../ui/icons';

const PAGES: { page: string; label: string; symbol: IconName }[] = [
  { page: 'fleet', label: 'Fleet', symbol: 'fleet' },
  { page: 'alarms', label: 'Alarms', symbol: 'bell' },
  { page: 'journal', label: 'Journal', symbol: 'journal' },
  { page: 'reports', label: 'Reports', symbol: 'trend' },
  { page: 'manage', label: 'Manage', symbol: 'wrench' },
  { page: 'system', label: 'System', symbol: 'pulse' },
];

export function topBar(caller: Caller, logIn: () => void) {
  const here = route().unit ? 'fleet' : route().page;
  const { health } = live.monitor;
  return html`<div class="top-bar">
    <a class="brand" href="#/">${icon('drop')}<span>Permeate</span></a>
    <nav aria-label="Main">
      ${PAGES.filter(({ page }) => page !== 'manage' || session.isFleetAdmin).map(
        ({ page, label, symbol }) =>
          html`<a href="#/${page}" aria-current=${page === here ? 'page' : 'false'}>
            ${icon(symbol)}<span>${label}</span>
            ${
              page === 'system' && health !== 'healthy'
                ? html`<span class="flag" role="img" aria-label=${health} title="The system is ${health}">!</span>`
                : nothing
            }
          </a>`,
      )}
    </nav>
    ${connection()}
    <pm-settings .caller=${caller} @log-in=${logIn}></pm-settings>
  </div>`;
}

function connection() {
  const { lost, ready } = live.monitor;
  const state = lost ? 'Offline' : ready ? 'Live' : 'Connecting';
  return html`<span class="connection ${state.toLowerCase()}">${state}</span>`;
}
