import { capitalise, humanise } from './words';

const CAUSES = new Map([
  ['command', 'Someone sent a stop'],
  ['panel', 'Stopped at the panel'],
  ['completed', 'It finished by itself'],
  ['unknown', 'Its end was not seen'],
  ['max_run', 'It ran for as long as this unit may'],
  ['schedule_limit', 'It ran for 8 hours, the limit of a scheduled run'],
  ['flush', 'Only a flush was asked for'],
  ['outage', 'After an outage, it was unclear whether this was the same run'],
  ['target:litres', 'The target volume was made'],
  ['target:gallons', 'The target volume was made'],
  ['target:duration', 'The target time was up'],
  ['target:tank_level', 'The tank reached its target level'],
  ['unreadable:tank_level', "The tank's level could not be read"],
  ['service:locked_out', 'The unit was locked out'],
  ['service:laid_up', 'The unit was laid up'],
]);

const NAMED = new Map<string, (name: string) => string>([
  ['unreadable', (tag) => `A value that the target needs could not be read: ${tag}`],
  ['alarm', (id) => `Protective alarm: ${humanise(id)}`],
  ['schedule', (id) => `The schedule “${id}”`],
]);

/** What began or ended a run, or made Permeate send a command. It has a capital and no full stop. */
export function causeInWords(cause: string): string {
  const [, kind = '', name = ''] = /^(\w+):(.+)$/.exec(cause) ?? [];
  return CAUSES.get(cause) ?? NAMED.get(kind)?.(name) ?? capitalise(cause.replaceAll('_', ' '));
}
