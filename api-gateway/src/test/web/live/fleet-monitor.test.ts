import assert from 'node:assert/strict';
import { test } from 'node:test';
import { live } from '../../../main/resources/web/live/live';
import { changed } from '../../../main/resources/web/state/changes';
import { clock } from '../../../main/resources/web/state/clock';
import { session } from '../../../main/resources/web/state/session';
import { alarm, AT_REST, PROFILE } from './fixtures';

const page = Object.assign(new EventTarget(), { hidden: false });
const requests: string[] = [];
let stream: EventTarget & { onerror?: () => void };
let loggedIn = false;
let elapsed = 0;

const ANSWERS: Record<string, object> = {
  '/api/health': { status: 'degraded' },
  '/api/v2/system': { status: 'degraded', services: [{ service: 'alarm-service', state: 'ready' }] },
  '/api/v2/session': { name: 'mate', grants: [] },
  '/api/v2/units': { units: [{ id: 'aurora', profile: PROFILE.id }] },
  '/api/v2/units/aurora/profile': PROFILE,
  '/api/v2/alarms?set_aside=true': { alarms: [alarm('tds', 700, { ...AT_REST, unit: 'added', shelving: 'timed' })] },
};

Object.assign(globalThis, {
  document: page,
  location: { hash: '#/units/aurora' },
  fetch: async (url: string) => {
    requests.push(url);
    const body = loggedIn ? ANSWERS[url] : { code: 'unauthenticated' };
    const status = loggedIn ? 200 : 401;
    return { ok: loggedIn, status, json: async () => body, text: async () => JSON.stringify(body) };
  },
  EventSource: class extends EventTarget {
    constructor(url: string) {
      super();
      requests.push(url);
      stream = this;
    }
    close() {}
  },
});
clock.elapsed = () => elapsed;
session.onChange((isIn) => (isIn ? live.start() : live.stop()));

async function pass(seconds: number): Promise<void> {
  for (let second = 0; second < seconds; second++) {
    elapsed += 1000;
    changed();
    await new Promise(setImmediate);
  }
}

async function logIn(): Promise<void> {
  loggedIn = true;
  page.hidden = false;
  await session.check();
  await pass(1);
  stream.dispatchEvent(new MessageEvent('ready', { data: JSON.stringify({ time: new Date() }) }));
  await pass(2);
}

async function assertSilent(): Promise<void> {
  requests.length = 0;
  live.monitor.reopen();
  await pass(120);
  assert.deepEqual(requests, []);
}

test("with one unit, the monitor still hears of another's shelved alarm, and of services that are missing", async () => {
  await logIn();

  assert.deepEqual(
    live.alarms.all.map(({ unit }) => unit),
    ['added'],
  );
  assert.deepEqual(live.monitor.outages, { alarms: false, commands: true, history: true });
});

test('a page that wakes from sleep doubts its alarms until it has heard of them again', async () => {
  await logIn();
  await pass(5);
  page.hidden = true;
  await pass(1);
  assert.equal(live.monitor.alarmWarning, null);

  elapsed += 3_600_000;
  page.hidden = false;
  page.dispatchEvent(new Event('visibilitychange'));
  assert.equal(live.monitor.alarmWarning, 'Alarms may be out of date');

  await pass(1);
  assert.equal(live.monitor.alarmWarning, null);
});

test('a login that ends while the stream is open is asked about once, and nothing follows', async () => {
  await logIn();
  loggedIn = false;
  requests.length = 0;

  stream.onerror?.();
  await pass(3);

  assert.deepEqual(requests, ['/api/v2/session']);
  await assertSilent();
});

test('a hidden page stops polling when its login ends', async () => {
  await logIn();
  page.hidden = true;
  await pass(1);

  loggedIn = false;
  await pass(5);

  assert.equal(session.caller, null);
  await assertSilent();
});

test('nothing is sent while a logout is on its way', async () => {
  await logIn();
  requests.length = 0;

  await live.pauseFor(() => pass(20));

  assert.deepEqual(requests, []);
});
