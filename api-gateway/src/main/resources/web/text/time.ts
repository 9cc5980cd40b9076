import { clock } from '../state/clock';

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

const timeOfDay = new Intl.DateTimeFormat('en-GB', { hour: '2-digit', minute: '2-digit', second: '2-digit' });
const day = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });
const dayAndYear = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', year: 'numeric' });

// Times are shown in the device's time zone.

export function formatTime(time: string | number): string {
  return timeOfDay.format(new Date(time));
}

export function formatDay(time: string | number): string {
  const date = new Date(time);
  return (date.getFullYear() === new Date(clock.now()).getFullYear() ? day : dayAndYear).format(date);
}

export function formatDateTime(time: string | number): string {
  return `${formatDay(time)}, ${formatTime(time)}`;
}

/** The time alone for today. */
export function formatMoment(time: string | number): string {
  return formatDay(time) === formatDay(clock.now()) ? formatTime(time) : formatDateTime(time);
}

export function secondsSince(time: string): number {
  return Math.max(0, clock.now() - Date.parse(time)) / 1000;
}

/** In its two largest units: `45 s`, `3 min 20 s`, `2 h 5 min`, `3 d 4 h`. */
export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  const parts = [
    [Math.floor(whole / 86_400), 'd'],
    [Math.floor(whole / 3600) % 24, 'h'],
    [Math.floor(whole / 60) % 60, 'min'],
    [whole % 60, 's'],
  ] as const;
  const first = parts.findIndex(([count]) => count > 0);
  const shown = first < 0 ? [] : parts.slice(first, first + 2).filter(([count]) => count > 0);
  return shown.map((part) => part.join('\u00a0')).join(' ') || '0\u00a0s';
}

const SECONDS_IN: Record<string, number> = { ms: 0.001, s: 1, m: 60, h: 3600, d: 86_400 };

/** Reads a duration as the API writes it, such as `90m`. */
export function secondsOf(duration: string): number {
  const [, count, unit = ''] = /^(\d+)([a-z]+)$/.exec(duration) ?? [];
  return Number(count) * (SECONDS_IN[unit] ?? NaN);
}

export function formatCountdown(seconds: number): string {
  const whole = Math.ceil(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}

/** The first instant after a date input's day, which a change to or from summer time makes 23 or 25 hours long. */
export function endOfDay(date: string): Date | null {
  const end = new Date(`${date}T00:00`);
  end.setDate(end.getDate() + 1);
  return /^\d{4}-\d\d-\d\d$/.test(date) && end.getUTCFullYear() <= 9999 ? end : null;
}

/** The value of a datetime-local input. */
export function localInputValue(time: number): string {
  return new Date(time - new Date(time).getTimezoneOffset() * MINUTE_MS).toISOString().slice(0, 19);
}
