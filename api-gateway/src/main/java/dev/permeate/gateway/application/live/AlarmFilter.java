package dev.permeate.gateway.application.live;

import dev.permeate.contracts.message.AlarmState;

/**
 * Which alarms a list holds besides the retained ones.
 *
 * @param shelvedOrDisabled these notify nobody, so an operator needs to see them even while they are not retained
 */
public record AlarmFilter(boolean all, boolean shelvedOrDisabled) {
    public boolean includes(AlarmState alarm) {
        return all
                || alarm.retain()
                || (shelvedOrDisabled && (!alarm.enabled() || alarm.shelving() != AlarmState.Shelving.UNSHELVED));
    }
}
