import { html, nothing } from 'lit';
import type { Diagnostics, Replica } from '../api/models';
import { live } from '../live/live';
import { unitLink } from '../state/route';
import { formatBytes, formatNumber, NO_VALUE, quantity } from '../text/measures';
import { formatMoment } from '../text/time';
import { capitalise } from '../text/words';
import { icon } from '../ui/icons';
import { amount } from '../ui/reading';
import type { Column } from '../ui/table';

function condition(state: string, normal: boolean) {
  return html`<span class="chip ${normal ? '' : 'warning'}"
    >${icon(normal ? 'check' : 'warning')}${capitalise(state)}</span
  >`;
}

const measured = (value: number | null, unit: string, decimals = 0) =>
  value === null ? NO_VALUE : amount(quantity(value, unit, decimals));

const LAST_HEARD: Column<Replica> = { title: 'Last heard', kind: 'number', cell: ({ time }) => formatMoment(time) };

export const SERVICE_COLUMNS: Column<Replica>[] = [
  {
    title: 'Service',
    kind: 'wide',
    cell: ({ service, instance, problems }) =>
      html`<strong>${service}</strong>
        <span class="muted">${instance === service ? '' : instance}</span>
        ${problems.map((problem) => html`<small class="sub">${problem}</small>`)}`,
  },
  { title: 'State', cell: ({ state }) => condition(state, state === 'ready') },
  { title: 'Backlog', kind: 'number', cell: ({ lag }) => measured(lag, 'messages') },
  { title: 'Unsent scans', kind: 'number', cell: ({ spool_bytes: bytes }) => formatBytes(bytes) },
  { title: 'Clock error', kind: 'number', cell: ({ skew_ms: skew }) => measured(skew, 'ms') },
  LAST_HEARD,
];

export const REPLACED_COLUMNS: Column<Replica>[] = [
  {
    title: 'Service',
    kind: 'wide',
    cell: ({ service, instance }) => html`${service} <span class="muted">${instance}</span>`,
  },
  LAST_HEARD,
];

export const LINK_COLUMNS: Column<Diagnostics>[] = [
  {
    title: 'Unit',
    kind: 'wide',
    cell: ({ unit, endpoint, last_error: error, last_error_time: time }) =>
      html`<a href=${unitLink(unit)}>${live.fleet.nameOf(unit)}</a>
        ${endpoint ? html`<small class="muted sub">Through ${endpoint}</small>` : nothing}
        ${error ? html`<small class="muted sub">Last error${time ? ` at ${formatMoment(time)}` : ''}: ${error}</small>` : nothing}`,
  },
  { title: 'Link', cell: ({ link }) => condition(link, link === 'up') },
  { title: 'Success', kind: 'number', cell: (link) => measured(link.success_percent, '%', 1) },
  { title: 'Latency', kind: 'number', cell: (link) => measured(link.latency_ms, 'ms', 1) },
  { title: 'Slowest', kind: 'number', cell: (link) => measured(link.max_latency_ms, 'ms') },
  { title: 'Requests', kind: 'number', cell: ({ reads }) => formatNumber(reads) },
  { title: 'Reconnects', kind: 'number', cell: ({ reconnects }) => formatNumber(reconnects) },
];
