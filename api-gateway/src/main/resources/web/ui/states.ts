import { html } from 'lit';
import { sentence } from '../text/words';
import { icon, type IconName } from './icons';

export function loading() {
  return html`<div class="state" role="status"><span class="spinner"></span>Loading…</div>`;
}

export function empty(symbol: IconName, title: string, advice: unknown = '') {
  return html`<div class="state">
    ${icon(symbol)}<strong>${title}</strong>
    <p>${advice}</p>
  </div>`;
}

export function failed(reason: string, retry?: () => void) {
  return html`<div class="state" role="alert">
    ${icon('warning')}<strong>This could not be loaded</strong>
    <p>${sentence(reason)} The page keeps trying.</p>
    ${retry && html`<button @click=${retry}>Try now</button>`}
  </div>`;
}

/** What went wrong, beside the control that it concerns. */
export function failureLine(text: string) {
  return html`<p class="failure" role="alert">${icon('warning')}${text}</p>`;
}
