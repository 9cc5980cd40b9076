import { apiUrl, request, type Params } from './http';
import type { Value } from './json';
import type * as Api from './models';
import { completeProfile } from './profile';

// The gateway waits 5 s for a command to be accepted, and 30 s for a stop. These are longer, so that its answer comes first.
const COMMAND_TIMEOUT_MS = 10_000;
const STOP_TIMEOUT_MS = 35_000;

const unitPath = (unit: string, ...rest: string[]) => `/units/${[unit, ...rest].map(encodeURIComponent).join('/')}`;
const get = <T>(path: string, params?: Params) => request<T>(apiUrl(path, params));
const post = <T>(path: string, body: object = {}) => request<T>(apiUrl(path), { method: 'POST', body });
const put = <T>(path: string, body: object, headers = {}) => request<T>(apiUrl(path), { method: 'PUT', body, headers });
const remove = <T = void>(path: string, headers = {}) => request<T>(apiUrl(path), { method: 'DELETE', headers });
const sentAt = (now: number) => ({ 'Sent-At': new Date(now).toISOString() });

/** Browsers offer crypto.randomUUID only over HTTPS, which a boat's network seldom has. */
function freshKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** The routes that the console calls, but for those of `./manage`. The build generates `./models` from the OpenAPI document. */
export const api = {
  session: () => get<Api.Caller>('/session'),
  logIn: (name: string, password: string) => post<Api.Caller>('/login', { name, password } satisfies Api.LoginRequest),
  logOut: () => post<void>('/logout'),

  health: () => request<Api.Health>('/api/health'),
  system: () => get<Api.SystemState>('/system'),
  opcUa: () => get<Api.OpcUaStatus>('/opcua'),
  trustCertificate: (thumbprint: string, trusted: boolean) =>
    request<Api.ClientCertificate>(apiUrl(`/opcua/trusted/${encodeURIComponent(thumbprint)}`), {
      method: trusted ? 'PUT' : 'DELETE',
    }),
  units: () => get<Api.UnitList>('/units'),
  profile: (unit: string) => get<Api.Profile>(unitPath(unit, 'profile')).then(completeProfile),

  /** A stop has no Sent-At, so that it is never refused because the page misjudged the gateway's clock. */
  command: (unit: string, name: string, now: number, wait: boolean, until?: Api.Until) =>
    request<Api.Acceptance>(apiUrl(unitPath(unit, 'commands')), {
      method: 'POST',
      body: (wait ? { name, wait } : { name, until }) satisfies Api.CommandRequest,
      headers: {
        'Idempotency-Key': freshKey(),
        ...(name === 'stop' ? {} : sentAt(now)),
      },
      timeoutMs: name === 'stop' ? STOP_TIMEOUT_MS : COMMAND_TIMEOUT_MS,
    }),
  writeTag: (unit: string, tag: string, value: Value, nearest: boolean) =>
    request<Api.Written>(apiUrl(unitPath(unit, 'tags', tag)), {
      method: 'PUT',
      body: (nearest ? { value, nearest } : { value }) satisfies Api.NewValue,
    }),

  setTarget: (unit: string, until: Api.Until, now: number) =>
    put<Api.Target>(unitPath(unit, 'run', 'until'), until, sentAt(now)),
  removeTarget: (unit: string, now: number) => remove(unitPath(unit, 'run', 'until'), sentAt(now)),
  /** A late lock-out does no harm, but a late lifting could undo someone else's. */
  setService: (unit: string, service: Api.ServiceRequest, now: number) =>
    put<Api.Service>(unitPath(unit, 'service'), service, service.state === 'in_service' ? sentAt(now) : {}),
  schedules: (unit: string) => get<Api.ScheduleList>(unitPath(unit, 'schedules')),
  saveSchedule: (unit: string, id: string, schedule: Api.ScheduleRequest) =>
    put<Api.Schedule>(unitPath(unit, 'schedules', id), schedule),
  deleteSchedule: (unit: string, id: string) => remove(unitPath(unit, 'schedules', id)),
  skipSchedule: (unit: string, id: string, skip: boolean) =>
    (skip ? post : remove)<Api.Schedule>(unitPath(unit, 'schedules', id, 'skip')),

  resumeSchedules: (unit: string) => post<Api.ScheduleList>(unitPath(unit, 'schedules', 'resume')),
  resumeAllSchedules: () => post<Api.ResumedUnits>('/schedules/resume'),

  alarms: () => get<Api.AlarmList>('/alarms', { set_aside: 'true' }),
  alarmRules: (unit: string) => get<Api.AlarmList>('/alarms', { unit, all: 'true' }),
  actOnAlarm: (seen: Api.Alarm, action: Api.AlarmAction, details: Api.AlarmActionDetails) =>
    post<Api.Alarm>(unitPath(seen.unit, 'alarms', seen.id, action), {
      ...details,
      event_id: seen.event_id ?? undefined,
    } satisfies Api.AlarmActionDetails),
  alarmStatistics: (unit?: string) => get<Api.AlarmStatistics>('/alarms/statistics', { unit }),

  history: (unit: string, params: Params) => get<Api.History>(unitPath(unit, 'history'), params),
  events: (params: Params) => get<Api.EventList>('/events', params),
  runs: (unit: string, params: Params) => get<Api.RunList>(unitPath(unit, 'runs'), params),
  production: (params: Params) => get<Api.ProductionRows>('/reports/production', params),
  membrane: (unit: string) => get<Api.Membrane>(unitPath(unit, 'membrane')),
  resetMembrane: (unit: string) => post<Api.Membrane>(unitPath(unit, 'membrane', 'reset')),
  maintenance: (unit: string, limit?: number) => get<Api.Maintenance>(unitPath(unit, 'maintenance'), { limit }),
  recordMaintenance: (unit: string, item: string, report: Api.WorkReport) =>
    post<Api.Maintenance>(unitPath(unit, 'maintenance', item, 'done'), report),

  faults: () => get<Api.SimulatedFault[]>('/simulator/faults'),
  simulated: (unit: string) => get<Api.SimulatedState>(`/simulator${unitPath(unit)}`),
  pressPanel: (unit: string, action: Api.PanelRequest['action']) =>
    post<unknown>(`/simulator${unitPath(unit, 'panel')}`, { action } satisfies Api.PanelRequest),
  setFault: (unit: string, name: string, on: boolean) =>
    post<unknown>(`/simulator${unitPath(unit, 'faults')}`, { name, on } satisfies Api.FaultRequest),
};

/** Addresses of files to download. */
export const csv = {
  history: (unit: string, params: Params) => apiUrl(unitPath(unit, 'history'), { ...params, format: 'csv' }),
  production: (params: Params) => apiUrl('/reports/production', { ...params, format: 'csv' }),
  events: (params: Params) => apiUrl('/events', { ...params, format: 'csv' }),
  runs: (unit: string, params: Params) => apiUrl(unitPath(unit, 'runs'), { ...params, format: 'csv' }),
};
