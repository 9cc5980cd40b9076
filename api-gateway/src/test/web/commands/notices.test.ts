import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ApiError } from '../../../main/resources/web/api/http';
import { noticesOf, statusOf, type Answer, type Attempt } from '../../../main/resources/web/commands/notices';
import { sentence } from '../../../main/resources/web/text/words';
import { at, command, MODES, TestUnit } from '../live/fixtures';

const REFUSED = { error: new ApiError('Not now', 409, 'wrong_state') };
const LINK_DOWN = { error: new ApiError('The link is down', 503, 'link_down') };
const NO_ANSWER = { error: new ApiError('The gateway did not answer', 0, null) };

function press(unit: TestUnit, name: string, seconds: number, answer: Omit<Answer, 'at'>): Attempt {
  return { name, wait: false, time: 0, before: statusOf(unit), answer: { ...answer, at: seconds * 1000 } };
}

const notices = (unit: TestUnit, seconds: number, attempt?: Attempt) =>
  noticesOf(unit, attempt, { now: Date.parse(at(seconds)), elapsed: seconds * 1000 });
const titles = (...args: Parameters<typeof notices>) => notices(...args).map(({ title }) => title);

test("a refusal gives way to a later run, and to someone else's waiting stop", () => {
  const unit = new TestUnit();
  const attempt = press(unit, 'stop', 0, REFUSED);
  assert.deepEqual(titles(unit, 10, attempt), ['Stop refused']);
  assert.deepEqual(titles(unit, 61, attempt), []);

  assert.deepEqual(titles(unit.enter('init', 20), 21, attempt), []);
  assert.deepEqual(titles(unit.list(command('stop', 'waiting', 30)), 600, attempt), ['Stop is waiting']);
});

test('a waiting stop comes before a refused skip, and cannot be dismissed', () => {
  const unit = new TestUnit().enter('init', 0).list(command('stop', 'waiting', 1));
  const attempt = press(unit, 'skip', 2, REFUSED);

  assert.deepEqual(titles(unit, 9, attempt), ['Stop is waiting', 'Skip refused']);
  assert.equal(notices(unit, 9, attempt)[0]?.source, null);
});

test('"Stop done" does not last into the next run, nor "Start done" beyond its own', () => {
  const unit = new TestUnit()
    .enter('production', 0)
    .enter('flush', 10)
    .list(command('stop', 'done', 10));
  assert.deepEqual(titles(unit, 20), ['Stop done']);
  assert.deepEqual(titles(unit.endRun(25).enter('priming', 30), 31), []);

  assert.deepEqual(titles(unit.list(command('start', 'done', 30)), 40), ['Start done']);
  assert.deepEqual(titles(unit.enter('flush', 45), 46), []);
});

test('a stop that waited is done at the time when it ended', () => {
  const waiting = command('stop', 'waiting', 10);
  const times = (unit: TestUnit) => notices(unit, 910).map(({ time }) => time);
  const producing = () => new TestUnit().enter('production', 0);
  assert.deepEqual(times(producing().list(waiting)), [Date.parse(at(10))]);

  const flushing = producing().enter('flush', 900);
  assert.deepEqual(times(flushing.list({ ...waiting, status: 'done', ended: at(900) })), [Date.parse(at(900))]);
});

test('a failed stop is shown to a page that never sent it, for as long as the pump runs', () => {
  const unit = new TestUnit().enter('production', 0).list(command('stop', 'failed', 10));
  assert.deepEqual(titles(unit, 7200), ['Stop failed']);
  assert.deepEqual(titles(unit.list(command('stop', 'cancelled', 20)), 7200), ['Stop failed']);
  assert.deepEqual(titles(unit.enter('flush', 30).endRun(90).scan(MODES.home, {}, true), 7200), ['Stop failed']);
  assert.deepEqual(titles(unit.scan(null, { link: 'down' }), 7200), ['Stop failed']);

  assert.deepEqual(titles(unit.scan(MODES.home), 7200), []);
  assert.deepEqual(titles(unit.enter('production', 7300), 7301), []);
});

test('a failed stop also stands while the unit primes, or stays in the flush that it was to end', () => {
  for (const step of ['priming', 'flush'] as const) {
    assert.deepEqual(titles(new TestUnit().enter(step, 0).list(command('stop', 'failed', 10)), 30), ['Stop failed']);
  }
});

test('a stop that never left is shown until the run ends, without its old reason', () => {
  const unit = new TestUnit().enter('production', 0).scan(null, { link: 'down' });
  const attempt = press(unit, 'stop', 10, LINK_DOWN);
  assert.match(notices(unit, 600, attempt)[0]!.detail, /link is down/);

  assert.match(notices(unit.scan(MODES.production), 700, attempt)[0]!.detail, /^The run goes on/);
  assert.deepEqual(titles(unit.enter('flush', 800), 801, attempt), []);
});

test('a stop with no answer is in doubt until the stream tells of it', () => {
  const unit = new TestUnit().enter('init', 0);
  const attempt = press(unit, 'stop', 10, NO_ANSWER);
  assert.deepEqual(titles(unit, 600, attempt), ['Stop: outcome unknown']);

  assert.deepEqual(titles(unit.list(command('stop', 'waiting', 9)), 600, attempt), ['Stop is waiting']);
});

test('a stop that only joins the last one says so', () => {
  const earlier = command('stop', 'done', 10);
  const unit = new TestUnit().enter('production', 0).enter('flush', 10).list(earlier);

  const [joined] = notices(unit, 20, press(unit, 'stop', 15, { command: { ...earlier, joined: true } }));

  assert.equal(joined?.title, 'Stop joined the last one');
  assert.match(joined.detail, /To end the flush/);
});

test('an accepted command is shown before the stream lists it, and is in doubt once nobody carries it on', () => {
  const unit = new TestUnit().enter('production', 0);
  const stop = command('stop', 'running', 10);
  assert.deepEqual(titles(unit, 10, press(unit, 'stop', 10, { command: { ...stop, joined: false } })), [
    'Stop under way',
  ]);

  assert.deepEqual(titles(unit.list(stop).freezeOrchestrator(), 30), ['Stop: outcome unknown']);
});

test("a command's reason and a refusal are shown in a crew's words", () => {
  const reason = 'The start is past its pulse and must finish first. The stop follows at once.';
  const unit = new TestUnit().list({ ...command('stop', 'waiting', 0), reason });
  const busy = new ApiError('An earlier pulse is not known to be released yet.', 409, 'busy');

  const details = notices(unit, 1, press(unit, 'start', 1, { error: busy })).map(({ detail }) => detail);

  assert.equal(details.length, 2);
  details.forEach((detail) => assert.doesNotMatch(detail, /^$|pulse/));
});

test("reasons are shown without the names of a sequence's steps and pulses", () => {
  for (const reason of [
    'The start is past its pulse and must finish first. The stop follows at once.',
    'An earlier pulse is not known to be released yet.',
    'The pump runs until the step init (Initialising) ends, and the stop follows then.',
    'The unit was not as the step settle requires, so nothing more was written.',
    'The outcome of the step press_stop is unknown (timeout), and it is not sent again.',
    'The step press_stop was refused by the PLC (Modbus exception 04).',
    "The PLC did not reach 'mode in [6, 7]' within 10s.",
  ]) {
    assert.doesNotMatch(sentence(reason), /pulse|step|settle|init\b|press_stop|mode in/);
  }
});
