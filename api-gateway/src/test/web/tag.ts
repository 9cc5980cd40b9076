import type { Tag } from '../../main/resources/web/api/models';

/** A writable uint16 with no unit of measure, unless the test says otherwise. */
export function tag(fields: Partial<Tag> = {}): Tag {
  return {
    name: 'level',
    label: 'Level',
    unit: '',
    group: '',
    type: 'uint16',
    states: {},
    write: 'tune',
    min: null,
    max: null,
    scanned: true,
    derived: false,
    input: null,
    ...fields,
  };
}
