-- The names of the statuses, in the order of Cells.STATUSES. A further status needs only this function replaced.
create function cell_status(payload bigint) returns text
    language sql immutable parallel safe
    return (array[
        'BadNoData', 'BadCommunicationError', 'BadNotSupported', 'BadOutOfRange',
        'BadDeviceFailure', 'BadWaitingForInitialData', 'UncertainLastUsableValue', 'BadSensorFailure',
        'Bad', 'BadNodeIdUnknown', 'BadNotReadable', 'BadUserAccessDenied',
        'BadConfigurationError', 'BadNotConnected', 'BadNoCommunication', 'BadOutOfService',
        'Uncertain', 'UncertainNoCommunicationLastUsableValue', 'UncertainSubstituteValue', 'UncertainInitialValue',
        'UncertainSensorNotAccurate', 'UncertainEngineeringUnitsExceeded', 'UncertainSubNormal'])[payload + 1];

create or replace view samples as
select unit.id as unit,
       cell.tag,
       scan.time,
       case
           when cell.kind in (1, 2) then word.payload
           when cell.kind = 3 then ~word.payload
           when cell.kind = 4 then cell_float(word.payload, 23, 8)::text::numeric
           when cell.kind = 5 then cell_float(word.payload, 52, 11)::text::numeric
           when cell.kind = 7 then encode(cell_bytes(whole.cells, word.payload), 'escape')::numeric
           when cell.kind >= 8 then ((word.payload >> 1) # -(word.payload & 1))
               * ('{1,0.1,0.01,0.001,0.0001,0.00001,0.000001,0.0000001}'::numeric[])[cell.kind - 7]
       end as value,
       case
           when cell.kind > 0 then 'Good'
           else cell_status(word.payload)
       end as status,
       case when cell.kind = 6 then cell_text(cell_bytes(whole.cells, word.payload)) end as text
from unit
join scan on scan.unit_key = unit.key
join layout on layout.key = scan.layout_key
-- A large row is stored compressed. This unpacks it once, and not once for each tag.
cross join lateral (select scan.cells || ''::bytea as cells offset 0) whole
cross join lateral (
    select tag, code >> 4 as kind, code & 15 as width,
           cardinality(layout.tags) + (sum(code & 15) over (order by n rows unbounded preceding))::integer as last_byte
    from unnest(layout.tags) with ordinality as named (tag, n),
         lateral (select get_byte(whole.cells, n::integer - 1) as code) head
) cell
cross join lateral (
    select ('x' || lpad(encode(substring(whole.cells from cell.last_byte - cell.width + 1 for cell.width), 'hex'), 16, '0'))
               ::bit(64)::bigint as payload
) word;
