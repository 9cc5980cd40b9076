import assert from 'node:assert/strict';
import { test } from 'node:test';
import { changedValues, hintFor } from '../../../main/resources/web/manage/parameter-values';
import { suggestedId, withFields } from '../../../main/resources/web/manage/unit-keys';

const form = (fields: Record<string, string>) => (name: string) => fields[name] ?? '';

test('a new id is made from the name, and is never one that is taken', () => {
  assert.equal(suggestedId('MY Côte d’Azur', []), 'my-cote-d-azur');
  assert.equal(suggestedId('', ['watermaker', 'watermaker-2']), 'watermaker-3');
});

test("a unit's form keeps the keys that it lacks, and an empty field means the default", () => {
  const unit = { id: 'a', host: 'a.example', scan: '5s', unattended: 'yes', parameters: { tds_high: 450 } };

  assert.deepEqual(withFields(unit, form({ host: ' a.example ', port: '503', unattended: 'on' })), {
    id: 'a',
    host: 'a.example',
    port: 503,
    unattended: 'yes',
    parameters: { tds_high: 450 },
  });
  assert.equal(withFields(unit, form({ host: 'a.example' })).unattended, false);
});

test('another protocol replaces the keys of the old one, and a list is typed with commas', () => {
  const unit = { id: 'a', host: 'a.example', unit_id: 2, tolerate: [], write_function: [16, 5] };

  assert.deepEqual(withFields(unit, form({ host: 'a.example', unit_id: '2', write_function: '16, 5' })), unit);
  assert.deepEqual(
    withFields(unit, form({ protocol: 'opcua', endpoints: 'opc.tcp://a.example, opc.tcp://b.example' })),
    {
      id: 'a',
      protocol: 'opcua',
      endpoints: ['opc.tcp://a.example', 'opc.tcp://b.example'],
    },
  );
});

test('only the parameters that were edited are sent', () => {
  const parameters = { high: 500, low: 5, delay: '30s', open: true, hours: 100 };
  const all = { revision: 1, parameters, defaults: parameters, min: { high: 0, hours: 0 }, max: { high: 5000 } };

  assert.deepEqual(changedValues(all, form({ high: '450', low: '5', delay: '', open: 'false', hours: '1,000' })), {
    high: 450,
    delay: null,
    open: false,
    hours: '1,000',
  });
  assert.deepEqual(
    ['high', 'hours', 'low'].map((name) => hintFor(all, name)),
    ['Default 500, from 0 to 5000', 'Default 100, at least 0', 'Default 5'],
  );
});
