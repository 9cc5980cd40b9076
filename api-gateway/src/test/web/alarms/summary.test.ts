import assert from 'node:assert/strict';
import { test } from 'node:test';
import { headlineAlarm, headline, tally } from '../../../main/resources/web/alarms/summary';
import { alarm, AT_REST, store } from '../live/fixtures';

test('an active alarm is listed and named before one that has cleared, even if it is acknowledged', () => {
  const { all } = store(alarm('cleared', 1000, { active: false }), alarm('active', 900, { acked: true }));

  assert.deepEqual(
    all.map(({ id }) => id),
    ['active', 'cleared'],
  );
  assert.equal(headlineAlarm(all)?.id, 'active');
});

test('among active alarms, the banner names one that nobody has acknowledged', () => {
  assert.equal(headlineAlarm(store(alarm('known', 900, { acked: true }), alarm('new', 500)).all)?.id, 'new');
});

test('an active alarm behind a shelf is named, and whatever is set aside is counted', () => {
  const { all } = store(
    alarm('pressure', 900, { shelving: 'timed' }),
    alarm('tds', 700, { ...AT_REST, shelving: 'timed' }),
    alarm('hot', 1000, { enabled: false, retain: false, user: 'mate' }),
  );

  assert.equal(headline(headlineAlarm(all)!), 'Shelved, still active: pressure');
  assert.deepEqual(tally(all), ['2 shelved (1 active)', '1 disabled']);
});

test('a rule that has been removed is not counted as disabled', () => {
  const { all } = store(alarm('disk', 700), alarm('disk', 700, { ...AT_REST, enabled: false, user: 'system' }));

  assert.deepEqual(all, []);
});
