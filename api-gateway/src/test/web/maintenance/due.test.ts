import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { ItemStatus } from '../../../main/resources/web/api/models';
import { callForAttention, metersOf, workReport } from '../../../main/resources/web/maintenance/due';

const OIL: ItemStatus = {
  id: 'pump_oil',
  label: 'Pump oil',
  advice: '',
  status: 'due_soon',
  due_by: [],
  warning: null,
  since: '2026-01-01T00:00:00.000Z',
  last_done: null,
  hours: { used: 250, limit: 500 },
  gallons: { used: 900, limit: null },
  days: { used: 89.9, limit: 90 },
  feed_pressure: null,
};

test('an item shows the measures that have a limit, and never reads as used up before it is', () => {
  assert.deepEqual(
    metersOf(OIL).map(({ text }) => text),
    ['250.0 of 500 h', '89 of 90 days'],
  );
  assert.equal(metersOf({ ...OIL, hours: null, gallons: null }).length, 1);
});

test('the overview tells of what is due or warned of, and not of what is only nearly due', () => {
  const due: ItemStatus = { ...OIL, status: 'due', due_by: ['hours'], hours: { used: 512, limit: 500 } };

  assert.equal(callForAttention(OIL), null);
  assert.equal(callForAttention(due), 'Running time: 512.0 of 500 h.');
  assert.equal(callForAttention({ ...OIL, warning: 'It is clogging.' }), 'It is clogging.');
});

test('work done today is done now, and an empty note is left out', () => {
  const now = new Date(2026, 2, 10, 8).getTime();

  assert.deepEqual(workReport(' ', '2026-03-10', now), {});
  assert.deepEqual(workReport('5 µm', '2026-03-01', now), {
    note: '5 µm',
    time: new Date(2026, 2, 1, 12).toISOString(),
  });
});
