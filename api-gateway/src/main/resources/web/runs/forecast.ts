import type { CleaningForecast } from '../api/models';
import { formatDay } from '../text/time';

/** A heading, and under it how sure the date is. */
export function forecastInWords({ status, date, earliest, latest }: CleaningForecast): [string, string | null] {
  if (!date || !earliest) {
    return [status === 'too_few_runs' ? 'Too few runs for a forecast' : 'No cleaning is forecast', null];
  }
  const [from, to] = [formatDay(earliest), latest && formatDay(latest)];
  const range = to ? `Probably between ${from} and ${to}.` : `Probably not before ${from}, and perhaps much later.`;
  return [`Cleaning due around ${formatDay(date)}`, from === to ? null : range];
}
