import type { SystemState } from '../api/models';

/** Which of the services behind the gateway have no replica that is ready. */
export interface Outages {
  alarms: boolean;
  commands: boolean;
  history: boolean;
}

export const NO_OUTAGES: Outages = { alarms: false, commands: false, history: false };

export function outagesOf({ status, services }: Pick<SystemState, 'status' | 'services'>): Outages {
  // Unhealthy means that Kafka is out of reach, and every service with it.
  const lacks = (name: string) =>
    status === 'unhealthy' || !services.some(({ service, state }) => service === name && state === 'ready');
  return { alarms: lacks('alarm-service'), commands: lacks('dts-orchestrator'), history: lacks('history-writer') };
}
