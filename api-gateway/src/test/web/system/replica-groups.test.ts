import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Replica } from '../../../main/resources/web/api/models';
import { outagesOf } from '../../../main/resources/web/live/outages';
import { healthySummary, groupReplicas } from '../../../main/resources/web/system/replica-groups';

const replica = (service: string, state: Replica['state']) => ({ service, state }) as Replica;

test('an instance that another has replaced is not listed as lost among those at work', () => {
  const services = [replica('alarm-service', 'lost'), replica('alarm-service', 'ready')];

  assert.deepEqual(groupReplicas({ status: 'healthy', services }), { present: [services[1]], replaced: [services[0]] });
});

test("one that is missed stays, as does a poller that another site's cannot stand in for", () => {
  const services = [replica('alarm-service', 'lost'), replica('plc-poller', 'lost'), replica('plc-poller', 'ready')];

  assert.deepEqual(groupReplicas({ status: 'degraded', services }).replaced, []);
});

test('the summary does not call every service ready above a row that is not', () => {
  const services = [replica('alarm-service', 'unready'), replica('alarm-service', 'ready')];

  assert.match(healthySummary(groupReplicas({ status: 'healthy', services })), /Not ready: 1 other instance/);
});

test('without Kafka nothing works, whatever the last heartbeats said', () => {
  const services = ['alarm-service', 'dts-orchestrator', 'history-writer'].map((name) => replica(name, 'ready'));

  assert.deepEqual(outagesOf({ status: 'degraded', services }), { alarms: false, commands: false, history: false });
  assert.deepEqual(outagesOf({ status: 'unhealthy', services }), { alarms: true, commands: true, history: true });
});
