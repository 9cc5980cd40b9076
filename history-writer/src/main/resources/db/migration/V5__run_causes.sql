alter table run_report add column start_cause text, add column stop_cause text;

-- reported_stop_cause is the orchestrator's. Where it gave none, as in release 0.1.0, the way the run ended has to do.
alter table run add column start_cause text, add column reported_stop_cause text;
alter table run add column stop_cause text generated always as (
    case when reported_stop_cause is not null then reported_stop_cause
         when ended is null then null
         when end_reason = 'stopped by command' then 'command'
         when end_reason = 'stopped at the panel' or stopped_by = 'panel' then 'panel'
         when stopped_by is not null then 'command'
         when end_reason = 'completed' then 'completed'
         else 'unknown' end) stored;

create or replace view runs as
select id, unit, user_name, initiated_by, started, ended, end_reason, steps::jsonb as steps,
       gallons, tds_min, tds_max, tds_mean, flow_per_psi, stopped_by, source, start_cause, stop_cause
from run;
