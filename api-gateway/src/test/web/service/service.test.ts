import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Caller, Service } from '../../../main/resources/web/api/models';
import { commandObstacle, startObstacle } from '../../../main/resources/web/commands/obstacles';
import { urgencyOf } from '../../../main/resources/web/live/urgency';
import { session } from '../../../main/resources/web/state/session';
import { alarm, at, store, TestUnit } from '../live/fixtures';

session.caller = { name: 'mate', grants: [{ roles: ['operate'] }] } as Caller;

const unitThatIs = (state: Service['state']) =>
  new TestUnit().told({ service: { state, reason: null, user: 'mate', since: at(0) } });

test('a lock-out is named as the obstacle, also with the link down', () => {
  assert.equal(startObstacle(unitThatIs('in_service')), null);
  assert.equal(startObstacle(unitThatIs('laid_up')), 'Laid up');
  assert.equal(commandObstacle(unitThatIs('locked_out').scan(null, { link: 'down' })), 'Locked out');
});

test('a protective alarm rules out a start and no other command', () => {
  const unit = new TestUnit().told({ protective_alarms: ['feed_pressure_low'] });

  assert.equal(startObstacle(unit), 'Protective alarm');
  assert.equal(commandObstacle(unit), null);
});

test('a unit that is laid up is not urgent for its link, but is for its alarms', () => {
  const withoutLink = (state: Service['state']) => unitThatIs(state).scan(null, { link: 'down' });

  assert.equal(urgencyOf(withoutLink('laid_up'), store()), 0);
  assert.equal(urgencyOf(withoutLink('locked_out'), store()), 700);
  assert.equal(urgencyOf(withoutLink('laid_up'), store(alarm('pump', 900))), 900);
});
