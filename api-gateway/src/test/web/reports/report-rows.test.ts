import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { ProductionRow } from '../../../main/resources/web/api/models';
import { sorted, totalsBy } from '../../../main/resources/web/reports/report-rows';

const IDLE = { from: '', to: '', gallons: 0, litres: 0, hours: 0, runs: 0, alarms: 0, out_of_contact_seconds: 0 };

function row(unit: string, period: string, figures: Partial<ProductionRow> = {}): ProductionRow {
  return { ...IDLE, unit, name: unit, period, tds_mean: null, membrane_change_percent: null, ...figures };
}

const ROWS = [
  row('wm-10', '2026-01-01', { gallons: 10, hours: 1, tds_mean: 100, membrane_change_percent: -1 }),
  row('wm-10', '2026-02-01', { gallons: 30, hours: 3, tds_mean: 300, membrane_change_percent: -4 }),
  row('wm-10', '2026-03-01'),
  row('wm-9', '2026-01-01'),
];

test('totals weigh TDS by hours, and keep the last figure of the membrane', () => {
  assert.deepEqual(
    totalsBy(ROWS, 'unit').map((one) => [one.gallons, one.tds_mean, one.membrane_change_percent]),
    [
      [40, 250, -4],
      [0, null, null],
    ],
  );
});

test('numbers in names sort by size, and rows with no figure come last', () => {
  assert.equal(sorted(ROWS, 'name', false)[0]?.name, 'wm-9');
  assert.deepEqual(
    [true, false].map((down) => sorted(ROWS, 'tds_mean', down).map((one) => one.tds_mean)),
    [
      [300, 100, null, null],
      [100, 300, null, null],
    ],
  );
});
