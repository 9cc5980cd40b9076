import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Drafts } from '../../../main/resources/web/alarms/drafts';
import { buttonsFor, shelvesFor } from '../../../main/resources/web/alarms/alarm-buttons';
import { LayoutShiftGuard } from '../../../main/resources/web/alarms/layout-shift-guard';
import type { Alarm } from '../../../main/resources/web/api/models';
import { isCurrent } from '../../../main/resources/web/live/alarm-store';
import { alarm, AT_REST, store } from '../live/fixtures';

const ALLOWED = { alarms: null, configure: null };
const possible = (subject: Alarm) =>
  buttonsFor(subject, ALLOWED).flatMap(({ action, obstacle }) => (obstacle ? [] : action));

test('a rule that is not in alarm can be shelved or disabled', () => {
  assert.deepEqual(possible(alarm('tds', 700, AT_REST)), ['shelve', 'disable']);
});

test('"Until it clears" is offered only while the alarm is active', () => {
  const offered = (active: boolean) => shelvesFor(alarm('tds', 700, { active })).some(({ duration }) => !duration);
  assert.deepEqual([offered(true), offered(false)], [true, false]);
});

test('whatever cannot be done has its reason', () => {
  const reasons = buttonsFor(alarm('tds', 700), { alarms: null, configure: 'Needs the configure role' });
  assert.deepEqual(
    reasons.flatMap(({ obstacle }) => obstacle ?? []),
    ['Acknowledge it before you confirm it.', 'Disable: needs the configure role.'],
  );
});

test('an alarm stays in its list for its draft, whoever shelves or confirms it', () => {
  const raised = alarm('tds', 700);
  const alarms = store(raised);
  const drafts = Drafts.of(alarms);
  drafts.open(raised, 'comment');
  drafts.get(raised)!.text = 'Probe fouled';

  alarms.put({ ...raised, shelving: 'timed' });
  assert.deepEqual(
    drafts.listed(isCurrent).map(({ shelving }) => shelving),
    ['timed'],
  );
  alarms.put({ ...raised, ...AT_REST });
  assert.deepEqual(
    drafts.listed(isCurrent).map(({ retain }) => retain),
    [false],
  );
  assert.equal(drafts.get(raised)?.text, 'Probe fouled');
  assert.equal(Drafts.of(store(raised)).get(raised), undefined);

  drafts.discard(raised);
  assert.deepEqual(drafts.listed(isCurrent), []);
});

test('a comment goes with any action, and the reason for a shelf only with the shelf', () => {
  const raised = alarm('tds', 700);
  const drafts = Drafts.of(store(raised));
  drafts.open(raised, 'comment');
  drafts.get(raised)!.text = 'Probe fouled';
  assert.equal(drafts.sentWith(raised, 'confirm')?.text, 'Probe fouled');

  drafts.open(raised, 'shelve');
  assert.equal(drafts.sentWith(raised, 'acknowledge'), undefined);
  assert.equal(drafts.sentWith(raised, 'shelve')?.text, 'Probe fouled');
});

const PLACE = { activation: 'first', top: 300, scrolled: 100, pageHeight: 2000 };

for (const [event, change, steady] of [
  ['the one above it has gone', { top: 150, pageHeight: 1850 }, false],
  ['it has changed places with another', { top: 450 }, false],
  ['the page has shrunk and dragged it down', { top: 400, scrolled: 0, pageHeight: 1900 }, false],
  ['it has been raised anew', { activation: 'second' }, false],
  ['the user has scrolled', { top: 100, scrolled: 300 }, true],
  ['one has been added below it', { pageHeight: 2150 }, true],
] as const) {
  test(`an alarm takes ${steady ? 'a' : 'no'} press just after ${event}`, () => {
    const guard = new LayoutShiftGuard();
    guard.see(PLACE, 0);
    assert.ok(!guard.isSteady(100));

    guard.see({ ...PLACE, ...change }, 5000);

    assert.equal(guard.isSteady(5600), steady);
    assert.ok(guard.isSteady(6200));
  });
}
