-- pump_seconds: how long the scans show the pump running. The others are means in steady production:
-- feed_first and feed_last are the feed pressure in its first and last minute.
alter table run
    add column pump_seconds double precision,
    add column steady_tds double precision,
    add column celsius double precision,
    add column feed_first double precision,
    add column feed_last double precision;

-- What the runs that retention has removed added up to, on each day. An item's hours and gallons still count them.
create table purged_use (
    day timestamptz not null,
    started timestamptz not null,
    ended timestamptz not null,
    seconds double precision not null,
    gallons double precision not null,
    unit text not null,
    primary key (unit, day)
);

-- When history first heard of a unit. An item that was never done counts from then.
create table maintenance_start (
    unit text primary key,
    time timestamptz not null
);

-- Retention never touches it. time is when the job was done, and recorded is when that was reported.
create table service_entry (
    key bigint generated always as identity primary key,
    time timestamptz not null,
    recorded timestamptz not null,
    id text not null unique,
    unit text not null,
    item text not null,
    user_name text not null,
    note text
);
create index service_entry_by_unit on service_entry (unit, time, key);

create view service_log as
select id, unit, item, time, user_name, note from service_entry;
