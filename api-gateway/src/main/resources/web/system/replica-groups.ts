import type { Replica, SystemState } from '../api/models';
import { count } from '../text/words';

export interface ReplicaGroups {
  /** The replicas that are running, and those that have gone with none to replace them. */
  present: Replica[];
  /** Those that have gone while another does their work, as after a restart. */
  replaced: Replica[];
}

export function groupReplicas({ status, services }: Pick<SystemState, 'status' | 'services'>): ReplicaGroups {
  const isReplaced = ({ service, state }: Replica) =>
    (state === 'lost' || state === 'stopped') &&
    services.some((other) => other.service === service && other.state === 'ready') &&
    // A ready poller may serve another site. If so, links are down and the system is not healthy.
    (service !== 'plc-poller' || status === 'healthy');
  return { present: services.filter((replica) => !isReplaced(replica)), replaced: services.filter(isReplaced) };
}

/** Says why the system counts as healthy, and admits any instances that the table shows as not ready. */
export function healthySummary({ present }: ReplicaGroups): string {
  const unready = present.filter(({ state }) => state !== 'ready').length;
  return unready === 0
    ? 'Every service is ready and no link is down.'
    : `No link is down, and each service has an instance that is ready. Not ready: ${count(unready, 'other instance')}.`;
}
