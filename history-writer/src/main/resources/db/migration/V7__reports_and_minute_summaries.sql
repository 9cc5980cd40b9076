-- For the production report.
create index event_activations on event (unit, time) where alarm_change = 'activated';
create index event_links on event (unit, time, key) where kind = 'link';
create index run_under_way on run (unit) where ended is null;
create index run_figures on run (unit, started) include (ended, source, gallons, pump_seconds, tds_mean, flow_per_psi);

-- Summaries are stored deflated (RFC 1950 and 1951), and PostgreSQL cannot inflate without an extension.

-- A table for decoding the Huffman code that has these lengths. Its index is the next bits of the input, plus one, and an
-- entry is the symbol times 16, plus the number of bits that the symbol takes.
create function huffman_table(lengths integer[]) returns integer[]
    language plpgsql immutable strict parallel safe as $$
declare
    size integer := 1 << (select max(length) from unnest(lengths) as length);
    entries integer[] := array_fill(0, array[size]);
    -- Codes are counted with their bits reversed, since that is how they arrive.
    code integer := 0;
    carry integer;
    symbol record;
begin
    for symbol in
        select (n - 1)::integer as value, length from unnest(lengths) with ordinality as given (length, n)
        where length > 0 order by length, n
    loop
        for slot in code + 1 .. size by 1 << symbol.length loop
            entries[slot] := symbol.value * 16 + symbol.length;
        end loop;
        carry := 1 << (symbol.length - 1);
        while code & carry <> 0 loop
            code := code # carry;
            carry := carry >> 1;
        end loop;
        code := code | carry;
    end loop;
    return entries;
end $$;

-- That many bits, at most 17, from a position that is counted in bits.
create function bits_at(bytes bytea, at integer, count integer) returns integer
    language sql immutable parallel safe
    return ((get_byte(bytes, at >> 3) | (get_byte(bytes, (at >> 3) + 1) << 8) | (get_byte(bytes, (at >> 3) + 2) << 16))
        >> (at & 7)) & ((1 << count) - 1);

-- The stream ends with four bytes of checksum, so bits_at never reads beyond it.
create function inflate(stream bytea) returns bytea
    language plpgsql immutable strict parallel safe as $$
declare
    length_order constant integer[] := '{16,17,18,0,8,7,9,6,10,5,11,4,12,3,13,2,14,1,15}';
    output bytea := '';
    at integer := 16;
    header integer;
    lengths integer[];
    literal_codes integer;
    distance_codes integer;
    literals integer[];
    distances integer[];
    entry integer;
    symbol integer;
    extra integer;
    run integer;
    distance integer;
    part integer;
begin
    loop
        header := bits_at(stream, at, 3);
        at := at + 3;
        if header >> 1 = 0 then
            at := (at + 7) & ~7;
            run := bits_at(stream, at, 16);
            output := output || substring(stream from (at >> 3) + 5 for run);
            at := at + 32 + run * 8;
        else
            if header >> 1 = 1 then
                literal_codes := 288;
                lengths := array_fill(8, '{144}') || array_fill(9, '{112}') || array_fill(7, '{24}')
                    || array_fill(8, '{8}') || array_fill(5, '{32}');
            else
                literal_codes := bits_at(stream, at, 5) + 257;
                distance_codes := bits_at(stream, at + 5, 5) + 1;
                run := bits_at(stream, at + 10, 4) + 4;
                at := at + 14;
                lengths := array_fill(0, '{19}');
                for n in 1 .. run loop
                    lengths[length_order[n] + 1] := bits_at(stream, at, 3);
                    at := at + 3;
                end loop;
                literals := huffman_table(lengths);
                lengths := '{}';
                while cardinality(lengths) < literal_codes + distance_codes loop
                    entry := literals[(bits_at(stream, at, 7) & (cardinality(literals) - 1)) + 1];
                    at := at + (entry & 15);
                    symbol := entry >> 4;
                    if symbol < 16 then
                        lengths := lengths || symbol;
                    else
                        extra := case symbol when 16 then 2 when 17 then 3 else 7 end;
                        run := bits_at(stream, at, extra) + case symbol when 18 then 11 else 3 end;
                        at := at + extra;
                        lengths := lengths
                            || array_fill(case symbol when 16 then lengths[cardinality(lengths)] else 0 end, array[run]);
                    end if;
                end loop;
            end if;
            literals := huffman_table(lengths[:literal_codes]);
            distances := huffman_table(lengths[literal_codes + 1:]);
            loop
                entry := literals[(bits_at(stream, at, 15) & (cardinality(literals) - 1)) + 1];
                if entry = 0 then
                    raise exception 'a summary is damaged';
                end if;
                at := at + (entry & 15);
                symbol := entry >> 4;
                exit when symbol = 256;
                if symbol < 256 then
                    output := output || set_byte('\x00', 0, symbol);
                    continue;
                end if;
                extra := case when symbol < 265 or symbol = 285 then 0 else (symbol - 261) >> 2 end;
                run := case when symbol < 265 then symbol - 254 when symbol = 285 then 258
                            else 3 + ((4 + ((symbol - 261) & 3)) << extra) + bits_at(stream, at, extra) end;
                at := at + extra;
                entry := distances[(bits_at(stream, at, 15) & (cardinality(distances) - 1)) + 1];
                at := at + (entry & 15);
                symbol := entry >> 4;
                extra := greatest((symbol >> 1) - 1, 0);
                distance := case when symbol < 4 then symbol + 1
                                 else 1 + ((2 + (symbol & 1)) << extra) + bits_at(stream, at, extra) end;
                at := at + extra;
                -- A copy may overlap its own output. Each round then doubles what there is to copy from.
                while run > 0 loop
                    part := least(run, distance);
                    output := output || substring(output from length(output) - distance + 1 for part);
                    run := run - part;
                    distance := distance + part;
                end loop;
            end loop;
        end if;
        exit when header & 1 = 1;
    end loop;
    return output;
end $$;

-- The numbers in a row of that many cells of format 1. A status or a string is null.
create function cell_numbers(cells bytea, count integer) returns numeric[]
    language plpgsql immutable strict parallel safe as $$
declare
    numbers numeric[] := '{}';
    at integer := count;
    code integer;
    payload bigint;
begin
    for n in 0 .. count - 1 loop
        code := get_byte(cells, n);
        payload := 0;
        for byte in at .. at + (code & 15) - 1 loop
            payload := (payload << 8) | get_byte(cells, byte);
        end loop;
        at := at + (code & 15);
        numbers := numbers || case
            when code >> 4 in (1, 2) then payload
            when code >> 4 = 3 then ~payload
            when code >> 4 = 4 then cell_float(payload, 23, 8)::text::numeric
            when code >> 4 = 5 then cell_float(payload, 52, 11)::text::numeric
            when code >> 4 = 7 then encode(cell_bytes(cells, payload), 'escape')::numeric
            when code >> 4 >= 8 then ((payload >> 1) # -(payload & 1))
                * ('{1,0.1,0.01,0.001,0.0001,0.00001,0.000001,0.0000001}'::numeric[])[(code >> 4) - 7]
        end;
    end loop;
    return numbers;
end $$;

-- A summary is a format byte, and then seven cells for each of sixty minutes, which the class Tally describes.
create function summary_minutes(stored bytea)
    returns table (minute integer, count bigint, good_ms integer, avg numeric, min numeric, max numeric, first numeric, last numeric)
    language plpgsql immutable strict parallel safe rows 60 cost 10000 as $$
declare
    cells numeric[] := cell_numbers(inflate(substring(stored from 2)), 420);
begin
    for n in 0 .. 59 loop
        continue when cells[n * 7 + 1] = 0;
        minute := n;
        count := cells[n * 7 + 1];
        good_ms := cells[n * 7 + 2];
        avg := cells[n * 7 + 3];
        min := cells[n * 7 + 4];
        max := cells[n * 7 + 5];
        first := cells[n * 7 + 6];
        last := cells[n * 7 + 7];
        return next;
    end loop;
end $$;

create view minute_summaries as
select unit.id as unit, summary.tag, summary.hour, summary.hour + one.minute * interval '1 minute' as time,
       one.count, one.good_ms, one.avg, one.min, one.max, one.first, one.last
from unit
join summary on summary.unit_key = unit.key
cross join lateral summary_minutes(summary.minutes) one;

comment on view minute_summaries is 'Each minute in which a tag had a Good value. Filter by unit, tag and hour.';
