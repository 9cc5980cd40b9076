import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Schedule } from '../../../main/resources/web/api/models';
import { scheduleFacts, scheduleTitle } from '../../../main/resources/web/schedules/schedule-text';
import { clock } from '../../../main/resources/web/state/clock';
import { at } from '../live/fixtures';

const NOTHING = { at: null, days: null, zone: null, idle: null, until: null, when: null, skipped: null, last: null };
const FLUSH: Schedule = { ...NOTHING, id: 'a', command: 'flush', user: 'mate', saved: at(0), next: at(60) };

test('a schedule reads as a sentence', () => {
  assert.equal(scheduleTitle({ ...FLUSH, idle: '5d' }), 'Flush after 5\u00a0d without a run');
  assert.equal(scheduleTitle({ ...FLUSH, at: '07:00' }), 'Flush at 07:00 every day');
  assert.equal(
    scheduleTitle({ ...FLUSH, command: 'start', at: '07:00', days: ['mon', 'thu'] }),
    'Make water at 07:00 on Mon, Thu',
  );
});

test("its times are the device's, and a missed one says why", () => {
  clock.setServerTime(at(0));
  const last = { due: at(-60), result: 'missed', reason: 'The link was down.', command_id: null } as const;

  assert.deepEqual(scheduleFacts({ ...FLUSH, last }, ''), [
    ['Next', '13:01:00'],
    ['Last', 'Missed, 12:59:00. The link was down.'],
    ['Saved', 'by mate, 13:00:00'],
  ]);
});
