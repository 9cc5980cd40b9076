import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { CleaningForecast } from '../../../main/resources/web/api/models';
import { forecastInWords } from '../../../main/resources/web/runs/forecast';

const NONE = { advice: '', date: null, earliest: null, latest: null, percent_per_month: null, days: 3 };
const may = (day: number) => new Date(2020, 4, day, 12).toISOString();
const words = (forecast: Partial<CleaningForecast>) => forecastInWords({ ...NONE, status: 'declining', ...forecast });

test('a date comes with its range, which may have no end', () => {
  assert.deepEqual(words({ date: may(15), earliest: may(5), latest: may(29) }), [
    'Cleaning due around 15 May 2020',
    'Probably between 5 May 2020 and 29 May 2020.',
  ]);
  assert.match(words({ date: may(15), earliest: may(5) })[1] ?? '', /not before 5 May 2020, and perhaps much later/);
  assert.deepEqual(words({ status: 'too_few_runs' }), ['Too few runs for a forecast', null]);
});
