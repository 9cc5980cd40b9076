import assert from 'node:assert/strict';
import { test } from 'node:test';
import { urgencyOf } from '../../../main/resources/web/live/urgency';
import { alarm, store, MODES, TestUnit } from './fixtures';

test('whatever is wrong now ranks above a critical alarm that has cleared', () => {
  const units = [
    new TestUnit('well'),
    new TestUnit('cleared'),
    new TestUnit('shelved'),
    new TestUnit('low'),
    new TestUnit('unreadable').scan(MODES.home, { unreadable: 1 }),
    new TestUnit('down').scan(null, { link: 'down' }),
    new TestUnit('critical'),
  ];
  const alarms = store(
    alarm('pressure', 1000, { unit: 'cleared', active: false }),
    alarm('pressure', 1000, { unit: 'down', active: false }),
    alarm('pressure', 900, { unit: 'shelved', shelving: 'timed' }),
    alarm('flush', 250, { unit: 'low' }),
    alarm('pressure', 900, { unit: 'critical', acked: true }),
  );

  assert.deepEqual(
    units.sort((a, b) => urgencyOf(b, alarms) - urgencyOf(a, alarms)).map(({ id }) => id),
    ['critical', 'down', 'unreadable', 'low', 'shelved', 'cleared', 'well'],
  );
});
